"""Read the recorded track in a GPX or TCX file, and refuse a route that was only planned.

A fix is one recorded position with its time, and a step is the move from one fix to the next.
"""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.compression import refusing_damage
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.globe import km_apart
from hytasker_core.ingest.choices import NO_FILE_CHOICES
from hytasker_core.ingest.files.archives import DataFile
from hytasker_core.ingest.formats.gpx import TIME, position_and_time
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapes import LATITUDE, LONGITUDE
from hytasker_core.ingest.formats.xml_walk import walk_elements
from hytasker_core.ingest.values.numbers import parse_degrees_column
from hytasker_core.ingest.values.text import text_column
from hytasker_core.ingest.values.time_kinds import rough_seconds
from hytasker_core.ingest.values.times import UNREADABLE

_ROUTE_PLANNER = re.compile(
    r"(?i)komoot|garmin connect|basecamp|ride ?with ?gps|router|graphhopper|plotaroute|gpx\.?studio"
)
"""Programs that write estimated times into a planned route. Some of them also export real recordings."""
_TRACK_TAGS = ("trk", "Activity", "Course")
"""The elements that hold a track: in GPX, and in TCX, where a course is a planned route."""
_FRACTION_OF_SECOND = r":\d\d(\.\d+)"
_FEWEST_STEPS = 5
_SAME_SPEED_SHARE = 0.02
"""Two speeds are the same if they differ by less than this share, plus what the rounding of times explains."""
_MAX_ROUNDING_SHARE = 0.08
"""Steps so short that rounded times can change their speeds by more than this are no evidence."""
_UNEVEN_RATIO = 1.25
"""Two steps are uneven if one lasts this many times as long as the other."""


@dataclass(frozen=True, eq=False)
class Track:
    """The recorded fixes in one file, under that file's name."""

    name: str
    points: Floats
    """A row for each fix: latitude and longitude."""
    seconds: Ints
    """Each fix's time, in seconds since 1970, in UTC."""
    part: Ints
    """For each fix, the number of its track, since a file may hold several."""


class NoRecordingError(HyTaskerError):
    """A file of points that does not prove that anybody went there, such as a planned route."""

    def __init__(self, name: str, evidence: str) -> None:
        super().__init__(
            f"{name} {evidence}, so it is a planned route and not a record of a walk. "
            "Export the recorded track from the phone, or tick the tasks off."
        )


def read_track(data_file: DataFile) -> Track:
    """Read a file's recorded fixes, leaving out any planned route. Raises `NoRecordingError` if none is left."""
    name = data_file.source.name
    with refusing_damage(name):
        fixes, creator = _read_fixes(data_file)
    is_course = fixes["is_course"].astype(bool)
    if fixes.empty:
        raise NoRecordingError(name, "has no track, but at most pins or a list of turns")
    if is_course.all():
        raise NoRecordingError(name, "holds a course")
    fixes = fixes[~is_course]

    points = np.column_stack(
        [parse_degrees_column(text_column(fixes[axis].tolist())) for axis in (LATITUDE, LONGITUDE)]
    )
    seconds = rough_seconds(text_column(fixes[TIME].tolist()))
    is_usable = (np.abs(points) <= (90, 180)).all(axis=1) & (seconds != UNREADABLE)
    if not is_usable.any():
        raise NoRecordingError(name, "has no points with times")

    # Fractions of a second, where a route planner writes them, help to recognise its times.
    fractions = fixes[TIME].str.extract(_FRACTION_OF_SECOND, expand=False).astype(float).fillna(0).to_numpy()
    exact_seconds = seconds + fractions
    is_from_a_planner = bool(_ROUTE_PLANNER.search(creator))
    track_numbers = fixes["track_number"].to_numpy(np.int64)
    for track_number in np.unique(track_numbers[is_usable]):
        in_track = is_usable & (track_numbers == track_number)
        if _has_estimated_times(points[in_track], exact_seconds[in_track], is_from_a_planner):
            is_usable &= ~in_track
    if not is_usable.any():
        raise NoRecordingError(name, "has times that keep one exact speed, which no phone records")
    return Track(name, points[is_usable], seconds[is_usable], track_numbers[is_usable])


def _read_fixes(data_file: DataFile) -> tuple[pd.DataFrame, str]:
    """The track points, with their positions and times as text, and the name of the program that wrote the file."""
    rows = []
    creator = ""
    previous_track = None
    track_number = 0
    for point, ancestors in walk_elements(data_file, TableRequest(NO_FILE_CHOICES), ("trkpt", "Trackpoint")):
        root = ancestors[0]
        creator = root.get("creator", "")
        track = next((element for element in ancestors if element.tag in _TRACK_TAGS), root)
        if track is not previous_track:
            previous_track = track
            track_number += 1
        cells = position_and_time(point)
        rows.append((cells[LATITUDE], cells[LONGITUDE], cells[TIME], track_number, track.tag == "Course"))
    return pd.DataFrame(rows, columns=[LATITUDE, LONGITUDE, TIME, "track_number", "is_course"]), creator


def _has_estimated_times(points: Floats, seconds: Floats, is_from_a_planner: bool) -> bool:
    """Whether a track's times were worked out from its distances.

    A phone takes fixes at intervals, and noise gives each step a different speed. A route planner puts a point at each
    bend, so its steps vary in length, but consecutive steps have the same speed.
    """
    km = km_apart(*points[:-1].T, *points[1:].T)
    durations = np.diff(seconds)
    is_a_step = (km > 0) & (durations > 0)
    km = km[is_a_step]
    durations = durations[is_a_step]
    speed_change = np.abs(np.diff(np.log(km / durations)))  # From each step to the next, roughly as a share.
    if is_from_a_planner and _is_mostly_true(speed_change < _SAME_SPEED_SHARE / 2, share=0.9):
        return True

    # Times are rounded to the second, or to the millisecond if any has a fraction.
    time_error = 0.0005 if (seconds % 1).any() else 0.5
    rounding_share = time_error / durations[:-1] + time_error / durations[1:]
    is_uneven = np.abs(np.diff(np.log(durations))) > np.log(_UNEVEN_RATIO)
    is_evidence = is_uneven & (rounding_share <= _MAX_ROUNDING_SHARE)
    keeps_speed = speed_change < _SAME_SPEED_SHARE + rounding_share
    return _is_mostly_true(keeps_speed[is_evidence], share=0.7)


def _is_mostly_true(outcomes: Bools, share: float) -> bool:
    """Whether there are enough outcomes to judge by, and at least this share of them is true."""
    return len(outcomes) >= _FEWEST_STEPS and bool(outcomes.mean() >= share)
