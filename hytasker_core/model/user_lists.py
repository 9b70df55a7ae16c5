"""An organizer's own tasks and volunteers, in place of random draws."""

from dataclasses import dataclass
from datetime import time
from enum import StrEnum
from functools import cached_property
from typing import TypeAlias

from hytasker_core.geo.places import Places
from hytasker_core.geo.travel import Mode

MOST_TASKS = 2_000
MOST_WORKERS = 5_000
MOST_TASKS_PER_WORKER = 100
MOST_ON_A_SHORT_ROUTE = 8
"""The paper's rule and the proofs of HyTasker+ try every set of tasks, which only works for few."""
MOST_MONEY = 100_000_000
MOST_SEED = 999_999_999
MOST_WORTH = 1_000_000
MOST_MINUTES = 600
MOST_KM = 1_000

Spot: TypeAlias = tuple[float, float]
"""Latitude and longitude."""


class Kind(StrEnum):
    OPPORTUNISTIC = "opportunistic"
    PARTICIPATORY = "participatory"


@dataclass(frozen=True)
class Terms:
    """What sets a task apart, besides its place. None is as usual."""

    worth: float | None = None
    minutes: float | None = None
    opens: time | None = None
    closes: time | None = None
    """The latest time to begin it."""

    @property
    def has_hours(self) -> bool:
        return self.opens is not None or self.closes is not None


@dataclass(frozen=True)
class Limits:
    """How far, when and how a volunteer will go. None is as usual."""

    max_km: float | None = None
    free_from: time | None = None
    free_until: time | None = None
    max_hours: float | None = None
    travel: Mode | None = None

    @property
    def has_hours(self) -> bool:
        return (self.free_from, self.free_until, self.max_hours) != (None, None, None)


USUAL_TERMS, NO_LIMITS = Terms(), Limits()


@dataclass(frozen=True)
class ListedTask:
    """One task. A row with a count of three gives three of these."""

    tower: str | None
    """Where a recruit's call does it. None in a campaign with no calls."""
    name: str = ""
    spot: Spot | None = None
    """None at the tower itself."""
    terms: Terms = USUAL_TERMS
    moved_km: float = 0.0
    """In campaign files up to format 3, which put every task at its tower: how far it was moved there."""


@dataclass(frozen=True)
class Volunteer:
    """One person on the roster. What is left as None is drawn, or taken from the settings or history.

    With no calls, a recruit's start and end are their daily way, and their rate is the chance that they sense on it.
    """

    user: str
    kind: Kind | None = None
    task_limit: int | None = None
    acceptance_rate: float | None = None
    start_tower: str | None = None
    reward: float | None = None
    name: str = ""
    start: Spot | None = None
    """None at the start tower itself."""
    end: Spot | None = None
    returns: bool = False
    """Whether their route ends where it began."""
    limits: Limits = NO_LIMITS


@dataclass(frozen=True)
class UserLists:
    """Empty tasks or an empty roster are drawn at random."""

    tasks: tuple[ListedTask, ...] = ()
    roster: tuple[Volunteer, ...] = ()
    pinned: frozenset[str] = frozenset()
    """People who must be recruited."""
    excluded: frozenset[str] = frozenset()
    """People who must get no work."""

    @cached_property
    def names(self) -> dict[str, str]:
        """By id, for those who have one."""
        return {person.user: person.name for person in self.roster if person.name}

    def label(self, user: str) -> str:
        return f"{user} ({self.names[user]})" if user in self.names else user

    @property
    def named_towers(self) -> set[str]:
        towers = [*(task.tower for task in self.tasks), *(person.start_tower for person in self.roster)]
        return {tower for tower in towers if tower is not None}

    @cached_property
    def spots(self) -> dict[Spot, str]:
        """Each position that the lists give, with a name for messages."""
        named = [(task.spot, task.name or f"t{number}") for number, task in enumerate(self.tasks, 1)]
        for person in self.roster:
            named += [(person.start, f"the start of {person.user}"), (person.end, f"the end of {person.user}")]
        spots: dict[Spot, str] = {}
        for spot, name in named:
            if spot:
                spots.setdefault(spot, name)
        return spots

    @cached_property
    def places(self) -> Places:
        return Places.at(self.spots.values(), [lat for lat, _ in self.spots], [lon for _, lon in self.spots])

    @property
    def clocks(self) -> list[time]:
        """Every time of day that the lists name."""
        pairs = [(task.terms.opens, task.terms.closes) for task in self.tasks]
        pairs += [(person.limits.free_from, person.limits.free_until) for person in self.roster]
        return [clock for pair in pairs for clock in pair if clock is not None]


NO_LISTS = UserLists()
