"""Which days of a dataset are fit to learn from, or to play a campaign on.

`start` and `end` are the sensing hours: the part of each day whose calls count.
"""

from datetime import date, time

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.model.dataset import Dataset

_SATURDAY = 5
_DAYS_COMPARED = 9
"""A day is judged against up to this many days before it."""
_MIN_SHARE_OF_CALLS = 0.25
"""A full day has at least this share of the other days' median number of calls."""
_MAX_SHARE_MISSING = 0.1
"""Missing hours are ignored if at most this share of other days' calls lies outside a day's first to last call."""
_SIGNIFICANCE_LEVEL = 1e-4
"""Missing hours mark a day as cut off only if their p-value is below this."""


def active_days(dataset: Dataset, start: time, end: time, *, weekdays_only: bool = False) -> list[date]:
    """The days with a call in the sensing hours."""
    days = [day for day in dataset.days if not weekdays_only or day.weekday() < _SATURDAY]
    return [day for day in days if len(dataset.calls.on([day], start, end))]


def is_partial(dataset: Dataset, day: date, start: time, end: time) -> bool:
    """Whether a day's record looks cut off, compared with the days before it."""
    earlier_days = [other for other in dataset.days if other < day][-_DAYS_COMPARED:]
    return looks_cut_off(
        dataset.calls.on([day], start, end).second,
        [dataset.calls.on([other], start, end).second for other in earlier_days],
    )


def looks_cut_off(seconds: Ints, other_days: list[Ints]) -> bool:
    """Whether a day has far fewer calls than others, or hours missing that chance cannot explain.

    Each day is given as the times of its calls, in seconds since midnight. A day with no calls is cut off.
    """
    if not len(seconds):
        return True
    other_days = [other for other in other_days if len(other)]
    if not other_days:
        return False
    if len(seconds) < _MIN_SHARE_OF_CALLS * np.median([len(other) for other in other_days]):
        return True
    usual_seconds = np.concatenate(other_days)
    share_missing = np.mean((usual_seconds < seconds.min()) | (usual_seconds > seconds.max()))
    if share_missing <= _MAX_SHARE_MISSING:
        return False
    chance_of_the_gap = (1 - share_missing) ** len(seconds)
    return bool(chance_of_the_gap < _SIGNIFICANCE_LEVEL)


def last_full_day(dataset: Dataset, days: list[date], start: time, end: time) -> date:
    """The latest of `days[1:]` that does not look cut off, or the last of `days` if there is none."""
    for day in reversed(days[1:]):
        if not is_partial(dataset, day, start, end):
            return day
    return days[-1]
