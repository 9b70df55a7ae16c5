"""Warn where the calls are too thin to compare methods on.

Methods predict from the "history", some earlier days of calls, and are then scored on the "test day". A visit is a user
at a tower.
"""

from collections.abc import Sequence
from datetime import date, time

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.text import counted
from hytasker_core.model.dataset import Calls, Dataset
from hytasker_core.model.days import is_partial

_MIN_DAYS = 3
_MIN_USERS = 20
_MIN_REPEATED_SHARE = 0.15
_STALE_DAYS = 21


def day_warnings(dataset: Dataset, history: Sequence[date], day: date, start: time, end: time) -> list[str]:
    """What makes this history and test day a poor test. Only calls in the sensing hours, `start` to `end`, count."""
    history_calls = dataset.calls.on(history, start, end)
    test_calls = dataset.calls.on([day], start, end)
    warnings = []
    if is_partial(dataset, day, start, end):
        warnings.append(
            f"The test day, {day}, looks partial, with {counted(len(test_calls), 'call')} in the sensing hours. "
            "Choose another day if there is one."
        )
    if len(history) < _MIN_DAYS:
        warnings.append(
            f"The history is only {counted(len(history), 'day')}: too thin to predict from. Load more days."
        )
    users = len(np.unique(history_calls.user))
    if users < _MIN_USERS:
        warnings.append(f"The history has only {counted(users, 'user')}, so the methods have little to choose from.")
    gap_days = (day - history[-1]).days
    if gap_days > _STALE_DAYS:
        warnings.append(f"The history ends {gap_days:,} days before the test day, and habits may have changed.")
    is_repeated = np.isin(_visits(test_calls, len(dataset.towers)), _visits(history_calls, len(dataset.towers)))
    if len(is_repeated) and is_repeated.mean() < _MIN_REPEATED_SHARE:
        warnings.append(
            f"The history is too thin to predict from: only {is_repeated.mean():.0%} of the test day's visits are to a "
            "tower where that user had been before. Merge near places, or use more days."
        )
    return warnings


def _visits(calls: Calls, tower_count: int) -> Ints:
    """The different pairs of a user and a tower, each packed into one number."""
    return np.unique(calls.user.astype(np.int64) * tower_count + calls.tower)
