"""What a user can say about their files, to correct what the importer would guess.

A role is what a column is for, such as "user" or "lat". A `Remedy` is a set of options that settles an issue: each
option names a field of `Choices`, or of the `FileChoices` for one kind of file.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import TypeVar

from hytasker_core.base.issues import Option, Remedy
from hytasker_core.model.dataset import StatedClock

FILE_NAME = "(file name)"
"""Chosen in place of a user column where each file holds one user."""
FOLDER_NAME = "(folder name)"
"""Chosen in place of a user column where each folder holds one user."""
COLUMN_JOINER = "+"
"""Separates the names of columns that together fill one role, as in "date+hour"."""


@dataclass(frozen=True)
class FileChoices:
    """How one kind of file is written. A field that is not set is inferred from the file."""

    encoding: str | None = None
    separator: str | None = None
    header_line: int | None = None
    """Counted from 1; 0 for a file with no header."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """From a role to a column's name, or its number from 1. An empty name says that no column has the role."""
    hidden_rows: bool = False
    """Whether the rows that a workbook hides are read. Only for a task list or a roster."""
    coordinates_in: str | None = None
    """A projection such as EPSG:32618, or a scale such as E7, which is degrees times ten million."""
    worksheet: str | None = None
    """The one sheet of a workbook to read, by its name or its number from 1."""

    def with_options(self, options: Iterable[Option]) -> "FileChoices":
        """These choices, changed by the options of an answer."""
        return reduce(_with_option, options, self)


NO_FILE_CHOICES = FileChoices()


@dataclass(frozen=True)
class Choices:
    """Corrections to what an import of calls and towers would assume. None lets the importer decide."""

    calls: FileChoices = field(default_factory=FileChoices)
    towers: FileChoices = field(default_factory=FileChoices)
    timezone: str | None = None
    """The town's time zone, such as Africa/Abidjan or UTC+1."""
    times_in_utc: bool | None = None
    """Whether times that name no zone are UTC rather than local."""
    day_first: bool | None = None
    """Whether a date such as 03/04/2024 gives the day before the month."""
    lat_first: bool | None = None
    """Whether the first of the two coordinate columns is the latitude."""
    hemisphere: str | None = None
    """NE, NW, SE or SW: the signs of coordinates that have none."""
    keep_repeats: bool | None = None
    """Whether duplicate rows are kept. With None, only duplicates that come in bulk are dropped."""
    join_ids: bool | None = None
    """Whether user ids such as 7, 007 and 7.0 are one."""
    nobody: tuple[str, ...] = ()
    """User ids that are placeholders for an unknown user."""
    somebody: tuple[str, ...] = ()
    """User ids that are real, however they look."""
    leave_out: tuple[str, ...] = ()
    """Tests such as is_mock=true or accuracy>1000. Rows that match any are dropped."""
    ignore: tuple[str, ...] = ()
    """Unused columns that the importer should not ask about."""

    def with_options(self, options: Iterable[Option]) -> "Choices":
        """These choices, changed by the options of an answer."""
        choices = self
        for option in options:
            if option.file:
                file_choices = getattr(choices, option.file).with_options([option])
                choices = replace(choices, **{option.file: file_choices})
            else:
                choices = _with_option(choices, option)
        return choices

    def with_stated_clock(self, clock: StatedClock) -> "Choices":
        """These choices, with any unset time setting taken from the `clock` of an earlier import."""
        times_in_utc = self.times_in_utc
        if times_in_utc is None:
            times_in_utc = clock.times_in_utc
        return replace(self, timezone=self.timezone or clock.timezone, times_in_utc=times_in_utc)


NO_CHOICES = Choices()
_Choices = TypeVar("_Choices", Choices, FileChoices)


def _with_option(choices: _Choices, option: Option) -> _Choices:
    """Set the field that an option names. A tuple is appended to the field, and a mapping is merged into it."""
    value = option.value
    if isinstance(value, Mapping):
        value = {**getattr(choices, option.name), **value}
    elif isinstance(value, tuple):
        value = getattr(choices, option.name) + value
    return replace(choices, **{option.name: value})


def offer_columns(label: str, /, **columns: str) -> Remedy:
    """A remedy that gives roles to these columns of the calls. It is offered to the user as `label`."""
    return Remedy.for_file("calls", label, columns=columns)


def ask_for_columns(file: str, *roles: str) -> Remedy:
    """A remedy that asks the user to name the columns for these roles, in one kind of file."""
    return Remedy.for_file(file, columns=dict.fromkeys(roles))
