"""The flags for an organizer's own tasks and people."""

import argparse
import sys

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import listed
from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import OwnInputs, OwnTask, Volunteer
from hytasker_core.cli.reading_flags import add_file_flags, file_choices_from
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.lists.roster import read_roster
from hytasker_core.loading.lists.roster_columns import ROSTER
from hytasker_core.loading.lists.tasks import TASK_LIST, read_tasks
from hytasker_core.loading.values.ids import respelled


def add_own_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("your own inputs", "Without them, tasks and workers are drawn from the seed.")
    group.add_argument("--task-file", metavar="FILE", help="tasks, by coordinates or tower id")
    group.add_argument("--roster", metavar="FILE", help="who is available")
    add_ids_flag(group, "--pin", "people who must be recruited")
    add_ids_flag(group, "--exclude", "people who get no work, such as those who declined")
    group = parser.add_argument_group("reading your lists", "Where a report shows a wrong assumption.")
    for kind, whose in ((TASK_LIST, "the task file"), (ROSTER, "the roster")):
        add_file_flags(group, kind.prefix, whose, kind.roles)
        group.add_argument(f"{kind.prefix}hidden-rows", action="store_true", help=f"read the hidden rows of {whose}")


def add_ids_flag(parser: argparse._ActionsContainer, flag: str, summary: str) -> None:
    parser.add_argument(flag, nargs="+", action="extend", default=[], metavar="ID", help=summary)


def own_inputs_from(arguments: argparse.Namespace, dataset: Dataset) -> OwnInputs:
    tasks: tuple[OwnTask, ...] = ()
    roster: tuple[Volunteer, ...] = ()
    if arguments.task_file:
        choices = file_choices_from(arguments, TASK_LIST.prefix)
        tasks, report = read_tasks(Source.from_path(arguments.task_file), dataset.towers, choices)
        print(report, end="\n\n", file=sys.stderr)
    if arguments.roster:
        choices = file_choices_from(arguments, ROSTER.prefix)
        roster, report = read_roster(Source.from_path(arguments.roster), dataset, choices, tasks)
        print(report, end="\n\n", file=sys.stderr)
    people = list(dict.fromkeys([*dataset.user_ids, *(person.user for person in roster)]))
    pinned, excluded = (frozenset(respelled(ids, people)) for ids in (arguments.pin, arguments.exclude))
    if unknown := sorted(excluded - set(people)):
        raise HyTaskerError(f"Cannot exclude {listed(unknown)}: not in the calls or on the roster. Check the spelling.")
    return OwnInputs(tasks, roster, pinned, excluded)
