"""The candidates' past calls, and the paper's chances of a visit."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import Calls, day_number


@dataclass(frozen=True, eq=False)
class Visits:
    """The calls of one group of workers in the sensing hours. Days and workers are positions, from 0."""

    workers: int
    worker: Ints
    tower: Ints
    day: Ints
    second: Ints

    @classmethod
    def of(cls, users: Ints, calls: Calls, days: tuple[date, ...]) -> "Visits":
        """Pick out the calls of `users`, where -1 stands for someone who is not in the data."""
        worker = positions_in(users, calls.user)
        theirs = calls[worker >= 0]
        day = np.searchsorted([day_number(day) for day in days], theirs.day)
        return cls(len(users), worker[worker >= 0], theirs.tower.astype(np.int64), day, theirs.second)

    def within_hours(self, campaign: Campaign) -> "Visits":
        """Add, at the lookout of each site with hours, a copy of the calls that its tower gets in those hours."""
        tasks, parts = campaign.tasks, [self]
        for site in np.flatnonzero(campaign.visit_columns != tasks.site_towers):
            opens, closes = tasks.hours[:, tasks.first_at_site[site]]
            timely = self.where(
                (self.tower == tasks.site_towers[site]) & (opens <= self.second) & (self.second <= closes)
            )
            parts.append(replace(timely, tower=np.full(len(timely.tower), campaign.visit_columns[site])))
        columns = ((part.worker, part.tower, part.day, part.second) for part in parts)
        return Visits(self.workers, *map(np.concatenate, zip(*columns, strict=True)))

    def without_copies(self, campaign: Campaign) -> "Visits":
        """The calls themselves, less what `within_hours` adds."""
        return self.where(self.tower < len(campaign.towers))

    def where(self, keep: Bools | Ints) -> "Visits":
        return Visits(self.workers, self.worker[keep], self.tower[keep], self.day[keep], self.second[keep])

    def counts(self, towers: Ints) -> Ints:
        """The calls of each worker (rows) at each of the towers (columns)."""
        return self.totals(towers, np.ones(len(self.day))).astype(np.int64)

    def totals(self, towers: Ints, weights: Floats) -> Floats:
        """Like `counts`, with a weight for each call."""
        distinct, asked = np.unique(towers, return_inverse=True)
        column = positions_in(distinct, self.tower)
        cells = (self.worker * len(distinct) + column)[column >= 0]
        totals = np.bincount(cells, weights[column >= 0], self.workers * len(distinct))
        return totals.astype(float).reshape(self.workers, len(distinct)).take(asked, axis=1)

    def once_a_day(self) -> "Visits":
        """Only a worker's first call at a tower on each day."""
        return self.where(np.unique((self.day << 16 | self.worker) << 32 | self.tower, return_index=True)[1])

    def without(self, day: int) -> "Visits":
        kept = self.where(self.day != day)
        return replace(kept, day=kept.day - (kept.day > day))

    def tallies(self) -> tuple[Ints, Ints, Ints]:
        """Worker, tower and number of calls for each pair that occurs, sorted by worker and then tower."""
        pairs, calls = np.unique(self.worker << 32 | self.tower, return_counts=True)
        return pairs >> 32, pairs & 0xFFFF_FFFF, calls

    def most_visited(self) -> Ints:
        """Each worker's most visited tower, the first among equals, or -1 without calls."""
        worker, tower, calls = self.tallies()
        best_first = np.lexsort((tower, -calls, worker))
        seen, first = np.unique(worker[best_first], return_index=True)
        home = np.full(self.workers, -1)
        home[seen] = tower[best_first[first]]
        return home


@dataclass(frozen=True, eq=False)
class History:
    """All that a recruiter may know of how people move."""

    days: tuple[date, ...]
    opportunistic: Visits
    participatory: Visits

    def without(self, day: int) -> "History":
        days = self.days[:day] + self.days[day + 1 :]
        return History(days, self.opportunistic.without(day), self.participatory.without(day))

    def visit_chances(self, towers: Ints) -> Floats:
        """Each opportunistic worker's chance of a call at each of the towers: α = 1 − exp(−λ), equation 5.

        λ is the mean number of calls a day, over all days of history, silent ones too.
        """
        return -np.expm1(-self.opportunistic.counts(towers) / len(self.days))


def positions_in(known: Ints, values: Ints) -> Ints:
    """The position of each value among `known`, or -1."""
    lookup = np.full(max(known.max(initial=0), values.max(initial=0)) + 2, -1)
    lookup[known] = np.arange(len(known))
    return lookup[values]
