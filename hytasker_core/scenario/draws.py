"""One random stream for each kind of draw, so that changing one setting disturbs nothing else."""

from enum import IntEnum

import numpy as np

from hytasker_core.base.arrays import Bools, Floats


class RandomStream(IntEnum):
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
    TASK_CHANCES = 11
    LONG_ROUTES = 12
    OWN_METHODS = 13

    def of(self, seed: int, *part: int) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(self.value, *part)))


def spread_evenly(random: np.random.Generator, chances: Floats, draws: int) -> Bools:
    """Draw rows of events so that a chance of a half comes true in half of them, and few draws suffice."""
    return evenly_spread_draws(random, len(chances), draws) < chances


def evenly_spread_draws(random: np.random.Generator, columns: int, draws: int) -> Floats:
    """A Latin hypercube: each column has one draw in each of `draws` equal parts of 0 to 1."""
    slots = random.permuted(np.tile(np.arange(draws)[:, None], columns), axis=0)
    return (slots + random.random(slots.shape)) / draws
