"""The Monte-Carlo estimate of each snapshot, and the choice of the best: the paper's Algorithm 2."""

from functools import partial
from time import perf_counter

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.parallel import run_in_parallel
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.recruiting.simulation import SimulatedDays

# The clock decides only how the work is cut up and shared out, never its result.
_PIECE_SECONDS = 0.25
_DOING = "simulating days"


def estimates(days: SimulatedDays, progress: Progress = silent) -> Floats:
    """The mean number of tasks completed under each allowed snapshot. Long days go to all cores."""
    started = perf_counter()
    totals = _one_day(days, 0, 1, part_of(progress, 0, 1 / len(days)))
    piece = max(int(len(totals) * _PIECE_SECONDS / (perf_counter() - started + 1e-9)), 1)
    jobs = [partial(_one_day, days, day, piece) for day in range(1, len(days))]
    if piece < len(totals):
        return sum(run_in_parallel(jobs, part_of(progress, 1 / len(days), 1), _DOING), totals) / len(days)
    for day, job in enumerate(jobs, start=1):
        totals += job(part_of(progress, day / len(days), (day + 1) / len(days)))
    return totals / len(days)


def _one_day(days: SimulatedDays, day: int, piece: int, progress: Progress) -> Ints:
    """Work in pieces of about equal time, so that progress shows and the work can be stopped."""
    allowed, done = days.snapshots.allowed, np.zeros(0, dtype=np.int64)
    while len(done) < len(allowed):
        progress(len(done) / len(allowed), _DOING)
        started = perf_counter()
        done = np.append(done, days.completed(day, allowed[len(done) : len(done) + piece]))
        piece = 2 * piece if perf_counter() - started < _PIECE_SECONDS else max(piece // 2, 1)
    return done


def best_snapshot(days: SimulatedDays, progress: Progress = silent) -> int:
    """Among equal estimates, the fewest recruits win."""
    return int(days.snapshots.allowed[estimates(days, progress).argmax()])
