"""An organizer's own tasks and volunteers, in place of random draws."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

MOST_TASKS = 2_000
MOST_WORKERS = 5_000
MOST_TASKS_PER_WORKER = 8
MOST_MONEY = 100_000_000
MOST_SEED = 999_999_999


class Kind(StrEnum):
    OPPORTUNISTIC = "opportunistic"
    PARTICIPATORY = "participatory"


@dataclass(frozen=True)
class OwnTask:
    """One task. A row with a count of three gives three of these."""

    tower: str
    name: str = ""
    km_to_tower: float = 0.0
    """How far the given coordinates lie from the tower."""


@dataclass(frozen=True)
class Volunteer:
    """One person on the roster. What is left as None is drawn, or taken from the settings or history."""

    user: str
    kind: Kind | None = None
    task_limit: int | None = None
    acceptance_rate: float | None = None
    start_tower: str | None = None
    reward: float | None = None
    name: str = ""


@dataclass(frozen=True)
class OwnInputs:
    """Empty tasks or an empty roster are drawn at random."""

    tasks: tuple[OwnTask, ...] = ()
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
        starts = (person.start_tower for person in self.roster)
        return {task.tower for task in self.tasks} | {tower for tower in starts if tower is not None}


ALL_DRAWN = OwnInputs()
