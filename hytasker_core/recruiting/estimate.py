"""The Monte-Carlo estimate of each snapshot, and the choice of the best: the paper's Algorithm 2."""

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.progress import Progress, silent
from hytasker_core.recruiting.simulation import SimulatedDays

# A long day is simulated in pieces, so that progress shows and the work can be stopped.
_SNAPSHOTS_AT_ONCE = 128


def estimates(days: SimulatedDays, progress: Progress = silent) -> Floats:
    """The mean number of tasks completed under each allowed snapshot."""
    allowed = days.snapshots.allowed
    totals = np.zeros(len(allowed), dtype=np.int64)
    for day in range(len(days)):
        for first in range(0, len(allowed), _SNAPSHOTS_AT_ONCE):
            progress((day + first / len(allowed)) / len(days), "simulating days")
            piece = slice(first, first + _SNAPSHOTS_AT_ONCE)
            totals[piece] += days.completed(day, allowed[piece])
    return totals / len(days)


def best_snapshot(days: SimulatedDays, progress: Progress = silent) -> int:
    """Among equal estimates, the fewest recruits win."""
    return int(days.snapshots.allowed[estimates(days, progress).argmax()])
