"""The flags for an organizer's own tasks and people."""

import argparse
import sys

from hytasker_core.base.source import Source
from hytasker_core.cli.reading_flags import add_list_flags, list_choices_from
from hytasker_core.cli.wording import with_flags
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.read.lists.user_lists import read_user_lists
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import UserLists


def add_own_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("your own inputs", "Without them, tasks and workers are drawn from the seed.")
    group.add_argument("--task-file", metavar="FILE", help="tasks, by coordinates or tower id")
    group.add_argument("--roster", metavar="FILE", help="who is available")
    add_ids_flag(group, "--pin", "people who must be recruited")
    add_ids_flag(group, "--exclude", "people who get no work, such as those who declined")
    add_list_flags(parser)


def add_ids_flag(parser: argparse._ActionsContainer, flag: str, summary: str) -> None:
    parser.add_argument(flag, nargs="+", action="extend", default=[], metavar="ID", help=summary)


def own_inputs_from(arguments: argparse.Namespace, dataset: Dataset) -> UserLists:
    tasks, roster = (Source.from_path(path) if path else None for path in (arguments.task_file, arguments.roster))
    choices = list_choices_from(arguments)
    return read_user_lists(dataset, (tasks, roster), choices, arguments.pin, arguments.exclude, print_report)


def print_report(report: ImportReport) -> None:
    print(report.text(with_flags), end="\n\n", file=sys.stderr)
