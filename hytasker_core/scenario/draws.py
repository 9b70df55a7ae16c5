"""Random draws. Each kind of draw has its own stream, so that changing one setting disturbs nothing else."""

from enum import IntEnum

import numpy as np

from hytasker_core.base.arrays import Bools, Floats


class RandomStream(IntEnum):
    """The kinds of draw. A seed's results depend on these numbers, so never change or reuse one."""

    TASKS = 1
    """The towers that random tasks fall on."""
    WORKERS = 2
    """The people who are sampled from the call records."""
    KINDS = 3
    """Whether each person is opportunistic or participatory."""
    TASK_LIMITS = 4
    ACCEPTANCE_RATES = 5
    ACCEPTANCE = 6
    """Who really accepts a route on the day."""
    ESTIMATE = 7
    """The simulated days on which HyTasker scores sets of recruits."""
    BUDGET_SPLITS = 8
    """The random splits of the budget that the BP-Hybrid method tries, and the day that scores them."""
    PRICES = 9
    """The simulated dispatches from which HyTasker+ learns its shadow prices."""
    FORECAST = 10
    TASK_CHANCES = 11
    """The simulated dispatches behind each task's chance of being done under a plan."""
    LONG_ROUTES = 12
    """The seeds of the local search for routes."""
    USER_METHODS = 13
    """The seeds that are handed to methods written by users."""

    def of(self, seed: int, *part: int) -> np.random.Generator:
        """A fresh generator of this stream for a campaign's seed. Each `part` gives an independent substream."""
        return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(self.value, *part)))


def stratified_draws(random: np.random.Generator, chances: Floats, draws: int) -> Bools:
    """Draw whether each event (columns) happens, `draws` times over (rows), by stratified sampling.

    An event with a chance of a half happens in half of the rows, so few draws suffice.
    """
    return latin_hypercube(random, len(chances), draws) < chances


def latin_hypercube(random: np.random.Generator, columns: int, draws: int) -> Floats:
    """A Latin hypercube sample of `draws` rows: each column has one number in each of `draws` strata of [0, 1)."""
    strata = random.permuted(np.tile(np.arange(draws)[:, None], columns), axis=0)
    return (strata + random.random(strata.shape)) / draws
