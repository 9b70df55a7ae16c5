"""Improve a greedy choice of recruits by local search: exchange one recruit for another worker while that helps."""

from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.model.campaign import Campaign

_MAX_SWAPS = 30
_GAIN_DECIMALS = 7
"""Gains are rounded, since a matrix product's last digits differ between machines."""


def improved_by_swaps(campaign: Campaign, chances: Floats, values: Floats, recruits: Sequence[int]) -> list[int]:
    """The recruits after making the best swap that costs no more, again and again, until none helps.

    `chances` is each opportunistic worker's (rows) chance of hitting each target (columns), such as a visit to some
    tasks' place, and must be below 1. `values` is what each target is worth if any recruit hits it. The aim is the most
    expected value. Workers whom the organizer has pinned stay.
    """
    workers = campaign.opportunistic
    chosen = list(recruits)
    if not chosen:
        return chosen
    for _ in range(_MAX_SWAPS):
        miss_chances = 1 - chances[chosen]
        # For each recruit (rows), the value of each target (columns) times the chance that all the others miss it.
        left_by_others = values * miss_chances.prod(axis=0) / miss_chances
        own_contribution = (left_by_others * chances[chosen]).sum(axis=1)
        # The gain from replacing each recruit (rows) by each worker (columns).
        gains = (left_by_others @ chances.T - own_contribution[:, None]).round(_GAIN_DECIMALS)
        gains[:, chosen] = 0
        gains[workers.pinned[chosen]] = 0
        gains[workers.reward_cents[chosen][:, None] < workers.reward_cents] = 0
        leaving, joining = np.unravel_index(gains.argmax(), gains.shape)
        if gains[leaving, joining] <= 0:
            break
        chosen[leaving] = int(joining)
    return chosen
