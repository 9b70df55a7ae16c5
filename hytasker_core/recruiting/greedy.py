"""The greedy order of recruits and its snapshots: the paper's Algorithm 1."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.model.campaign import Campaign
from hytasker_core.recruiting.weights import Weighting
from hytasker_core.scenario.scenario import Briefing


@dataclass(frozen=True, eq=False)
class Snapshots:
    """Snapshot k is the first k workers of the order. Arrays have a row for each, from 0."""

    order: tuple[int, ...]
    coverage: Floats
    """The chance that a recruit calls at each site: Φ, equation 9."""
    money_left: Ints
    smallest: int
    """The first snapshot that holds everyone who is pinned."""

    @property
    def allowed(self) -> Ints:
        return np.arange(self.smallest, len(self.order) + 1)


def weighted_snapshots(briefing: Briefing, weighting: Weighting) -> Snapshots:
    campaign = briefing.campaign
    chances = briefing.visit_chances()
    return snapshots_of(
        campaign, chances, greedy_order(campaign, chances, weighting(briefing) * campaign.tasks.per_site)
    )


def snapshots_of(campaign: Campaign, chances: Floats, order: list[int]) -> Snapshots:
    missed = np.vstack([np.ones(chances.shape[1]), 1 - chances[order]]).cumprod(axis=0, dtype=float)
    spent = np.cumsum([0, *campaign.opportunistic.reward_cents[order]])
    return Snapshots(tuple(order), 1 - missed, campaign.budget_cents - spent, int(campaign.opportunistic.pinned.sum()))


def greedy_order(
    campaign: Campaign,
    chances: Floats,
    site_values: Floats,
    money: int | None = None,
    among: Sequence[int] | None = None,
) -> list[int]:
    """Add whoever brings the most expected value for their reward, until money or candidates run out.

    Pinned workers come first. Among equals the earlier candidate wins.
    """
    rewards, pinned = campaign.opportunistic.reward_cents, campaign.opportunistic.pinned
    money = campaign.budget_cents if money is None else money
    still_to_win = site_values.astype(float)
    left = np.ones(len(rewards), dtype=bool) if among is None else np.isin(np.arange(len(rewards)), among)
    order: list[int] = []

    def worth(workers: Ints) -> Floats:
        # Not a matrix product, whose last digits differ between machines.
        return (chances[workers] * still_to_win).sum(axis=1) / np.maximum(rewards[workers], 0.01)

    # A worker's worth only falls as others join, so only those who could still be best are looked at again.
    promise = worth(np.arange(len(rewards)))
    while (eligible := left & pinned if (left & pinned).any() else left & (rewards <= money)).any():
        best = int(np.where(eligible, promise, -1).argmax())
        if promise[best] > 0:
            contenders = np.flatnonzero(eligible & (promise >= worth(np.array([best]))[0]))
            promise[contenders] = worth(contenders)
            best = int(contenders[promise[contenders].argmax()])
        order.append(best)
        left[best] = False
        money -= int(rewards[best])
        still_to_win *= 1 - chances[best]
    return order
