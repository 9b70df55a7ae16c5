"""Which days of a dataset can serve as history and as the test day."""

from datetime import date, time

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.model.dataset import Dataset

_NEIGHBOUR_DAYS = 9
_THIN_SHARE = 0.25
_MISSING_SHARE = 0.1
_BY_CHANCE = 1e-4


def active_days(dataset: Dataset, start: time, end: time, *, weekdays_only: bool = False) -> list[date]:
    """The days with a call in the sensing hours."""
    days = [day for day in dataset.days if not weekdays_only or day.weekday() < 5]
    return [day for day in days if len(dataset.calls.on([day], start, end))]


def is_partial(dataset: Dataset, day: date, start: time, end: time) -> bool:
    """Whether a day's record looks cut off, beside the days before it."""
    earlier = [other for other in dataset.days if other < day][-_NEIGHBOUR_DAYS:]
    return looks_cut_off(
        dataset.calls.on([day], start, end).second,
        [dataset.calls.on([other], start, end).second for other in earlier],
    )


def looks_cut_off(seconds: Ints, other_days: list[Ints]) -> bool:
    """Whether a day has far fewer calls than others, or hours missing that luck cannot explain."""
    other_days = [other for other in other_days if len(other)]
    if not len(seconds) or not other_days:
        return not len(seconds)
    if len(seconds) < _THIN_SHARE * np.median([len(other) for other in other_days]):
        return True
    usual = np.concatenate(other_days)
    missing = np.mean((usual < seconds.min()) | (usual > seconds.max()))
    return bool(missing > _MISSING_SHARE and (1 - missing) ** len(seconds) < _BY_CHANCE)


def last_full_day(dataset: Dataset, days: list[date], start: time, end: time) -> date:
    """The last of `days` that is not partial and not the first; failing that, the last."""
    return next((day for day in reversed(days[1:]) if not is_partial(dataset, day, start, end)), days[-1])
