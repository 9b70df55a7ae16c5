"""Coordinates that are swapped, or have lost a sign, may still be on land. Then only the clocks give them away."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.values.zone_names import hours_of
from hytasker_core.ingest.values.zones import share_on_land, zone_called, zones_at


@dataclass(frozen=True)
class Elsewhere:
    """Where the towers would be, given an answer."""

    answer: Remedy
    zone: tzinfo


def other_places(towers: Towers, choices: Choices, lat_first: bool) -> list[Elsewhere]:
    lat, lon = np.median(towers.lat, keepdims=True), np.median(towers.standard_lon, keepdims=True)
    ways: list[tuple[str, dict[str, object], Floats, Floats]] = []
    if lon[0] > 0 and not choices.hemisphere:
        sides = {"SW": -np.abs(lat)} | ({"NW": lat} if lat[0] > 0 else {})
        ways += [
            ("The coordinates have lost a minus", {"hemisphere": side}, north, -lon) for side, north in sides.items()
        ]
    if choices.lat_first is None:
        ways.append(("The coordinates are swapped", {"lat_first": not lat_first}, lon, lat))
    places = [
        (label, says, zones_at(north, east)[0]) for label, says, north, east in ways if share_on_land(north, east)
    ]
    return [Elsewhere(Remedy.setting(f"{label}: {zone}", **says), zone_called(zone)) for label, says, zone in places]


def offset_doubts(
    file: str, column: str, offsets: set[float], zones: Sequence[tzinfo], elsewhere: Sequence[Elsewhere]
) -> list[Notice]:
    """Phones write the offset of where they are."""
    if not offsets or 0 in offsets or any(offsets & hours_of(zone) for zone in zones):
        return []
    if not (fitting := [place.answer for place in elsewhere if offsets <= hours_of(place.zone)]):
        return []
    question = (
        f"In {file}, {column} is marked UTC{min(offsets):+g}, but the coordinates put the calls in {zones[0]}, where "
        "the clocks are set otherwise. Where were they made?"
    )
    return [
        Issue(
            "wrong-side-of-the-globe",
            question,
            answers=[*fitting, Remedy.setting(f"In {zones[0]}", timezone=str(zones[0]))],
        )
    ]
