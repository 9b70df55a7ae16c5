"""One random stream for each kind of draw, so that changing one setting disturbs nothing else."""

from enum import IntEnum

import numpy as np


class Stream(IntEnum):
    """The numbers are part of what a seed means. Never change or reuse one."""

    TASKS = 1
    WORKERS = 2
    KINDS = 3
    TASK_LIMITS = 4
    ACCEPTANCE_RATES = 5
    ACCEPTANCE = 6
    ESTIMATE = 7
    BUDGET_SPLITS = 8
    PRICES = 9
    FORECAST = 10

    def of(self, seed: int, *part: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(self.value, *part)))
