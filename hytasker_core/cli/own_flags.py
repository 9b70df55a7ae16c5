"""The flags for an organizer's own tasks and people."""

import argparse
import sys

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import listed
from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import OwnInputs, OwnTask, Volunteer
from hytasker_core.loading.own_tasks import read_tasks
from hytasker_core.loading.roster import read_roster
from hytasker_core.loading.source import Source


def add_own_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("your own inputs", "Without them, tasks and workers are drawn from the seed.")
    group.add_argument("--task-file", metavar="FILE", help="tasks, by tower id or coordinates")
    group.add_argument("--roster", metavar="FILE", help="who is available")
    add_ids_flag(group, "--pin", "people who must be recruited")
    add_ids_flag(group, "--exclude", "people who get no work, such as those who declined")


def add_ids_flag(parser: argparse._ActionsContainer, flag: str, summary: str) -> None:
    parser.add_argument(flag, nargs="+", action="extend", default=[], metavar="ID", help=summary)


def own_inputs_from(arguments: argparse.Namespace, dataset: Dataset) -> OwnInputs:
    tasks: tuple[OwnTask, ...] = ()
    roster: tuple[Volunteer, ...] = ()
    if arguments.task_file:
        tasks, report = read_tasks(Source.from_path(arguments.task_file), dataset.towers)
        print(report, end="\n\n", file=sys.stderr)
    if arguments.roster:
        roster, report = read_roster(Source.from_path(arguments.roster), dataset)
        print(report, end="\n\n", file=sys.stderr)
    if unknown := sorted(set(arguments.exclude) - {*dataset.user_ids, *(person.user for person in roster)}):
        raise HyTaskerError(f"Cannot exclude {listed(unknown)}: not in the calls or on the roster. Check the spelling.")
    return OwnInputs(tasks, roster, frozenset(arguments.pin), frozenset(arguments.exclude))
