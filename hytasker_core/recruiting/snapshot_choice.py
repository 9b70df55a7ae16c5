"""The Monte-Carlo estimate of each snapshot, and the choice of the best: the paper's Algorithm 2.

*Snapshot* k is the case that the first k workers of the greedy order are recruited, and the rest of the budget goes to
routes. Its estimate is the mean number of tasks that recruits and routes complete on days simulated from history.
"""

from functools import partial
from time import perf_counter

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.parallel import run_in_parallel
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.recruiting.simulation import SimulatedDays

_BATCH_SECONDS = 0.25
"""How long a batch of snapshots should take. The clock decides only how the work is cut up, never its result."""
_SIMULATING = "simulating days"


def best_snapshot(days: SimulatedDays, progress: Progress = silent) -> int:
    """The number of recruits with the best estimate. Among equal estimates, the fewest win."""
    return int(days.snapshots.allowed[estimate_snapshots(days, progress).argmax()])


def estimate_snapshots(days: SimulatedDays, progress: Progress = silent) -> Floats:
    """The mean number of tasks completed under each of `days.snapshots.allowed`.

    The first day is timed. If it takes longer than a batch should, the others are shared out over all cores.
    """
    day_count = len(days)
    started = perf_counter()
    totals = _completed_on_day(days, day=0, batch_size=1, progress=part_of(progress, 0, 1 / day_count))
    seconds_per_day = perf_counter() - started + 1e-9
    batch_size = max(int(len(totals) * _BATCH_SECONDS / seconds_per_day), 1)
    jobs = [partial(_completed_on_day, days, day, batch_size) for day in range(1, day_count)]
    if batch_size < len(totals):
        for completed in run_in_parallel(jobs, part_of(progress, 1 / day_count, 1), _SIMULATING):
            totals += completed
    else:
        for day, job in enumerate(jobs, start=1):
            totals += job(part_of(progress, day / day_count, (day + 1) / day_count))
    return totals / day_count


def _completed_on_day(days: SimulatedDays, day: int, batch_size: int, progress: Progress) -> Ints:
    """The tasks completed on one day under each allowed snapshot.

    The snapshots go in batches of about equal time, so that progress shows and the work can be stopped.
    """
    snapshots = days.snapshots.allowed
    completed = np.zeros(0, dtype=np.int64)
    while len(completed) < len(snapshots):
        progress(len(completed) / len(snapshots), _SIMULATING)
        started = perf_counter()
        batch = snapshots[len(completed) : len(completed) + batch_size]
        completed = np.append(completed, days.completed(day, batch))
        if perf_counter() - started < _BATCH_SECONDS:
            batch_size *= 2
        else:
            batch_size = max(batch_size // 2, 1)
    return completed
