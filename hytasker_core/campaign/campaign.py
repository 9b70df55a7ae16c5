"""What is known before the day: the tasks, the candidates and the rules.

A *site* is a place with at least one task. Tasks at one site are alike, so the methods work on sites.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.campaign.money import cents, money_text
from hytasker_core.campaign.settings import Settings
from hytasker_core.campaign.tariff import Tariff
from hytasker_core.city.dataset import any_made_up
from hytasker_core.city.places import Places, Towers
from hytasker_core.city.scenery import Scenery
from hytasker_core.city.travel import Travel


@dataclass(frozen=True, eq=False)
class Tasks:
    place: Ints
    """Where a worker is sent to do it."""
    tower: Ints
    """Where a recruit's call does it. Tasks at one place share it."""
    names: tuple[str, ...]

    @classmethod
    def at_towers(cls, towers: Ints, names: tuple[str, ...]) -> "Tasks":
        return cls(towers, towers, names)

    def __len__(self) -> int:
        return len(self.tower)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(f"t{number}" for number in range(1, len(self) + 1))

    @cached_property
    def site_places(self) -> Ints:
        return np.unique(self.place)

    @cached_property
    def first_at_site(self) -> Ints:
        return np.unique(self.place, return_index=True)[1]

    @cached_property
    def site_towers(self) -> Ints:
        """Several sites may share a tower."""
        return self.tower[self.first_at_site]

    @cached_property
    def site(self) -> Ints:
        return np.searchsorted(self.site_places, self.place)

    @cached_property
    def per_site(self) -> Ints:
        return np.bincount(self.site)

    def label(self, task: int) -> str:
        return f"{self.ids[task]} {self.names[task]}".strip()


@dataclass(frozen=True, eq=False)
class OpportunisticWorkers:
    """The candidates who can be recruited, OW in the paper."""

    ids: tuple[str, ...]
    home: Ints
    """The most visited tower, or -1 without history."""
    reward_cents: Ints
    pinned: Bools

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class ParticipatoryWorkers:
    """The candidates who can be sent out, PW in the paper."""

    ids: tuple[str, ...]
    start: Ints
    """The place that each leaves from."""
    task_limit: Ints
    acceptance_rate: Floats
    region: Floats
    """A row for each worker: south, west, north, east."""

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class Campaign:
    settings: Settings
    towers: Towers
    travel: Travel
    tasks: Tasks
    opportunistic: OpportunisticWorkers
    participatory: ParticipatoryWorkers
    notes: tuple[str, ...] = ()
    """What the organizer should know about how the inputs were used."""
    scenery: Scenery | None = None

    @property
    def places(self) -> Places:
        """Where tasks and starts are. The towers come first, so a tower's position is also that of its place."""
        return self.travel.places

    @cached_property
    def has_made_up_people(self) -> bool:
        return any_made_up(self.opportunistic.ids + self.participatory.ids)

    @property
    def budget_cents(self) -> int:
        return cents(self.settings.budget)

    @cached_property
    def tariff(self) -> Tariff:
        return Tariff.of(self.settings)

    @cached_property
    def reach(self) -> Bools:
        """Whether each participatory worker's region (rows) holds each site (columns)."""
        lat, lon = self.places.lat[self.tasks.site_places], self.places.lon[self.tasks.site_places]
        south, west, north, east = self.participatory.region.T[:, :, None]
        return (south <= lat) & (lat <= north) & (west <= lon) & (lon <= east)

    def recruiting_cents(self, recruits: Iterable[int]) -> int:
        return int(self.opportunistic.reward_cents[list(recruits)].sum())

    def money_after(self, recruits: Iterable[int]) -> int:
        """The cents left for dispatch."""
        return self.budget_cents - self.recruiting_cents(recruits)

    def stops(self, worker: int, tasks: Sequence[int]) -> Ints:
        """The places on a participatory worker's route, from their start."""
        return np.append(self.participatory.start[worker], self.tasks.place[list(tasks)])

    def legs_cm(self, worker: int, tasks: Sequence[int]) -> Ints:
        """The way to each task of a route from the stop before it."""
        return self.travel.legs_cm(self.stops(worker, tasks))

    def line(self, worker: int, tasks: Sequence[int]) -> Floats:
        """A route as it is drawn."""
        return self.travel.line_through(self.stops(worker, tasks))

    def money(self, amount_cents: float) -> str:
        return money_text(amount_cents, self.settings.currency)

    def money_roughly(self, amount_cents: int) -> str:
        """An estimate, in whole units of money from ten up, and never over the budget."""
        return self.money(min(round(amount_cents, -2 if amount_cents >= 1000 else 0), self.budget_cents))
