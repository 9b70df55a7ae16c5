"""What is known before the day: the tasks, the candidates and the rules.

A *site* is a tower with at least one task. Tasks at one site are alike, so the methods work on sites.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.campaign.money import cents, money_text
from hytasker_core.campaign.settings import Settings
from hytasker_core.campaign.tariff import Tariff
from hytasker_core.city.towers import Towers


@dataclass(frozen=True, eq=False)
class Tasks:
    tower: Ints
    names: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.tower)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(f"t{number}" for number in range(1, len(self) + 1))

    @cached_property
    def site_towers(self) -> Ints:
        return np.unique(self.tower)

    @cached_property
    def site(self) -> Ints:
        return np.searchsorted(self.site_towers, self.tower)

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
    tasks: Tasks
    opportunistic: OpportunisticWorkers
    participatory: ParticipatoryWorkers
    notes: tuple[str, ...] = ()
    """What the organizer should know about how the inputs were used."""

    @property
    def budget_cents(self) -> int:
        return cents(self.settings.budget)

    @cached_property
    def tariff(self) -> Tariff:
        return Tariff.of(self.settings)

    @cached_property
    def reach(self) -> Bools:
        """Whether each participatory worker's region (rows) holds each site (columns)."""
        lat, lon = self.towers.lat[self.tasks.site_towers], self.towers.lon[self.tasks.site_towers]
        south, west, north, east = self.participatory.region.T[:, :, None]
        return (south <= lat) & (lat <= north) & (west <= lon) & (lon <= east)

    def recruiting_cents(self, recruits: Iterable[int]) -> int:
        return int(self.opportunistic.reward_cents[list(recruits)].sum())

    def money_after(self, recruits: Iterable[int]) -> int:
        """The cents left for dispatch."""
        return self.budget_cents - self.recruiting_cents(recruits)

    def travelled_cm(self, worker: int, towers: Sequence[int] | Ints) -> Ints:
        """How far a participatory worker has come at each of the towers, visited in order."""
        stops = self.towers.grid_cm[[self.participatory.start[worker], *towers]]
        return np.abs(np.diff(stops, axis=0)).sum(axis=1).cumsum()

    def money(self, amount_cents: float) -> str:
        return money_text(amount_cents, self.settings.currency)

    def money_roughly(self, amount_cents: int) -> str:
        """An estimate, in whole units of money from ten up, and never over the budget."""
        return self.money(min(round(amount_cents, -2 if amount_cents >= 1000 else 0), self.budget_cents))
