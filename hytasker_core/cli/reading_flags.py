"""Add the file-reading flags to a command's parser, and turn their values into the importer's choices."""

import argparse
from collections.abc import Iterable
from functools import partial

from hytasker_core.base.issues import Option
from hytasker_core.cli.reading_options import (
    ReadingFlag,
    SwitchFlag,
    ValueFlag,
    call_flags,
    dataset_flags,
    file_choices,
    list_flags,
)
from hytasker_core.cli.wording import SWITCHES
from hytasker_core.services.datasets import Choices, FileChoices


def add_reading_flags(parser: argparse.ArgumentParser, *, tower_table: bool) -> None:
    """Add the flags for reading calls, and with `tower_table` also those for the table of towers."""
    group = parser.add_argument_group("reading", "Where the import asks, or its report shows a wrong assumption.")
    if tower_table:
        _add_flags(group, dataset_flags(), "reading_options")
    else:
        _add_flags(group, call_flags(), "reading_options")


def add_list_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags for reading a task list and a roster."""
    group = parser.add_argument_group("reading your lists", "Where a report shows a wrong assumption.")
    _add_flags(group, list_flags(), "list_options")


def choices_from(arguments: argparse.Namespace) -> Choices:
    """How the user wants the calls and the tower table read."""
    return Choices().with_options(arguments.reading_options or ())


def list_choices_from(arguments: argparse.Namespace, file: str) -> FileChoices:
    """How the user wants one list read. `file` is "task" or "roster"."""
    return file_choices(arguments.list_options or (), file)


def _add_flags(group: argparse._ArgumentGroup, flags: Iterable[ReadingFlag], dest: str) -> None:
    """Have each flag append its option to the one list `dest`. Opposite switches are mutually exclusive."""
    switch_groups: dict[str, argparse._ActionsContainer] = {}
    for flag in flags:
        if isinstance(flag, SwitchFlag):
            name = flag.option.name
            if name in SWITCHES and name not in switch_groups:
                switch_groups[name] = group.add_mutually_exclusive_group()
            container = switch_groups.get(name, group)
            container.add_argument(flag.flag, dest=dest, action="append_const", const=flag.option, help=flag.help)
        else:
            parse = partial(_parse_value, flag)
            group.add_argument(flag.flag, dest=dest, action="append", type=parse, metavar=flag.metavar, help=flag.help)


def _parse_value(flag: ValueFlag, text: str) -> Option:
    try:
        return flag.option_for(text)
    except ValueError as error:  # Argparse shows the reason only for its own kind of error.
        raise argparse.ArgumentTypeError(str(error)) from None
