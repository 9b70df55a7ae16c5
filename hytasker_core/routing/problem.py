"""A dispatch as the solvers for own rules see it: who could do which task, and what each task adds."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import DispatchJob, Route, pay_of, tasks_on
from hytasker_core.model.itinerary import Itinerary
from hytasker_core.model.shift import Shift
from hytasker_core.routing.detours import detours

Routes: TypeAlias = tuple[Route, ...]


class WorkerGroup(NamedTuple):
    """Workers who could stand in for each other."""

    shift: Shift
    workers: list[int]
    tasks: Ints
    """Those that one of them could do as their only task."""


@dataclass(frozen=True, eq=False)
class Problem:
    job: DispatchJob
    shifts: Mapping[int, Shift]
    """By worker. A search may be given stricter ones than the workers' own."""

    @classmethod
    def of(cls, job: DispatchJob) -> "Problem":
        return cls(job, {worker: job.campaign.shift(worker) for worker in np.flatnonzero(job.available).tolist()})

    def with_effort(self, share: float) -> "Problem":
        return replace(self, job=replace(self.job, effort=self.job.effort * share))

    @property
    def campaign(self) -> Campaign:
        return self.job.campaign

    @cached_property
    def values(self) -> Floats:
        return self.job.site_values[self.campaign.tasks.site] * self.job.open_tasks

    @cached_property
    def crews(self) -> list[WorkerGroup]:
        campaign, wanted = self.campaign, np.flatnonzero(self.values > 0)
        alike: dict[tuple[Shift, bytes], WorkerGroup] = {}
        for worker, shift in self.shifts.items():
            tasks = wanted[campaign.reach[worker, campaign.tasks.site[wanted]]]
            alike.setdefault((shift, tasks.tobytes()), WorkerGroup(shift, [], tasks)).workers.append(worker)
        crews = []
        for crew in (crew for crew in alike.values() if crew.shift.most_tasks and len(crew.tasks)):
            alone = detours(campaign, crew.shift, (), crew.tasks)
            is_affordable = campaign.tariff.pays_cents(alone.length_cm[0], 1) <= self.job.money_cents
            crews.append(crew._replace(tasks=crew.tasks[alone.fits[0] & is_affordable]))
        return [crew for crew in crews if len(crew.tasks)]

    @cached_property
    def crew_of(self) -> dict[int, int]:
        return {worker: number for number, crew in enumerate(self.crews) for worker in crew.workers}

    @cached_property
    def tasks(self) -> Ints:
        """Those that somebody could do."""
        return np.unique(np.concatenate([np.arange(0), *(crew.tasks for crew in self.crews)]))

    def keeps_the_rules(self, route: Route) -> bool:
        return Itinerary.of(self.campaign, route.worker, route.tasks, self.shifts[route.worker]).keeps_the_rules

    def is_affordable(self, routes: Iterable[Route]) -> bool:
        return pay_of(routes) <= self.job.money_cents

    def does_all(self, routes: Routes) -> bool:
        return bool(np.isin(self.tasks, tasks_on(routes)).all())

    def rank(self, routes: Routes) -> tuple[float, int]:
        """Higher is better: more worth, and then less way."""
        return self.job.value_of(routes), -sum(route.length_cm for route in routes)

    def shared_out(self, routes: Iterable[Route]) -> Routes:
        """Give each route to a worker of its own, where any of a crew stands for all."""
        free = [iter(crew.workers) for crew in self.crews]
        return tuple(replace(route, worker=next(free[self.crew_of[route.worker]])) for route in routes)
