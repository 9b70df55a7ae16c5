"""An organizer's task list and roster together, with whom they pin and exclude."""

from collections.abc import Callable, Iterable

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.base.text import listed
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.read.lists.roster import read_roster
from hytasker_core.ingest.read.lists.tasks import read_tasks
from hytasker_core.ingest.values.ids import respelled
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import ListedTask, UserLists, Volunteer


def read_user_lists(
    dataset: Dataset,
    sources: tuple[Source | None, Source | None],
    choices: tuple[FileChoices, FileChoices],
    pin: Iterable[str],
    exclude: Iterable[str],
    tell: Callable[[ImportReport], None],
) -> UserLists:
    """The pairs are of the task list and the roster."""
    tasks: tuple[ListedTask, ...] = ()
    roster: tuple[Volunteer, ...] = ()
    if sources[0]:
        tasks, report = read_tasks(sources[0], dataset.towers, choices[0])
        tell(report)
    if sources[1]:
        roster, report = read_roster(sources[1], dataset, choices[1], tasks)
        tell(report)
    people = list(dict.fromkeys([*dataset.user_ids, *(person.user for person in roster)]))
    pinned, excluded = (frozenset(respelled(ids, people)) for ids in (pin, exclude))
    if unknown := sorted(excluded - set(people)):
        raise HyTaskerError(f"Cannot exclude {listed(unknown)}: not in the calls or on the roster. Check the spelling.")
    return UserLists(tasks, roster, pinned, excluded)
