"""The numbers behind each step of HyTasker on one scenario, for teaching.

HyTasker learns from phone calls at cell towers where people go. It ranks the opportunistic workers, who can be
recruited to sense in passing, and chooses how many of them to pay for. The rest of the budget sends participatory
workers on routes. A site is a group of tasks with the same place and terms. People and towers are given as indices.
"""

from dataclasses import dataclass, replace
from datetime import time
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.decisions import DispatchJob, Route
from hytasker_core.model.outcome import Outcome, Status, TaskResult
from hytasker_core.recruiting.greedy import Snapshots, weighted_snapshots
from hytasker_core.recruiting.hindsight import completed_on_test_day
from hytasker_core.recruiting.recruiters import simulated_days
from hytasker_core.recruiting.snapshot_choice import estimate_snapshots
from hytasker_core.recruiting.weights import entropy_weights, location_entropy
from hytasker_core.routing.paper.flow_network import Augmentation, augmentations
from hytasker_core.scenario.history import Visits
from hytasker_core.scenario.scenario import Scenario
from hytasker_core.simulation.comparison import Trial

_TOWERS_SHOWN = 12
# The size of a dispatch whose flow network is small enough to draw.
_TINY_WORKERS = 3
_TINY_TASKS = 5
_TINY_TASK_LIMIT = 2


class SiteWeights(NamedTuple):
    """Why some tasks count for more in recruiting. Each array has a value for each site."""

    entropy: Floats
    """The location entropy of its tower, which is low where few participatory workers go."""
    weight: Floats
    """The weight of each of its tasks, relative to equal weights for all tasks."""
    visitors: Ints
    """How many participatory workers have called at its tower."""


@dataclass(frozen=True, eq=False)
class Lesson:
    """HyTasker's intermediate results, each worked out when it is asked for."""

    trial: Trial
    """The data and settings, with the scenario that they make and a cache for its results."""

    @property
    def scenario(self) -> Scenario:
        """What a recruiter knows (the briefing), and what really happens on the day."""
        return self.trial.scenario

    @property
    def campaign(self) -> Campaign:
        """The scenario's tasks, workers and rules."""
        return self.scenario.campaign

    @cached_property
    def snapshots(self) -> Snapshots:
        """HyTasker's greedy order of recruits, with the coverage and the money left after each of them."""
        return weighted_snapshots(self.scenario.briefing, entropy_weights)

    def workers_to_show(self) -> list[int]:
        """All opportunistic workers, beginning with those in the greedy order."""
        everybody = range(len(self.campaign.opportunistic))
        return list(dict.fromkeys([*self.snapshots.order, *everybody]))

    @property
    def person(self) -> int | None:
        """The opportunistic worker whose days the slides show. None if there is nobody to recruit."""
        return next(iter(self.workers_to_show()), None)

    @cached_property
    def _calls(self) -> Visits:
        """The opportunistic workers' calls in the history, without the copies made for tasks with opening hours."""
        return self.scenario.briefing.history.opportunistic.without_copies(self.campaign)

    def calls_of(self, worker: int, days: int) -> Ints:
        """How many calls a worker made at each tower in the first `days` days of the history."""
        calls = self._calls
        towers = calls.tower[(calls.worker == worker) & (calls.day < days)]
        return np.bincount(towers, minlength=len(self.campaign.towers))

    def chances_of(self, worker: int) -> Floats:
        """For each tower, the chance that a worker calls there on the day."""
        all_towers = np.arange(len(self.campaign.towers))
        return self.scenario.briefing.history.visit_chances(all_towers)[worker]

    def habits(self, worker: int) -> pd.DataFrame:
        """A row for each of a worker's most visited towers: the calls on each day, their mean, and the chance."""
        history = self.scenario.briefing.history
        calls = self._calls.where(self._calls.worker == worker)
        _, visited_towers, call_counts = calls.tallies()
        towers = visited_towers[np.argsort(-call_counts, kind="stable")[:_TOWERS_SHOWN]]
        by_day = pd.crosstab(calls.tower, calls.day).reindex(towers).reindex(columns=range(len(history.days)))
        table = by_day.fillna(0).astype(int).set_axis([f"{day:%d %b}" for day in history.days], axis=1)
        table = table.assign(mean=table.mean(axis=1), chance=history.visit_chances(towers)[worker])
        return table.set_axis([self.campaign.towers.ids[tower] for tower in towers]).rename_axis("tower")

    def entropy(self) -> SiteWeights:
        """Each site's weight in recruiting, with the entropy and visitor count behind it."""
        briefing = self.scenario.briefing
        tasks = self.campaign.tasks
        calls_by_worker_and_site = briefing.history.participatory.counts(tasks.site_towers)
        return SiteWeights(
            entropy=location_entropy(briefing)[tasks.site_towers],
            weight=entropy_weights(briefing) * len(tasks),
            visitors=np.count_nonzero(calls_by_worker_and_site, axis=0),
        )

    def coverage(self, size: int) -> Floats:
        """For each task, the chance that one of the first `size` recruits passes it."""
        return self.snapshots.coverage[size][self.campaign.tasks.site]

    def splits(self, progress: Progress = silent) -> pd.DataFrame:
        """The ways to split the budget between recruits and routes, with a row for each number of recruits.

        The columns are the recruits' pay in `cents`, the total of completed tasks as an `estimate` from history, and
        the `real` total on the day.
        """

        def build_table() -> pd.DataFrame:
            recruit_counts = self.snapshots.allowed
            columns = {
                "cents": self.campaign.budget_cents - self.snapshots.money_left[recruit_counts],
                "estimate": estimate_snapshots(simulated_days(self.scenario.briefing), progress),
                "real": completed_on_test_day(self.scenario, self.snapshots, recruit_counts),
            }
            return pd.DataFrame(columns, index=recruit_counts)

        return self.trial.memo.get(self.trial.key("splits"), build_table, progress)

    def day_so_far(self, outcome: Outcome, now: time) -> tuple[list[TaskResult], tuple[Route, ...]]:
        """Each task's result as it stands at a time of day, and the routes that have been given out by then."""
        results = []
        for result in outcome.tasks:
            if result.second is not None and result.second <= seconds_of(now):
                results.append(result)
            else:
                results.append(TaskResult(Status.UNDONE))
        if now < self.campaign.settings.dispatch_time:
            return results, ()
        return results, outcome.dispatch.routes

    def tiny_dispatch(self) -> list[Augmentation]:
        """The steps of the paper's flow algorithm on a few neighbouring workers and the tasks that they compete for."""
        campaign = self.campaign
        workers = campaign.participatory
        can_serve = campaign.reach & self.scenario.day.accepts[:, None]
        if not can_serve.any():
            return []
        rivals, sites = self._rivals_and_sites(can_serve)
        limited_workers = replace(workers, task_limit=np.minimum(workers.task_limit, _TINY_TASK_LIMIT))
        job = DispatchJob(
            campaign=replace(campaign, participatory=limited_workers),
            open_tasks=np.isin(np.arange(len(campaign.tasks)), campaign.tasks.first_at_site[sites]),
            money_cents=campaign.budget_cents,
            available=np.isin(np.arange(len(workers)), rivals),
        )
        return list(augmentations(job))

    def _rivals_and_sites(self, can_serve: Bools) -> tuple[Ints, Ints]:
        """The workers and sites nearest to the site that the most workers can serve. `can_serve` is worker by site."""
        travel = self.campaign.travel
        starts = self.campaign.participatory.start
        site_places = self.campaign.tasks.site_places
        contested_site = can_serve.sum(axis=0).argmax()
        centre = site_places[[contested_site]]

        workers_by_distance = np.argsort(travel.distances_cm(starts, centre)[:, 0], kind="stable")
        contenders = workers_by_distance[can_serve[workers_by_distance, contested_site]]
        # One worker from each start, so that their offers differ.
        _, first_at_each_start = np.unique(starts[contenders], return_index=True)
        rivals = contenders[np.sort(first_at_each_start)][:_TINY_WORKERS]

        sites_by_distance = np.argsort(travel.distances_cm(centre, site_places)[0], kind="stable")
        is_within_reach = can_serve[rivals].any(axis=0)
        return rivals, sites_by_distance[is_within_reach[sites_by_distance]][:_TINY_TASKS]
