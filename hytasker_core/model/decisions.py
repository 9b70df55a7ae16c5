"""What recruiters and dispatchers are asked, and what they answer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.travel import CM_PER_KM
from hytasker_core.model.campaign import Campaign


@dataclass(frozen=True)
class Forecast:
    """The tasks expected from history alone. `low` to `high` is an 80% interval."""

    mean: float
    low: int
    high: int
    spend_cents: int | None = None
    """The mean pay of recruits and routes together. Files of format 1 may lack it."""
    worth: float | None = None
    """The mean worth of the tasks done, where tasks have one."""


@dataclass(frozen=True, eq=False)
class Recruitment:
    recruits: tuple[int, ...]
    """Positions among the opportunistic workers, in the order chosen."""
    late_chances: Floats | None = None
    """For each site, the chance that a recruit still calls there after dispatch time."""
    forecast: Forecast | None = None


@dataclass(frozen=True)
class Route:
    worker: int
    tasks: tuple[int, ...]
    """In visiting order."""
    length_cm: int
    pay_cents: int

    @classmethod
    def of(cls, campaign: Campaign, worker: int, tasks: Sequence[int]) -> "Route":
        length = int(campaign.legs_cm(worker, tasks).sum()) if len(tasks) else 0
        return cls(int(worker), tuple(map(int, tasks)), length, campaign.tariff.pay_cents(length, len(tasks)))

    @classmethod
    def empty(cls, worker: int) -> "Route":
        return cls(worker, (), 0, 0)

    @property
    def km(self) -> float:
        return self.length_cm / CM_PER_KM


def tasks_on(routes: Iterable[Route]) -> list[int]:
    return [task for route in routes for task in route.tasks]


def pay_of(routes: Iterable[Route]) -> int:
    """In cents."""
    return sum(route.pay_cents for route in routes)


@dataclass(frozen=True, eq=False)
class DispatchJob:
    """All that a dispatcher is given: how things stand at dispatch time."""

    campaign: Campaign
    open_tasks: Bools
    money_cents: int
    available: Bools
    late_chances: Floats | None = None
    effort: float = 1.0
    """The share of its usual work that a search should do, where a rough answer is enough."""

    @cached_property
    def site_values(self) -> Floats:
        """What serving one task at each site adds. Routes that are planned ahead add less where a recruit may pass."""
        weight, late = self.campaign.tasks.site_weight, self.late_chances
        return weight if late is None or self.campaign.has_calls else weight * (1 - late)

    def value_of(self, routes: Iterable[Route]) -> float:
        sites = self.campaign.tasks.site[tasks_on(routes)]
        return round(float(self.site_values[np.sort(sites)].sum()), 9)

    @cached_property
    def open_per_site(self) -> Ints:
        tasks = self.campaign.tasks
        return np.bincount(tasks.site[self.open_tasks], minlength=len(tasks.site_places))

    def after(self, routes: Sequence[Route]) -> "DispatchJob":
        """What is left to do once these routes are given out."""
        open_tasks, available = self.open_tasks.copy(), self.available.copy()
        open_tasks[tasks_on(routes)] = False
        available[[route.worker for route in routes]] = False
        money = self.money_cents - pay_of(routes)
        return replace(self, open_tasks=open_tasks, available=available, money_cents=money)

    def routes_through(self, tours: Iterable[tuple[int, Iterable[int]]]) -> tuple[Route, ...]:
        """Turn each worker's sites, named once per task, into a route. Stops with no task left are skipped."""
        waiting: list[list[int]] = [[] for _ in self.open_per_site]
        for task in np.flatnonzero(self.open_tasks)[::-1]:
            waiting[self.campaign.tasks.site[task]].append(int(task))
        served = [(worker, [waiting[site].pop() for site in sites if waiting[site]]) for worker, sites in tours]
        return tuple(Route.of(self.campaign, worker, tasks) for worker, tasks in served if tasks)


@dataclass(frozen=True)
class Dispatch:
    routes: tuple[Route, ...] = ()
    bound: float | None = None
    """No dispatch can serve more tasks than this, each counted by its weight, where the dispatcher proves it."""
    is_proven: bool | None = None
    """Whether it is proven that no routes get more done. None where the dispatcher does not aim at that."""

    @property
    def served(self) -> int:
        return sum(len(route.tasks) for route in self.routes)

    @property
    def pay_cents(self) -> int:
        return pay_of(self.routes)
