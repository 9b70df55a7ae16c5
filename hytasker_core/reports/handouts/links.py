"""Links that open a route in a phone's map app. An app drops stops past its limit in silence, so routes are split."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hytasker_core.geo.places import standard_lon
from hytasker_core.geo.travel import Mode
from hytasker_core.model.user_lists import Spot
from hytasker_core.reports.handouts.content import Handout, Stop

GOOGLE_WAYPOINTS = 3
"""Google's app takes nine, but the same link may open in a phone's browser, which takes three."""
APPLE_WAYPOINTS_BY_CAR = 13
"""Apple Maps takes fourteen stops, and more than one only by car."""
_GOOGLE_MODES = {Mode.WALK: "walking", Mode.CYCLE: "bicycling", Mode.DRIVE: "driving"}
_APPLE_MODES = {Mode.WALK: "walking", Mode.CYCLE: "cycling", Mode.DRIVE: "driving"}


@dataclass(frozen=True)
class Link:
    app: str
    stops: str
    """Such as "1 to 4"."""
    address: str


def route_links(handout: Handout) -> list[Link]:
    if not handout.is_route:
        return []
    links = _in_parts(handout, "Google Maps", GOOGLE_WAYPOINTS, google_link)
    return links + _in_parts(handout, "Apple Maps", APPLE_WAYPOINTS_BY_CAR, apple_link) * (handout.mode is Mode.DRIVE)


def google_link(mode: Mode, origin: Spot | None, spots: Sequence[Spot]) -> str:
    """With no origin, the way begins where the phone is."""
    *waypoints, last = map(spot_text, spots)
    query = {"origin": origin and spot_text(origin), "destination": last, "waypoints": "%7C".join(waypoints)}
    given = "".join(f"&{key}={value}" for key, value in query.items() if value)
    return f"https://www.google.com/maps/dir/?api=1{given}&travelmode={_GOOGLE_MODES[mode]}"


def apple_link(mode: Mode, origin: Spot | None, spots: Sequence[Spot]) -> str:
    *waypoints, last = map(spot_text, spots)
    query = [("source", origin and spot_text(origin)), *(("waypoint", one) for one in waypoints), ("destination", last)]
    given = "".join(f"{key}={value}&" for key, value in query if value)
    return f"https://maps.apple.com/directions?{given}mode={_APPLE_MODES[mode]}"


def spot_text(spot: Spot) -> str:
    return f"{spot[0]:.6f},{standard_lon(np.array(spot[1])):.6f}"


def _in_parts(
    handout: Handout, app: str, waypoints: int, link: Callable[[Mode, Spot | None, Sequence[Spot]], str]
) -> list[Link]:
    """Each part begins where the one before it ends."""
    stops, size = handout.stops, waypoints + 1
    return [
        Link(
            app,
            _span(part := stops[at + 1 : at + 1 + size]),
            link(handout.mode, stops[at].spot, [s.spot for s in part]),
        )
        for at in range(0, len(stops) - 1, size)
    ]


def _span(stops: Sequence[Stop]) -> str:
    first, last = (str(stop.number or "end") for stop in (stops[0], stops[-1]))
    return first if first == last else f"{first} to {last}"
