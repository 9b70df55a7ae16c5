"""Who called where and when."""

import datetime
import hashlib
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from hytasker_core.base.arrays import Bools, Ints, by_row
from hytasker_core.geo.places import NO_TOWERS, Towers
from hytasker_core.geo.scenery import Scenery

if TYPE_CHECKING:  # Slow to import, and most data comes without.
    from hytasker_core.geo.streets.streets import Streets

SECONDS_PER_DAY = 86_400
MADE_UP = "made-up-"
"""Begins the id of every person whom the generator makes, so that the label goes wherever their calls go."""
_EPOCH = date(1970, 1, 1)


def any_made_up(people: Iterable[str]) -> bool:
    return any(person.startswith(MADE_UP) for person in people)


def day_number(day: date) -> int:
    return (day - _EPOCH).days


def day_of(number: int) -> date:
    return _EPOCH + timedelta(days=int(number))


def seconds_of(clock: time) -> int:
    return clock.hour * 3600 + clock.minute * 60 + clock.second


def clock_of(seconds: float) -> time:
    minutes, second = divmod(min(int(seconds), SECONDS_PER_DAY - 1), 60)
    return time(*divmod(minutes, 60), second)


@dataclass(frozen=True, eq=False)
class Calls:
    """Calls in order of time, which is in seconds since 1970 on the local clock."""

    user: Ints
    tower: Ints
    time: Ints

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, rows: slice | Bools | Ints) -> "Calls":
        return Calls(self.user[rows], self.tower[rows], self.time[rows])

    @property
    def day(self) -> Ints:
        return self.time // SECONDS_PER_DAY

    @property
    def second(self) -> Ints:
        return self.time % SECONDS_PER_DAY

    def on(self, days: Sequence[date], start: datetime.time, end: datetime.time) -> "Calls":
        """The calls of the given days, from `start` up to but not including `end`."""
        midnights = np.array([day_number(day) for day in days], dtype=np.int64) * SECONDS_PER_DAY
        first = np.searchsorted(self.time, midnights + seconds_of(start))
        last = np.searchsorted(self.time, midnights + seconds_of(end))
        return self[np.concatenate([np.arange(0), *map(np.arange, first, last)])]


@dataclass(frozen=True)
class StatedClock:
    """What the user said about the times in their files, which holds for later files too."""

    timezone: str | None = None
    times_in_utc: bool | None = None


@dataclass(frozen=True, eq=False)
class Dataset:
    """Towers and the calls made at them. Get one from `load` or `sample_city`."""

    name: str
    towers: Towers = field(repr=False)
    user_ids: tuple[str, ...] = field(repr=False)
    calls: Calls = field(repr=False)
    files: tuple[str, ...] = ()
    """The names of the files that it was read from."""
    clock: StatedClock = field(default_factory=StatedClock, repr=False)
    streets: "Streets | None" = field(default=None, repr=False)

    @classmethod
    def in_order(
        cls, name: str, towers: Towers, user_ids: Sequence[str], calls: Calls, files: Sequence[str] = ()
    ) -> "Dataset":
        """Sort ids and times, so that the order of a file's rows never changes a result."""
        tower_order, user_order = _sorting(towers.ids), _sorting(user_ids)
        if np.any(calls.time[1:] < calls.time[:-1]):
            calls = calls[np.argsort(calls.time)]
        return cls(
            name,
            Towers.at([towers.ids[i] for i in tower_order], towers.lat[tower_order], towers.lon[tower_order]),
            tuple(map(user_ids.__getitem__, user_order.tolist())),
            Calls(by_row(_ranks(user_order), calls.user), by_row(_ranks(tower_order), calls.tower), calls.time),
            tuple(files),
        )

    @property
    def has_calls(self) -> bool:
        """False only for `NO_CALLS` and its copies with streets."""
        return len(self.towers) > 0

    @cached_property
    def is_made_up(self) -> bool:
        return any_made_up(self.user_ids)

    @property
    def title(self) -> str:
        """The name for captions. It owns up to made-up people, whatever the data is called."""
        is_silent = self.is_made_up and not re.search("(?i)made.up.* people", self.name)
        return f"{self.name} (made-up people)" if is_silent else self.name

    def has_towers_of(self, other: "Dataset", ids: Collection[str]) -> bool:
        """A real tower is known by its id. Made-up ones are merely numbered, so they must stand in place too."""
        if self.is_made_up or other.is_made_up:
            return self.towers.agrees_with(other.towers, ids)
        return all(tower in self.towers.index for tower in ids)

    @property
    def scenery(self) -> Scenery | None:
        return self.streets.scenery if self.streets else None

    @cached_property
    def days(self) -> tuple[date, ...]:
        """The days with a call."""
        day = self.calls.day
        return tuple(map(day_of, day[np.flatnonzero(np.diff(day, prepend=day[:1] - 1))]))

    @cached_property
    def digest(self) -> str:
        """Different for different content. The name plays no part."""
        digest = hashlib.sha256(repr((self.towers.ids, self.user_ids)).encode())
        for column in (self.towers.lat, self.towers.lon, self.calls.user, self.calls.tower, self.calls.time):
            digest.update(np.ascontiguousarray(column).data)
        digest.update(self.streets.digest.encode() if self.streets else b"")
        return digest.hexdigest()


NO_CALLS = Dataset("Your lists", NO_TOWERS, (), Calls(*np.zeros((3, 0), np.int64)))
"""Stands for the data where an organizer has only their tasks and volunteers, and perhaps streets."""


def _sorting(ids: Sequence[str]) -> Ints:
    return np.array(sorted(range(len(ids)), key=ids.__getitem__), dtype=np.int64)


def _ranks(order: Ints) -> Ints:
    return np.argsort(order).astype(np.int32)


def clock_text(second: int | None) -> str:
    return "" if second is None else f"{clock_of(second):%H:%M}"
