"""Check by the clocks that the towers are on the right side of the globe.

Coordinates that are swapped, or have lost a minus sign, may still be on land. Then only the times give them away.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.values.zone_names import utc_offset_hours
from hytasker_core.ingest.values.zones import share_on_land, zone_called, zones_at


@dataclass(frozen=True)
class Relocation:
    """An answer that would move the towers elsewhere on the globe, and the time zone there."""

    answer: Remedy
    zone: tzinfo


def possible_relocations(towers: Towers, choices: Choices, lat_first: bool) -> list[Relocation]:
    """Where on land the towers would be with other signs, or swapped. `lat_first` is how they were read."""
    lat = np.median(towers.lat, keepdims=True)
    lon = np.median(towers.standard_lon, keepdims=True)
    relocations = []
    if lon[0] > 0 and not choices.hemisphere:
        label = "The coordinates have lost a minus"
        relocations.append(_relocation(label, -np.abs(lat), -lon, hemisphere="SW"))
        if lat[0] > 0:
            relocations.append(_relocation(label, lat, -lon, hemisphere="NW"))
    if choices.lat_first is None:
        relocations.append(_relocation("The coordinates are swapped", lon, lat, lat_first=not lat_first))
    return list(filter(None, relocations))


def _relocation(label: str, lat: Floats, lon: Floats, **options: object) -> Relocation | None:
    """The relocation that `options` would cause, to the one position `lat`, `lon`. None if that is at sea."""
    if not share_on_land(lat, lon):
        return None
    zone = zones_at(lat, lon)[0]
    return Relocation(Remedy.setting(f"{label}: {zone}", **options), zone_called(zone))


def offset_issues(
    file: str, label: str, offsets: set[float], zones: Sequence[tzinfo], relocations: Sequence[Relocation]
) -> list[Notice]:
    """Ask where the calls were made, if their times' offsets suit a relocation and none of the towers' `zones`.

    Phones write the offset of where they are. `offsets` are hours from UTC, and `label` names the column of times.
    """
    if not offsets or 0 in offsets or any(offsets & utc_offset_hours(zone) for zone in zones):
        return []
    answers = [relocation.answer for relocation in relocations if offsets <= utc_offset_hours(relocation.zone)]
    if not answers:
        return []
    answers.append(Remedy.setting(f"In {zones[0]}", timezone=str(zones[0])))
    question = (
        f"In {file}, {label} is marked UTC{min(offsets):+g}, but the coordinates put the calls in {zones[0]}, where "
        "the clocks are set otherwise. Where were they made?"
    )
    return [Issue("wrong-side-of-the-globe", question, answers=answers)]
