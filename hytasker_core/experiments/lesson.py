"""The numbers behind each step of HyTasker on one scenario, for teaching."""

from dataclasses import dataclass, replace
from datetime import time
from functools import cached_property

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.decisions import DispatchJob, Route
from hytasker_core.model.outcome import Outcome, Status, TaskResult
from hytasker_core.recruiting.estimate import estimates
from hytasker_core.recruiting.greedy import Snapshots, weighted_snapshots
from hytasker_core.recruiting.hindsight import really_completed
from hytasker_core.recruiting.recruiters import simulated_days
from hytasker_core.recruiting.weights import entropy_weights, location_entropy
from hytasker_core.routing.paper.flow_network import Augmentation, augmentations
from hytasker_core.scenario.history import Visits
from hytasker_core.scenario.scenario import Scenario
from hytasker_core.simulation.comparison import Trial

_TOWERS_SHOWN = 12
_TINY_WORKERS, _TINY_TASKS, _TINY_LIMIT = 3, 5, 2


@dataclass(frozen=True, eq=False)
class Lesson:
    trial: Trial

    @property
    def scenario(self) -> Scenario:
        return self.trial.scenario

    @property
    def campaign(self) -> Campaign:
        return self.scenario.campaign

    @cached_property
    def snapshots(self) -> Snapshots:
        return weighted_snapshots(self.scenario.briefing, entropy_weights)

    def workers_to_show(self) -> list[int]:
        """The opportunistic workers, those whom HyTasker wants most first."""
        return list(dict.fromkeys([*self.snapshots.order, *range(len(self.campaign.opportunistic))]))

    @property
    def person(self) -> int | None:
        """The worker whose days are shown."""
        return next(iter(self.workers_to_show()), None)

    @cached_property
    def _visits(self) -> Visits:
        return self.scenario.briefing.history.opportunistic.without_copies(self.campaign)

    def calls_of(self, worker: int, days: int) -> Ints:
        """At each tower, in the first days of the history."""
        visits = self._visits
        theirs = visits.tower[(visits.worker == worker) & (visits.day < days)]
        return np.bincount(theirs, minlength=len(self.campaign.towers))

    def chances_of(self, worker: int) -> Floats:
        """Of a call at each tower on the day."""
        return self.scenario.briefing.history.visit_chances(np.arange(len(self.campaign.towers)))[worker]

    def habits(self, worker: int) -> pd.DataFrame:
        """A row for each of a worker's most visited towers: the calls on each day, their mean, and the chance."""
        history = self.scenario.briefing.history
        theirs = self._visits.where(self._visits.worker == worker)
        _, towers, calls = theirs.tallies()
        towers = towers[np.argsort(-calls, kind="stable")[:_TOWERS_SHOWN]]
        by_day = pd.crosstab(theirs.tower, theirs.day).reindex(towers).reindex(columns=range(len(history.days)))
        table = by_day.fillna(0).astype(int).set_axis([f"{day:%d %b}" for day in history.days], axis=1)
        table = table.assign(mean=table.mean(axis=1), chance=history.visit_chances(towers)[worker])
        return table.set_axis([self.campaign.towers.ids[tower] for tower in towers]).rename_axis("tower")

    def entropy(self) -> tuple[Floats, Floats, Ints]:
        """For each site: its entropy, its weight as a multiple of an even share, and its participatory visitors."""
        briefing, tasks = self.scenario.briefing, self.campaign.tasks
        visitors = np.count_nonzero(briefing.history.participatory.counts(tasks.site_towers), axis=0)
        return location_entropy(briefing)[tasks.site_towers], entropy_weights(briefing) * len(tasks), visitors

    def coverage(self, size: int) -> Floats:
        """Each task's chance under the first `size` recruits."""
        return self.snapshots.coverage[size][self.campaign.tasks.site]

    def splits(self, progress: Progress = silent) -> pd.DataFrame:
        """For each number of recruits: their `cents`, the `estimate` of tasks from history, and the `real` ones."""

        def table() -> pd.DataFrame:
            sizes = self.snapshots.allowed
            estimated = estimates(simulated_days(self.scenario.briefing), progress)
            real = really_completed(self.scenario, self.snapshots, sizes)
            cents = self.campaign.budget_cents - self.snapshots.money_left[sizes]
            return pd.DataFrame({"cents": cents, "estimate": estimated, "real": real}, sizes)

        return self.trial.memo.get(self.trial.key("splits"), table, progress)

    def day_so_far(self, outcome: Outcome, now: time) -> tuple[list[TaskResult], tuple[Route, ...]]:
        """The tasks as they stand at a time of day, and the routes that have been sent."""
        tasks = [
            task if task.second is not None and task.second <= seconds_of(now) else TaskResult(Status.UNDONE)
            for task in outcome.tasks
        ]
        return tasks, outcome.dispatch.routes if now >= self.campaign.settings.dispatch_time else ()

    def tiny_dispatch(self) -> list[Augmentation]:
        """Cut out a few neighbouring workers and tasks that they compete for, few enough to draw."""
        campaign, workers, tasks = self.campaign, self.campaign.participatory, self.campaign.tasks
        reach = campaign.reach & self.scenario.day.accepts[:, None]
        if not reach.any():
            return []
        contested = reach.sum(axis=0).argmax()
        middle = tasks.site_places[[contested]]
        nearest = np.argsort(campaign.travel.distances_cm(workers.start, middle)[:, 0], kind="stable")
        rivals = nearest[reach[nearest, contested]]
        # Different starts and different towers, so that the offers differ.
        rivals = rivals[np.sort(np.unique(workers.start[rivals], return_index=True)[1])][:_TINY_WORKERS]
        near = np.argsort(campaign.travel.distances_cm(middle, tasks.site_places)[0], kind="stable")
        sites = near[reach[rivals].any(axis=0)[near]][:_TINY_TASKS]
        first_tasks = tasks.first_at_site[sites]
        limited = replace(workers, task_limit=np.minimum(workers.task_limit, _TINY_LIMIT))
        job = DispatchJob(
            replace(campaign, participatory=limited),
            np.isin(np.arange(len(tasks)), first_tasks),
            campaign.budget_cents,
            np.isin(np.arange(len(workers)), rivals),
        )
        return list(augmentations(job))
