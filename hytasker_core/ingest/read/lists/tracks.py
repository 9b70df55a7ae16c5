"""Read the recorded track in a GPX or TCX file, and refuse a route that was only planned."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.compression import refusing_damage
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.globe import km_apart
from hytasker_core.ingest.choices import NO_CHOICES
from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.xml_walk import elements, text_in
from hytasker_core.ingest.values.numbers import column_of_degrees
from hytasker_core.ingest.values.text import text_of
from hytasker_core.ingest.values.time_kinds import rough_seconds
from hytasker_core.ingest.values.times import UNREADABLE

_PLANNERS = re.compile(r"(?i)komoot|garmin connect|basecamp|ride ?with ?gps|router|graphhopper|plotaroute|gpx\.?studio")
"""Programs that write estimated times into a planned route. Some of them also export real recordings."""
_FEWEST_STEPS = 5
_SAME_SPEED = 0.02
"""Two speeds are the same if they differ by less than this share, and by what rounding of the times explains."""
_MOST_ROUNDING = 0.08
_UNEVEN = 1.25
"""Two steps are uneven if one lasts this many times as long as the other."""


@dataclass(frozen=True, eq=False)
class Track:
    name: str
    points: Floats
    """A row for each fix: latitude and longitude."""
    seconds: Ints
    """Since 1970, in UTC."""
    part: Ints
    """A file may hold several tracks. This numbers them, for each fix."""


class NoRecordingError(HyTaskerError):
    """A file of points that is no proof that anybody went there."""

    def __init__(self, name: str, evidence: str) -> None:
        super().__init__(
            f"{name} {evidence}, so it is a planned route and not a record of a walk. "
            "Export the recorded track from the phone, or tick the tasks off."
        )


def read_track(member: Member) -> Track:
    name = member.source.name
    with refusing_damage(name):
        fixes, creator = _fixes(member)
    if fixes["is_course"].any() and fixes["is_course"].all():
        raise NoRecordingError(name, "holds a course")
    fixes = fixes[~fixes["is_course"].astype(bool)]
    if fixes.empty:
        raise NoRecordingError(name, "has no track, but at most pins or a list of turns")

    points = np.column_stack([column_of_degrees(text_of(fixes[axis].tolist())) for axis in ("lat", "lon")])
    seconds = rough_seconds(text_of(fixes["time"].tolist()))
    is_sound = (np.abs(points) <= (90, 180)).all(axis=1) & (seconds != UNREADABLE)
    if not is_sound.any():
        raise NoRecordingError(name, "has no points with times")

    # A route planner's times are told by their fractions of a second too, where it writes them.
    fractions = fixes["time"].str.extract(r":\d\d(\.\d+)", expand=False).astype(float).fillna(0).to_numpy()
    parts = fixes["part"].to_numpy(np.int64)
    for part in np.unique(parts[is_sound]):
        here = is_sound & (parts == part)
        if _has_estimated_times(points[here], seconds[here] + fractions[here], bool(_PLANNERS.search(creator))):
            is_sound &= ~here
    if not is_sound.any():
        raise NoRecordingError(name, "has times that keep one exact speed, which no phone records")
    return Track(name, points[is_sound], seconds[is_sound], parts[is_sound])


def _fixes(member: Member) -> tuple[pd.DataFrame, str]:
    """The track points as text, and the program that wrote the file."""
    rows = []
    creator = ""
    track = None
    part = 0
    for point, around in elements(member, TableRequest(NO_CHOICES), ("trkpt", "Trackpoint")):
        creator = around[0].get("creator", "")
        owner = next((element for element in around if element.tag in ("trk", "Activity", "Course")), around[0])
        if owner is not track:
            track = owner
            part += 1
        if point.tag == "trkpt":
            fix = point.get("lat", ""), point.get("lon", ""), text_in(point, "time")
        else:
            position = "Position/{}Degrees".format
            fix = text_in(point, position("Latitude")), text_in(point, position("Longitude")), text_in(point, "Time")
        rows.append((*fix, part, owner.tag == "Course"))
    return pd.DataFrame(rows, columns=["lat", "lon", "time", "part", "is_course"]), creator


def _has_estimated_times(points: Floats, seconds: Floats, is_from_a_planner: bool) -> bool:
    """Whether the times were worked out from the distances.

    A phone takes a fix every so often, and its noise makes each step's speed another. A planner puts a point at each
    bend, so its steps are of any length, and it gives one after another the same speed.
    """
    km = km_apart(*points[:-1].T, *points[1:].T)
    durations = np.diff(seconds)
    is_a_step = (km > 0) & (durations > 0)
    km = km[is_a_step]
    durations = durations[is_a_step]
    speed_gap = np.abs(np.diff(np.log(km / durations)))
    if is_from_a_planner and _mostly(speed_gap < _SAME_SPEED / 2, 0.9):
        return True

    half_a_tick = 0.0005 if (seconds % 1).any() else 0.5
    rounding = half_a_tick / durations[:-1] + half_a_tick / durations[1:]
    is_telling = (np.abs(np.diff(np.log(durations))) > np.log(_UNEVEN)) & (rounding <= _MOST_ROUNDING)
    return _mostly((speed_gap < _SAME_SPEED + rounding)[is_telling], 0.7)


def _mostly(holds: Bools, share: float) -> bool:
    return len(holds) >= _FEWEST_STEPS and bool(holds.mean() >= share)
