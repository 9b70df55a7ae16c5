"""What recruiters and dispatchers are asked, and what they answer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.city.travel import CM_PER_KM


@dataclass(frozen=True)
class Forecast:
    """The tasks expected from history alone. `low` to `high` is an 80% interval."""

    mean: float
    low: int
    high: int
    spend_cents: int | None = None
    """The mean pay of recruits and routes together. Files of format 1 may lack it."""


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
        length = int(campaign.legs_cm(worker, tasks).sum())
        return cls(int(worker), tuple(map(int, tasks)), length, campaign.tariff.pay_cents(length, len(tasks)))

    @property
    def km(self) -> float:
        return self.length_cm / CM_PER_KM


@dataclass(frozen=True, eq=False)
class DispatchJob:
    """All that a dispatcher is given: how things stand at dispatch time."""

    campaign: Campaign
    open_tasks: Bools
    money_cents: int
    available: Bools
    late_chances: Floats | None = None

    @cached_property
    def open_per_site(self) -> Ints:
        tasks = self.campaign.tasks
        return np.bincount(tasks.site[self.open_tasks], minlength=len(tasks.site_places))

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
    """No dispatch can serve more tasks than this, where the dispatcher proves it."""

    @property
    def served(self) -> int:
        return sum(len(route.tasks) for route in self.routes)

    @property
    def pay_cents(self) -> int:
        return sum(route.pay_cents for route in self.routes)
