"""Whether a test day and its history can carry a comparison."""

from collections.abc import Sequence
from datetime import date, time

import numpy as np

from hytasker_core.base.text import counted
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.days import is_partial

_LEAST_DAYS = 3
_LEAST_USERS = 20
_LEAST_REPEATED_SHARE = 0.15
_STALE_DAYS = 21


def day_warnings(dataset: Dataset, history: Sequence[date], day: date, start: time, end: time) -> list[str]:
    """`start` and `end` are the sensing hours, outside which calls play no part."""
    past, today = dataset.calls.on(history, start, end), dataset.calls.on([day], start, end)
    warnings = []
    if is_partial(dataset, day, start, end):
        warnings.append(
            f"The test day, {day}, looks partial, with {counted(len(today), 'call')} in the sensing hours. "
            "Choose another day if there is one."
        )
    if len(history) < _LEAST_DAYS:
        warnings.append(
            f"The history is only {counted(len(history), 'day')}: too thin to predict from. Load more days."
        )
    if (users := len(np.unique(past.user))) < _LEAST_USERS:
        warnings.append(f"The history has only {counted(users, 'user')}, so the methods have little to choose from.")
    if (gap := (day - history[-1]).days) > _STALE_DAYS:
        warnings.append(f"The history ends {gap:,} days before the test day, and habits may have changed.")
    seen, visits = (
        np.unique(calls.user.astype(np.int64) * len(dataset.towers) + calls.tower) for calls in (past, today)
    )
    if len(visits) and (repeated := np.isin(visits, seen).mean()) < _LEAST_REPEATED_SHARE:
        warnings.append(
            f"The history is too thin to predict from: only {repeated:.0%} of the test day's visits are to a tower "
            "where that user had been before. Merge near places, or use more days."
        )
    return warnings
