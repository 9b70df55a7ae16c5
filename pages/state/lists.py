"""An organizer's two lists, the tasks and the roster of volunteers, with the files that they were read from."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue
from hytasker_core.base.source import Source
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import NO_LISTS, ListedTask, UserLists, Volunteer
from hytasker_core.services.datasets import FileChoices, ImportReport
from hytasker_core.services.lists import read_roster, read_tasks

ListName: TypeAlias = Literal["tasks", "roster"]
"""Each is also the name of a field of `UserLists`."""
LIST_NAMES: tuple[ListName, ...] = ("tasks", "roster")


@dataclass(frozen=True)
class ListUpload:
    """The file of one list, how it is to be read, and either the report of reading it or why that failed."""

    source: Source
    choices: FileChoices
    report: ImportReport | None = None
    error: Issue | None = None


@dataclass
class Lists:
    """A task list and a roster, and who is pinned (must be recruited) or excluded (must get no work)."""

    user_lists: UserLists = NO_LISTS
    origins: dict[ListName, str] = field(default_factory=dict)
    """Where each list came from, in words, such as the name of its file."""
    uploads: dict[ListName, ListUpload] = field(default_factory=dict)
    picker_error: Issue | None = None
    """Why the last click or box on the map of tasks was refused. It is cleared once shown."""

    def copy(self) -> "Lists":
        """The same lists, which later changes to these leave alone."""
        return Lists(self.user_lists, dict(self.origins), dict(self.uploads))

    def count(self, name: ListName) -> int:
        """The number of entries in one list."""
        return len(getattr(self.user_lists, name))

    def read(self, name: ListName, source: Source, choices: FileChoices, dataset: Dataset) -> bool:
        """Read a list against a dataset's towers and people, and say whether that worked.

        A file that cannot be read leaves the list in use as it was.
        """
        try:
            if name == "tasks":
                tasks, report = read_tasks(source, dataset.towers, choices)
                self.use_tasks(tasks, source.name)
            else:
                roster, report = read_roster(source, dataset, choices, self.user_lists.tasks)
                self.use_roster(roster, source.name)
        except HyTaskerError as error:
            self.uploads[name] = ListUpload(source, choices, error=error.issue)
            return False
        self.uploads[name] = ListUpload(source, choices, report)
        return True

    def use_tasks(self, tasks: tuple[ListedTask, ...], origin: str) -> None:
        """Replace the task list."""
        self.user_lists = replace(self.user_lists, tasks=tasks)
        self._set_origin("tasks", origin)

    def use_roster(self, roster: tuple[Volunteer, ...], origin: str) -> None:
        """Replace the roster, and clear the pins."""
        self.user_lists = replace(self.user_lists, roster=roster, pinned=frozenset())
        self._set_origin("roster", origin)

    def clear(self, name: ListName) -> None:
        """Empty one list, and forget its file."""
        if name == "tasks":
            self.use_tasks((), origin="")
        else:
            self.use_roster((), origin="")

    def pin(self, people: Collection[str]) -> None:
        """Pin exactly these people. They are then no longer excluded."""
        excluded = self.user_lists.excluded - set(people)
        self.user_lists = replace(self.user_lists, pinned=frozenset(people), excluded=excluded)

    def exclude(self, people: Collection[str]) -> None:
        """Exclude exactly these people. They are then no longer pinned."""
        pinned = self.user_lists.pinned - set(people)
        self.user_lists = replace(self.user_lists, excluded=frozenset(people), pinned=pinned)

    def forget_pins_and_exclusions(self) -> None:
        """Let the planner decide who takes part."""
        self.user_lists = replace(self.user_lists, pinned=frozenset(), excluded=frozenset())

    def _set_origin(self, name: ListName, origin: str) -> None:
        self.origins[name] = origin
        self.uploads.pop(name, None)
