"""The table of the flags that say how a user's files are to be read.

They answer an import's questions and correct its assumptions. The commands make their parsers from this table, and the
library reads its `answers` argument by it. Either way, a flag becomes an `Option` for the importer.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from hytasker_core.base.issues import Option
from hytasker_core.cli.wording import SWITCHES, flag_for
from hytasker_core.services.datasets import CALL_ROLES, HEMISPHERES, SCALES, TOWER_ROLES, FileChoices
from hytasker_core.services.lists import ROSTER, TASK_LIST


@dataclass(frozen=True)
class SwitchFlag:
    """A flag that takes no value, and always gives the same option."""

    flag: str
    help: str
    option: Option


@dataclass(frozen=True)
class ValueFlag:
    """A flag that takes a value, which becomes the value of an `Option`."""

    name: str
    """The option's name."""
    metavar: str
    help: str
    parse: Callable[[str], object] = str
    """Turns the typed text into the option's value, or raises ValueError with the reason."""
    file: str = ""
    """The file that the option applies to: "calls", "towers", "task" or "roster". Empty if it applies to all."""

    @property
    def flag(self) -> str:
        return flag_for(self.name, self.file)

    def option_for(self, text: str) -> Option:
        return Option(self.name, self.parse(text), self.file)


ReadingFlag = SwitchFlag | ValueFlag

_SWITCH_HELP = {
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


def call_flags() -> list[ReadingFlag]:
    """The flags for reading calls whose towers are known already."""
    flags: list[ReadingFlag] = [ValueFlag("timezone", "ZONE", "such as Africa/Abidjan (default: where the towers are)")]
    for name, flag_by_value in SWITCHES.items():
        for value, flag in flag_by_value.items():
            flags.append(SwitchFlag(flag, _SWITCH_HELP[flag], Option(name, value)))
    hemispheres = "{" + ",".join(HEMISPHERES) + "}"
    return [
        *flags,
        ValueFlag("hemisphere", hemispheres, "the signs of coordinates that have none", _hemisphere),
        ValueFlag("nobody", "ID", "a user id that stands for no id", _repeatable_value),
        ValueFlag("somebody", "ID", "a user id that is real, however it looks", _repeatable_value),
        ValueFlag(
            "leave_out", "TEST", "rows that do not count, such as is_mock=true or 'accuracy>1000'", _repeatable_value
        ),
        ValueFlag("ignore", "COLUMN", "a column that changes nothing, however it looks", _repeatable_value),
        *_file_flags("calls", "the calls", CALL_ROLES),
    ]


def dataset_flags() -> list[ReadingFlag]:
    """The flags for reading calls together with a tower table."""
    return [*call_flags(), *_file_flags("towers", "the tower table", TOWER_ROLES)]


def list_flags() -> list[ReadingFlag]:
    """The flags for reading a task list and a roster."""
    flags: list[ReadingFlag] = []
    for kind, title in ((TASK_LIST, "the task file"), (ROSTER, "the roster")):
        flags += _file_flags(kind.file, title, kind.roles)
        option = Option("hidden_rows", True, kind.file)
        flags.append(SwitchFlag(flag_for(option.name, option.file), f"read the hidden rows of {title}", option))
    return flags


def file_choices(options: Iterable[Option], file: str) -> FileChoices:
    """Collect the options that apply to one kind of file, such as "task" or "roster"."""
    return FileChoices().with_options(option for option in options if option.file == file)


def _file_flags(file: str, title: str, roles: Sequence[str]) -> list[ValueFlag]:
    """The flags that each kind of file has. `roles` are what its columns can be for."""
    column_help = f"a column of {title}, by name or number, or ROLE= for none; roles: {', '.join(roles)}"
    unit_help = f"of {title}, if not in degrees: a projection such as EPSG:32618, or {', '.join(SCALES)}"
    return [
        ValueFlag("columns", "ROLE=NAME", column_help, _column_by_role, file),
        ValueFlag("worksheet", "NAME", f"of {title}, in a workbook; by name or number", file=file),
        ValueFlag("encoding", "NAME", f"of {title}, such as cp1251", file=file),
        ValueFlag("separator", "SIGN", f"of {title}, such as ';' or tab", file=file),
        ValueFlag("header_line", "N", f"of {title}; 0 for no header", _line_number, file),
        ValueFlag("coordinates_in", "UNIT", unit_help, file=file),
    ]


def _repeatable_value(text: str) -> tuple[str]:
    """Wrap a repeatable flag's value in a tuple. Repeated tuples accumulate, whereas other values are overwritten."""
    return (text,)


def _hemisphere(text: str) -> str:
    if text.upper() not in HEMISPHERES:
        raise ValueError(f"{text!r} is not one of {', '.join(HEMISPHERES)}")
    return text.upper()


def _line_number(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a whole number") from None


def _column_by_role(text: str) -> dict[str, str]:
    role, equals_sign, column = text.partition("=")
    if not equals_sign:
        raise ValueError(f"{text!r} is not ROLE=NAME, such as user=bikeid")
    return {role.strip().lower(): column.strip()}
