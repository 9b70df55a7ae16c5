"""The flags for an organizer's own tasks and people."""

import argparse
import sys

from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import OwnInputs
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.lists.own_inputs import read_own_inputs
from hytasker_core.loading.reading_flags import add_list_flags, list_choices_from
from hytasker_core.loading.rows.report import ImportReport


def add_own_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("your own inputs", "Without them, tasks and workers are drawn from the seed.")
    group.add_argument("--task-file", metavar="FILE", help="tasks, by coordinates or tower id")
    group.add_argument("--roster", metavar="FILE", help="who is available")
    add_ids_flag(group, "--pin", "people who must be recruited")
    add_ids_flag(group, "--exclude", "people who get no work, such as those who declined")
    add_list_flags(parser)


def add_ids_flag(parser: argparse._ActionsContainer, flag: str, summary: str) -> None:
    parser.add_argument(flag, nargs="+", action="extend", default=[], metavar="ID", help=summary)


def own_inputs_from(arguments: argparse.Namespace, dataset: Dataset) -> OwnInputs:
    tasks, roster = (Source.from_path(path) if path else None for path in (arguments.task_file, arguments.roster))
    choices = list_choices_from(arguments)
    return read_own_inputs(dataset, (tasks, roster), choices, arguments.pin, arguments.exclude, print_report)


def print_report(report: ImportReport) -> None:
    print(report, end="\n\n", file=sys.stderr)
