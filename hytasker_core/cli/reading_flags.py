"""The flags that answer an import's questions and correct its assumptions."""

import argparse
from collections.abc import Sequence
from typing import Any

from hytasker_core.loading.choices import Choices, FileChoices
from hytasker_core.loading.movement.call_table import CALL_ROLES
from hytasker_core.loading.movement.tower_table import TOWER_ROLES
from hytasker_core.loading.roles import Role

_EITHER_OR = [
    ("day_first", ("--day-first", "03/04 is 3 April"), ("--month-first", "03/04 is 4 March")),
    ("times_in_utc", ("--times-in-utc", "times with no zone are UTC"), ("--times-local", "they are local")),
    ("lat_first", ("--lat-first", "latitude stands before longitude"), ("--lon-first", "it stands after")),
]
_FILES = [("--", "the calls", CALL_ROLES), ("--tower-", "the tower table", TOWER_ROLES)]


def add_reading_flags(parser: argparse.ArgumentParser, *, tower_table: bool) -> None:
    group = parser.add_argument_group("reading", "Where the import asks, or its report shows a wrong assumption.")
    group.add_argument("--timezone", metavar="ZONE", help="such as Africa/Abidjan (default: where the towers are)")
    for choice, *answers in _EITHER_OR:
        either = group.add_mutually_exclusive_group()
        for (flag, summary), value in zip(answers, (True, False), strict=True):
            either.add_argument(flag, dest=choice, action="store_const", const=value, help=summary)
    for prefix, whose, roles in _FILES if tower_table else _FILES[:1]:
        add_file_flags(group, prefix, whose, roles)


def add_file_flags(group: argparse._ActionsContainer, prefix: str, whose: str, roles: Sequence[Role]) -> None:
    summary = f"a column of {whose}, by name or number, or ROLE= for none; roles: {', '.join(roles)}"
    group.add_argument(f"{prefix}column", type=_role_and_column, action="append", metavar="ROLE=NAME", help=summary)
    group.add_argument(f"{prefix}encoding", metavar="NAME", help=f"of {whose}, such as cp1251")
    group.add_argument(f"{prefix}separator", metavar="SIGN", help=f"of {whose}, such as ';' or tab")
    group.add_argument(f"{prefix}header-line", type=int, metavar="N", help=f"of {whose}; 0 for no header")


def file_choices_from(arguments: argparse.Namespace, prefix: str) -> FileChoices:
    def given(name: str) -> Any:
        return getattr(arguments, (prefix + name).lstrip("-").replace("-", "_"), None)

    columns = dict(given("column") or [])
    return FileChoices(given("encoding"), given("separator"), given("header-line"), columns, bool(given("hidden-rows")))


def choices_from(arguments: argparse.Namespace) -> Choices:
    answers = (arguments.timezone, arguments.times_in_utc, arguments.day_first, arguments.lat_first)
    return Choices(file_choices_from(arguments, "--"), file_choices_from(arguments, "--tower-"), *answers)


def _role_and_column(text: str) -> tuple[str, str]:
    role, equals, column = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{text!r} is not ROLE=NAME, such as user=bikeid")
    return role.strip().lower(), column.strip()
