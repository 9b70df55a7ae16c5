"""Score sets of recruits on the test day itself. This is the only recruiting code that is shown that day.

*Snapshot* k is the case that the first k workers of the greedy order are recruited, and the rest of the budget goes to
routes. A *site* is a group of tasks that share a place and terms.
"""

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.progress import Progress
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.decisions import Recruitment
from hytasker_core.recruiting.greedy import Snapshots, weighted_snapshots
from hytasker_core.recruiting.recruiters import random_splits
from hytasker_core.recruiting.weights import equal_weights
from hytasker_core.routing.geometry import geometry_for
from hytasker_core.routing.paper.auction import run_auction
from hytasker_core.scenario.scenario import NEVER, Scenario


def recruit_in_hindsight(scenario: Scenario, progress: Progress) -> Recruitment:
    """The BP-Hybrid baseline with hindsight: of many random splits of the budget, take the best on the test day."""
    snapshots = weighted_snapshots(scenario.briefing, equal_weights)
    sizes = random_splits(scenario.campaign, snapshots)
    best_size = sizes[completed_on_test_day(scenario, snapshots, sizes).argmax()]
    return Recruitment(snapshots.order[:best_size])


def completed_on_test_day(scenario: Scenario, snapshots: Snapshots, sizes: Ints) -> Ints:
    """The number of tasks that the snapshot of each size completes on the test day, with the paper's dispatch rule."""
    campaign = scenario.campaign
    day = scenario.day
    tasks_per_site = campaign.tasks.per_site
    dispatch_second = seconds_of(campaign.settings.dispatch_time)
    geometry, starts = geometry_for(campaign, campaign.participatory.start)
    # The time of the first call by any recruit of each snapshot (rows) at each site (columns).
    no_calls = np.full(len(tasks_per_site), NEVER)
    first_calls = np.minimum.accumulate(np.vstack([no_calls, day.first_call[list(snapshots.order)]]))
    completed = []
    for size in sizes:
        first_call = first_calls[size]
        open_tasks = np.where(first_call >= dispatch_second, tasks_per_site, 0)
        _, tours = run_auction(geometry, campaign.tariff, starts, day.accepts, open_tasks, snapshots.money_left[size])
        served = np.bincount(tours[tours >= 0], minlength=len(tasks_per_site))  # Rows of sites, padded with -1.
        completed.append(np.where(first_call < NEVER, tasks_per_site, served).sum())
    return np.array(completed)
