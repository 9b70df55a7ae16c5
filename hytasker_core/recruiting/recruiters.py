"""The paper's ways to recruit: HyTasker and its baselines."""

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.progress import Progress
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Recruitment
from hytasker_core.model.money import cents
from hytasker_core.recruiting.estimate import best_snapshot
from hytasker_core.recruiting.greedy import Snapshots, weighted_snapshots
from hytasker_core.recruiting.simulation import SimulatedDays, draw_luck
from hytasker_core.recruiting.weights import Weighting, entropy_weights, equal_weights
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.scenario import Briefing

# More random splits than this would only repeat earlier ones.
_MOST_SPLITS = 1_000_000


def recruit_nobody(briefing: Briefing, progress: Progress) -> Recruitment:
    """Nobody but those who are pinned."""
    return Recruitment(tuple(map(int, np.flatnonzero(briefing.campaign.opportunistic.pinned))))


def recruit_for_coverage(briefing: Briefing, progress: Progress) -> Recruitment:
    """Spend the whole budget on the greedy order."""
    return Recruitment(weighted_snapshots(briefing, equal_weights).order)


def recruit_by_estimate(briefing: Briefing, progress: Progress, weighting: Weighting = entropy_weights) -> Recruitment:
    """HyTasker: the snapshot of the weighted greedy order with the best estimate."""
    days = simulated_days(briefing, weighting)
    return Recruitment(days.snapshots.order[: best_snapshot(days, progress)])


def simulated_days(briefing: Briefing, weighting: Weighting = entropy_weights) -> SimulatedDays:
    luck = draw_luck(briefing, RandomStream.ESTIMATE, briefing.campaign.settings.rounds)
    return SimulatedDays.of(briefing.campaign, weighted_snapshots(briefing, weighting), luck)


def recruit_by_random_splits(briefing: Briefing, progress: Progress) -> Recruitment:
    """BP-Hybrid: the best of many random splits of the budget, on one simulated day."""
    snapshots = weighted_snapshots(briefing, equal_weights)
    splits = random_splits(briefing.campaign, snapshots)
    day = SimulatedDays.of(briefing.campaign, snapshots, draw_luck(briefing, RandomStream.BUDGET_SPLITS, 1))
    return Recruitment(snapshots.order[: splits[day.completed(0, splits).argmax()]])


def random_splits(campaign: Campaign, snapshots: Snapshots) -> Ints:
    """Draw ⌊budget / reward⌋ shares of the budget, and give the distinct snapshots that they pay for."""
    budget = campaign.budget_cents
    count = min(max(budget // max(cents(campaign.settings.recruit_reward), 1), 1), _MOST_SPLITS)
    for_recruits = RandomStream.BUDGET_SPLITS.of(campaign.settings.seed).random(count) * budget
    affordable = np.searchsorted(budget - snapshots.money_left, for_recruits, side="right") - 1
    return np.unique(np.maximum(affordable, snapshots.smallest))
