"""The greedy order of recruits, and its snapshots: the paper's Algorithm 1.

A *recruit* is an opportunistic worker who is hired to do the tasks that they pass. A *site* is a group of tasks that
share a place and terms. `chances` is always each opportunistic worker's (rows) chance of doing each site (columns).
*Pinned* workers are those whom the organizer insists on.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.model.campaign import Campaign
from hytasker_core.recruiting.weights import Weighting
from hytasker_core.scenario.scenario import Briefing

_MIN_REWARD_CENTS = 0.01
"""What an unpaid worker is taken to cost, so that a gain can be divided by it."""


@dataclass(frozen=True, eq=False)
class Snapshots:
    """Every prefix of an order of workers. Snapshot k (from 0) recruits the first k and is row k of each array."""

    order: tuple[int, ...]
    coverage: Floats
    """The chance that some recruit does each site (columns): Φ, the paper's equation 9."""
    money_left: Ints
    """The cents left for routes."""
    smallest: int
    """The first snapshot that holds everyone who is pinned."""

    @property
    def allowed(self) -> Ints:
        """The snapshots that may be chosen, in rising order."""
        return np.arange(self.smallest, len(self.order) + 1)


def weighted_snapshots(briefing: Briefing, weighting: Weighting) -> Snapshots:
    """The snapshots of the greedy order in which each task counts for the weight that `weighting` gives its site."""
    campaign = briefing.campaign
    chances = briefing.visit_chances()
    order = greedy_order(campaign, chances, weighting(briefing) * campaign.tasks.per_site)
    chance_all_miss = np.vstack([np.ones(chances.shape[1]), 1 - chances[order]]).cumprod(axis=0, dtype=float)
    spent_cents = np.cumsum([0, *campaign.opportunistic.reward_cents[order]])
    return Snapshots(
        order=tuple(order),
        coverage=1 - chance_all_miss,
        money_left=campaign.budget_cents - spent_cents,
        smallest=int(campaign.opportunistic.pinned.sum()),
    )


def greedy_order(
    campaign: Campaign,
    chances: Floats,
    site_values: Floats,
    money: int | None = None,
    among: Sequence[int] | None = None,
) -> list[int]:
    """Add whoever brings the most expected value for their reward, until the money or the candidates run out.

    Pinned workers come first. Among equals the earlier candidate wins. `money` is in cents, and by default the whole
    budget. `among` names the candidates, who are by default all the opportunistic workers.
    """
    rewards = campaign.opportunistic.reward_cents
    everyone = np.arange(len(rewards))
    if money is None:
        money = campaign.budget_cents
    is_candidate = np.ones(len(rewards), dtype=bool)
    if among is not None:
        is_candidate = np.isin(everyone, among)
    uncovered_values = site_values.astype(float)

    def gain_per_cent_paid(workers: Ints) -> Floats:
        # Not a matrix product, whose last digits differ between machines.
        gains = (chances[workers] * uncovered_values).sum(axis=1)
        return gains / np.maximum(rewards[workers], _MIN_REWARD_CENTS)

    # This is the lazy form of the greedy algorithm. A worker's gain only falls as others join, so an old gain is an
    # upper bound, and only those who could still be best are looked at again.
    gain_bounds = gain_per_cent_paid(everyone)
    order: list[int] = []
    while True:
        is_eligible = is_candidate & campaign.opportunistic.pinned
        if not is_eligible.any():
            is_eligible = is_candidate & (rewards <= money)
        if not is_eligible.any():
            return order
        best = int(np.where(is_eligible, gain_bounds, -1).argmax())
        if gain_bounds[best] > 0:
            gain_to_beat = gain_per_cent_paid(np.array([best]))[0]
            contenders = np.flatnonzero(is_eligible & (gain_bounds >= gain_to_beat))
            gain_bounds[contenders] = gain_per_cent_paid(contenders)
            best = int(contenders[gain_bounds[contenders].argmax()])
        order.append(best)
        is_candidate[best] = False
        money -= int(rewards[best])
        uncovered_values *= 1 - chances[best]
