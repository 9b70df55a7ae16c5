"""Improve a greedy choice of recruits by exchanging one for another."""

from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.model.campaign import Campaign

_MOST_SWAPS = 30
_DECIMALS = 7


def improved_by_swaps(campaign: Campaign, chances: Floats, values: Floats, recruits: Sequence[int]) -> list[int]:
    """Make the best swap that costs no more, until none helps. Chances must be below 1. Pinned people stay."""
    workers, chosen = campaign.opportunistic, list(recruits)
    for _ in range(_MOST_SWAPS if chosen else 0):
        missed = 1 - chances[chosen]
        to_win_without = values * missed.prod(axis=0) / missed
        # Rounded, since a matrix product's last digits differ between machines.
        gain = (to_win_without @ chances.T - (to_win_without * chances[chosen]).sum(axis=1)[:, None]).round(_DECIMALS)
        gain[:, chosen] = gain[workers.pinned[chosen]] = 0
        gain[workers.reward_cents[chosen][:, None] < workers.reward_cents] = 0
        leaving, joining = np.unravel_index(gain.argmax(), gain.shape)
        if gain[leaving, joining] <= 0:
            break
        chosen[leaving] = int(joining)
    return chosen
