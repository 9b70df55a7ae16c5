"""The paper's ways to choose *recruits*, the workers who are hired to do the tasks that they pass.

Each recruiter takes a *briefing*, which is all that is known before the day. Most choose a *snapshot*: the first k
workers of a greedy order, with the rest of the budget left for routes.
"""

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.progress import Progress
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Recruitment
from hytasker_core.model.money import cents
from hytasker_core.recruiting.greedy import Snapshots, weighted_snapshots
from hytasker_core.recruiting.simulation import SimulatedDays, draw_days
from hytasker_core.recruiting.snapshot_choice import best_snapshot
from hytasker_core.recruiting.weights import Weighting, entropy_weights, equal_weights
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.scenario import Briefing

_MAX_SPLITS = 1_000_000
"""More random splits than this would only repeat earlier ones."""


def recruit_only_pinned(briefing: Briefing, progress: Progress) -> Recruitment:
    """Recruit only those whom the organizer has pinned, and leave the rest of the budget for routes."""
    return Recruitment(tuple(np.flatnonzero(briefing.campaign.opportunistic.pinned).tolist()))


def recruit_for_coverage(briefing: Briefing, progress: Progress) -> Recruitment:
    """Spend the whole budget on the greedy order, with every task weighted equally."""
    return Recruitment(weighted_snapshots(briefing, equal_weights).order)


def recruit_by_estimate(briefing: Briefing, progress: Progress, weighting: Weighting = entropy_weights) -> Recruitment:
    """HyTasker itself: take the snapshot of the weighted greedy order that does best on simulated days."""
    days = simulated_days(briefing, weighting)
    return Recruitment(days.snapshots.order[: best_snapshot(days, progress)])


def simulated_days(briefing: Briefing, weighting: Weighting = entropy_weights) -> SimulatedDays:
    """The days on which HyTasker scores its snapshots: as many as the settings have rounds."""
    draws = draw_days(briefing, RandomStream.ESTIMATE, briefing.campaign.settings.rounds)
    return SimulatedDays.of(briefing.campaign, weighted_snapshots(briefing, weighting), draws)


def recruit_by_random_splits(briefing: Briefing, progress: Progress) -> Recruitment:
    """The BP-Hybrid baseline: of many random splits of the budget, take the best on one simulated day."""
    snapshots = weighted_snapshots(briefing, equal_weights)
    sizes = random_splits(briefing.campaign, snapshots)
    draws = draw_days(briefing, RandomStream.BUDGET_SPLITS, rounds=1)
    completed = SimulatedDays.of(briefing.campaign, snapshots, draws).completed(day=0, sizes=sizes)
    return Recruitment(snapshots.order[: sizes[completed.argmax()]])


def random_splits(campaign: Campaign, snapshots: Snapshots) -> Ints:
    """Draw ⌊budget / reward⌋ shares of the budget for recruits. Give the distinct numbers of recruits that they buy."""
    budget_cents = campaign.budget_cents
    reward_cents = max(cents(campaign.settings.recruit_reward), 1)
    split_count = min(max(budget_cents // reward_cents, 1), _MAX_SPLITS)
    recruiting_cents = RandomStream.BUDGET_SPLITS.of(campaign.settings.seed).random(split_count) * budget_cents
    snapshot_costs = budget_cents - snapshots.money_left
    largest_affordable = np.searchsorted(snapshot_costs, recruiting_cents, side="right") - 1
    return np.unique(np.maximum(largest_affordable, snapshots.smallest))
