"""Score snapshots on the test day itself. This is the only recruiting code that is shown that day."""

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
    """BP-Hybrid's random splits, of which the best on the test day wins."""
    snapshots = weighted_snapshots(scenario.briefing, equal_weights)
    splits = random_splits(scenario.campaign, snapshots)
    return Recruitment(snapshots.order[: splits[really_completed(scenario, snapshots, splits).argmax()]])


def really_completed(scenario: Scenario, snapshots: Snapshots, wanted: Ints) -> Ints:
    """The tasks that each wanted snapshot completes on the test day, with the paper's dispatch rule."""
    campaign, day = scenario.campaign, scenario.day
    tasks = campaign.tasks.per_site
    geometry, starts = geometry_for(campaign, campaign.participatory.start)
    calls = np.vstack([np.full(len(tasks), NEVER), day.first_call[list(snapshots.order)]])
    first_calls = np.minimum.accumulate(calls)[wanted]
    completed = []
    for first_call, money in zip(first_calls, snapshots.money_left[wanted], strict=True):
        open_tasks = tasks * (first_call >= seconds_of(campaign.settings.dispatch_time))
        _, tours = run_auction(geometry, campaign.tariff, starts, day.accepts, open_tasks, money)
        served = np.bincount(tours[tours >= 0], minlength=len(tasks))
        completed.append(np.where(first_call < NEVER, tasks, served).sum())
    return np.array(completed)
