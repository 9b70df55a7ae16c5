"""A campaign's tasks. A *site* is a group of tasks that are alike in place and terms, and the methods work on sites."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.model.dataset import SECONDS_PER_DAY, seconds_of
from hytasker_core.model.user_lists import USUAL_TERMS, Terms

NO_TOWER = -1
USUAL_PREFIX = "t"


def task_ids(prefix: str, tasks: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{number}" for number in range(1, tasks + 1))


def free_prefix(names: Sequence[str]) -> str:
    """The letters for task ids, chosen so that no task's id is the organizer's name for another task."""
    lowered = [name.casefold() for name in names]

    def is_free(prefix: str) -> bool:
        task_with_id = {task_id: task for task, task_id in enumerate(task_ids(prefix, len(names)))}
        return all(task_with_id.get(name, task) == task for task, name in enumerate(lowered))

    choices = chain([USUAL_PREFIX], ("s" * length for length in count(1)))
    return next(filter(is_free, choices))


@dataclass(frozen=True, eq=False)
class Tasks:
    place: Ints
    """Where a worker is sent to do it."""
    tower: Ints
    """Where a recruit's call does it, or NO_TOWER."""
    names: tuple[str, ...]
    terms: tuple[Terms, ...]
    prefix: str = USUAL_PREFIX
    """Of the ids, which count from 1."""

    @classmethod
    def at_towers(cls, towers: Ints, names: tuple[str, ...]) -> "Tasks":
        return cls(towers, towers, names, (USUAL_TERMS,) * len(names))

    def __len__(self) -> int:
        return len(self.tower)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return task_ids(self.prefix, len(self))

    def label(self, task: int) -> str:
        return f"{self.ids[task]} {self.names[task]}".strip()

    @cached_property
    def has_worth(self) -> bool:
        return any(terms.worth is not None for terms in self.terms)

    @cached_property
    def has_hours(self) -> bool:
        return any(terms.has_hours for terms in self.terms)

    @cached_property
    def has_own_times(self) -> bool:
        return self.has_hours or any(terms.minutes is not None for terms in self.terms)

    @cached_property
    def worth(self) -> Floats:
        return np.array([1 if terms.worth is None else terms.worth for terms in self.terms], dtype=float)

    @cached_property
    def weight(self) -> Floats:
        """Worth on the scale of tasks: 1 on average."""
        return self.worth / (self.worth.mean() or 1)

    @cached_property
    def hours(self) -> Ints:
        """The first (row 0) and last (row 1) second at which each may begin."""
        first = [0 if terms.opens is None else seconds_of(terms.opens) for terms in self.terms]
        last = [SECONDS_PER_DAY if terms.closes is None else seconds_of(terms.closes) for terms in self.terms]
        return np.array([first, last])

    @cached_property
    def site(self) -> Ints:
        """Sites are in the order of their places."""
        kinds: dict[tuple[Terms, int], int] = {}
        kind = [kinds.setdefault(pair, len(kinds)) for pair in zip(self.terms, self.tower.tolist(), strict=True)]
        return np.unique(self.place.astype(np.int64) * len(kinds) + kind, return_inverse=True)[1]

    @cached_property
    def first_at_site(self) -> Ints:
        return np.unique(self.site, return_index=True)[1]

    @cached_property
    def site_places(self) -> Ints:
        """Several sites may share a place, or a tower."""
        return self.place[self.first_at_site]

    @cached_property
    def site_towers(self) -> Ints:
        return self.tower[self.first_at_site]

    @cached_property
    def per_site(self) -> Ints:
        return np.bincount(self.site)

    @cached_property
    def site_weight(self) -> Floats:
        """Of each of its tasks."""
        return self.weight[self.first_at_site]
