"""Keep of a GPS track only the fixes that show where somebody was on the campaign's day."""

from dataclasses import dataclass
from datetime import date, tzinfo

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.geo.globe import km_apart
from hytasker_core.ingest.read.lists.tracks import Track
from hytasker_core.ingest.values.zones import on_local_clock
from hytasker_core.model.dataset import SECONDS_PER_DAY, day_number, day_of

_LONGEST_STEP_KM = 0.2
"""Across a longer gap, nothing says which way the worker went."""
_STANDING_KM = 0.05
"""Fixes that stay this near the first are taken to be of one spot."""
_FASTEST_KMH = 150
_BRIEF_SECONDS = 60


@dataclass(frozen=True, eq=False)
class Stretch:
    """Fixes in a row, with no gap between them."""

    points: Floats
    seconds: Ints
    """Since midnight, on the local clock."""

    @property
    def moves(self) -> bool:
        return bool(km_apart(*self.points.T, *self.points[0]).max() > _STANDING_KM)

    def kmh_to(self, later: "Stretch") -> float:
        km = km_apart(*self.points[-1:].T, *later.points[0]).item()
        return km * 3600 / max(abs(int(later.seconds[0] - self.seconds[-1])), 1)


@dataclass(frozen=True, eq=False)
class Walk:
    """What a track shows of one day."""

    stretches: list[Stretch]
    other_days: list[date]
    """The days of the fixes that were left out for their date."""
    stray_fixes: int
    """How many were left out since the phone cannot have been there."""


def walk_on(day: date, track: Track, zone: tzinfo) -> Walk:
    """The day runs from midnight to midnight in that zone."""
    days, seconds = np.divmod(on_local_clock(track.seconds, zone), SECONDS_PER_DAY)
    is_today = days == day_number(day)
    other_days = [day_of(number) for number in np.unique(days[~is_today])]
    if not is_today.any():
        return Walk([], other_days, 0)

    points = track.points[is_today]
    is_gap = (km_apart(*points[:-1].T, *points[1:].T) > _LONGEST_STEP_KM) | (np.diff(track.part[is_today]) != 0)
    cuts = np.flatnonzero(is_gap) + 1
    stretches = [Stretch(*pair) for pair in zip(np.split(points, cuts), np.split(seconds[is_today], cuts), strict=True)]
    is_dense = 2 * sum(len(one.points) for one in stretches if one.moves) > len(points)
    sound = [one for position, one in enumerate(stretches) if not _is_stray(stretches, position, is_dense=is_dense)]
    return Walk(sound, other_days, len(points) - sum(len(one.points) for one in sound))


def _is_stray(stretches: list[Stretch], position: int, *, is_dense: bool) -> bool:
    """Whether a stretch is a stale or wild position, such as a phone gives before it has found the satellites.

    That is one spot, which nobody could have reached in the time, or which a track with frequent fixes shows only for
    a moment and with no way to it.
    """
    stretch = stretches[position]
    if stretch.moves or len(stretches) == 1:
        return False
    speeds = [earlier.kmh_to(stretch) for earlier in stretches[:position][-1:]]
    speeds += [stretch.kmh_to(later) for later in stretches[position + 1 :][:1]]
    is_brief = np.ptp(stretch.seconds) < _BRIEF_SECONDS
    return min(speeds) > _FASTEST_KMH or bool(is_dense and is_brief)
