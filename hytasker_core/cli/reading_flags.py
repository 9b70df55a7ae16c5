"""The flags that answer an import's questions and correct its assumptions. Python takes them too, as `answers`."""

import argparse
from collections.abc import Sequence
from typing import Any

from hytasker_core.cli.wording import SWITCHES, flag_for
from hytasker_core.ingest.choices import Choices, FileChoices
from hytasker_core.ingest.infer.orientation import HEMISPHERES, SCALES
from hytasker_core.ingest.read.calls.call_table import CALL_ROLES
from hytasker_core.ingest.read.calls.tower_table import TOWER_ROLES
from hytasker_core.ingest.read.lists.roster_columns import ROSTER
from hytasker_core.ingest.read.lists.tasks import TASK_LIST
from hytasker_core.ingest.roles import Role

_HELP = {
    "--day-first": "03/04 is 3 April",
    "--month-first": "03/04 is 4 March",
    "--times-in-utc": "times with no zone are UTC",
    "--times-local": "they are local",
    "--lat-first": "latitude stands before longitude",
    "--lon-first": "it stands after",
    "--keep-repeats": "rows that repeat others count",
    "--drop-repeats": "they count once",
    "--join-ids": "users 7, 007 and 7.0 are one",
    "--ids-apart": "they are three",
}
_REPEATABLE = [
    ("nobody", "ID", "a user id that stands for no id"),
    ("somebody", "ID", "a user id that is real, however it looks"),
    ("leave_out", "TEST", "rows that do not count, such as is_mock=true or 'accuracy>1000'"),
    ("ignore", "COLUMN", "a column that changes nothing, however it looks"),
]
_FILES = [("--", "the calls", CALL_ROLES), ("--tower-", "the tower table", TOWER_ROLES)]


def add_reading_flags(parser: argparse.ArgumentParser, *, tower_table: bool) -> None:
    group = parser.add_argument_group("reading", "Where the import asks, or its report shows a wrong assumption.")
    group.add_argument("--timezone", metavar="ZONE", help="such as Africa/Abidjan (default: where the towers are)")
    for choice, flags in SWITCHES.items():
        either = group.add_mutually_exclusive_group()
        for value in (True, False):
            either.add_argument(flags[value], dest=choice, action="store_const", const=value, help=_HELP[flags[value]])
    summary = "the signs of coordinates that have none"
    group.add_argument("--hemisphere", type=str.upper, choices=HEMISPHERES, help=summary)
    for choice, metavar, summary in _REPEATABLE:
        group.add_argument(f"--{choice.replace('_', '-')}", action="append", default=[], metavar=metavar, help=summary)
    for prefix, whose, roles in _FILES if tower_table else _FILES[:1]:
        _add_file_flags(group, prefix, whose, roles)


def add_list_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading your lists", "Where a report shows a wrong assumption.")
    for kind, whose in ((TASK_LIST, "the task file"), (ROSTER, "the roster")):
        _add_file_flags(group, flag_for("", kind.file), whose, kind.roles)
        group.add_argument(
            flag_for("hidden_rows", kind.file), action="store_true", help=f"read the hidden rows of {whose}"
        )


def _add_file_flags(group: argparse._ActionsContainer, prefix: str, whose: str, roles: Sequence[Role]) -> None:
    summary = f"a column of {whose}, by name or number, or ROLE= for none; roles: {', '.join(roles)}"
    group.add_argument(f"{prefix}column", type=_role_and_column, action="append", metavar="ROLE=NAME", help=summary)
    group.add_argument(f"{prefix}encoding", metavar="NAME", help=f"of {whose}, such as cp1251")
    group.add_argument(f"{prefix}separator", metavar="SIGN", help=f"of {whose}, such as ';' or tab")
    group.add_argument(f"{prefix}header-line", type=int, metavar="N", help=f"of {whose}; 0 for no header")
    summary = f"of {whose}, if not in degrees: a projection such as EPSG:32618, or {', '.join(SCALES)}"
    group.add_argument(f"{prefix}coordinates-in", metavar="UNIT", help=summary)


def _file_choices_from(arguments: argparse.Namespace, prefix: str) -> FileChoices:
    def given(name: str) -> Any:
        return getattr(arguments, (prefix + name).lstrip("-").replace("-", "_"), None)

    columns = dict(given("column") or [])
    layout = (given("encoding"), given("separator"), given("header-line"))
    return FileChoices(*layout, columns, bool(given("hidden-rows")), given("coordinates-in"))


def list_choices_from(arguments: argparse.Namespace) -> tuple[FileChoices, FileChoices]:
    return _file_choices_from(arguments, "--task-"), _file_choices_from(arguments, "--roster-")


def choices_from(arguments: argparse.Namespace) -> Choices:
    answers = {name: getattr(arguments, name) for name in ("timezone", "hemisphere", *SWITCHES)}
    answers |= {name: tuple(getattr(arguments, name)) for name, _, _ in _REPEATABLE}
    return Choices(_file_choices_from(arguments, "--"), _file_choices_from(arguments, "--tower-"), **answers)


def _role_and_column(text: str) -> tuple[str, str]:
    role, equals, column = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not ROLE=NAME, such as user=bikeid")
    return role.strip().lower(), column.strip()
