"""Find the columns that say when a call was made. Names rank the columns, and their cells must agree.

By its cells, a column's `TimeKind` is a DATE, a CLOCK (a time of day), or a MOMENT (both).
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np

from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import shortened
from hytasker_core.ingest.choices import ask_for_columns
from hytasker_core.ingest.errors import MissingColumnError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.rival_times import best_of_times
from hytasker_core.ingest.mapping.column_mapping import TimeFormat
from hytasker_core.ingest.mapping.columns import Columns, joined_cells, label_of, nearest_first, offered_for
from hytasker_core.ingest.mapping.time_text import time_text
from hytasker_core.ingest.values.numbers import parse_number
from hytasker_core.ingest.values.text import cells_at, sample_cells, sample_positions
from hytasker_core.ingest.values.time_kinds import TimeKind, rough_seconds, time_kind
from hytasker_core.ingest.values.time_words import is_am_or_pm
from hytasker_core.ingest.values.times import UNREADABLE
from hytasker_core.ingest.vocabulary.call_names import is_zone_name, says_call, says_clock
from hytasker_core.ingest.vocabulary.roles import (
    Role,
    columns_named,
    columns_of_parts,
    is_far_end,
    plays_no_role,
    roles_among,
    words_of,
)
from hytasker_core.ingest.vocabulary.word_lists import CLOCK_PARTS, DATE_PARTS
from hytasker_core.model.dataset import SECONDS_PER_DAY

_BARE_CLOCK = re.compile(r"\d{1,6}([.,]\d+)?|\d\d?[-.]\d\d[-.]\d\d")
"""A time of day with no colon, which only its column's name can tell from any other number."""
_HHMMSS = re.compile(r"[0-2]\d([0-5]\d){2}")
_CELLS_TO_JUDGE = 50
_CELLS_TO_JUDGE_AM_PM = 30
_PHONE_NUMBERS = (2.1e9, 1e10)
"""Numbers in this range are too late for seconds since 1970, and have as many digits as a phone number."""


@dataclass(frozen=True)
class TimeGuess:
    """A guess at how a table writes its times."""

    format: TimeFormat
    remark: str = ""
    """For the report, after the columns' label."""
    issues: tuple[Notice, ...] = ()


def find_times(table: Table, chosen: Mapping[Role, Columns], day: date | None = None) -> TimeGuess:
    """Find one column of timestamps, or a date and a clock apart, or raise `MissingColumnError`.

    `chosen` holds the columns that the user chose for some roles. Where the `day` is known, clock times alone will do.
    """
    if chosen.get(Role.TIME) == () and not day:
        advice = f"No column of {table.name} is chosen as the time, and each call needs one. Choose it"
        raise MissingColumnError(Issue("no-time-column", advice, ask_for_columns("calls", "time"), "."))
    table = offered_for(table, chosen, Role.TIME, Role.CLOCK)
    guess = _TimeSearch(table, chosen, day).best_guess()
    return replace(guess, format=replace(guess.format, am_pm_column=_am_pm_column(table, guess.format)))


class _TimeSearch:
    """The search through one table. A candidate is a column, or several that hold the parts of a date or a clock."""

    def __init__(self, table: Table, chosen: Mapping[Role, Columns], day: date | None) -> None:
        self._table = table
        self._chosen = chosen
        self._day = day
        self._kinds: dict[Columns, TimeKind | None] = {(): None}
        named = [column for column in columns_named(table.header, Role.TIME) if column in table.columns]
        self._named = [column for column in named if not is_zone_name(table.header[column])]

    def best_guess(self) -> TimeGuess:
        """Take the first candidate that holds timestamps, or dates for which there is a clock."""
        candidates = self._candidates()
        if len(candidates[0]) == 2:  # The user chose "date+clock".
            return TimeGuess(TimeFormat(time=candidates[0][:1], clock=candidates[0][1:]))
        dates = []
        for columns in candidates:
            kind = self._kind(columns)
            if kind == TimeKind.MOMENT and not self._chosen.get(Role.CLOCK):
                if self._day:
                    return self._timestamps_of_one_day(columns)
                return self._best_timestamps(candidates)
            if kind in (TimeKind.MOMENT, TimeKind.DATE):
                dates.append(columns)
                if clock := self._chosen.get(Role.CLOCK, self._clock_for(columns)):
                    return TimeGuess(TimeFormat(time=columns, clock=clock))
        if self._day and not dates:
            clock = self._clock_without_date()
            if clock:
                return TimeGuess(TimeFormat(clock=clock, day=self._day), remark=f", with no date, so on {self._day}")
        raise MissingColumnError(self._why_no_times(candidates, dates))

    def _candidates(self) -> list[Columns]:
        """The candidates, the likeliest first. The one for a date in parts is empty if there is no such date."""
        if Role.TIME in self._chosen:
            return [self._chosen[Role.TIME]]
        date_parts = _columns_in_parts(self._table, DATE_PARTS, needed=3)
        candidates = [*((column,) for column in self._named), date_parts, *((column,) for column in self._unnamed)]
        return [columns for columns in candidates if not columns or columns != self._chosen.get(Role.CLOCK)]

    def _kind(self, columns: Columns) -> TimeKind | None:
        if columns not in self._kinds:
            self._kinds[columns] = time_kind(joined_cells(self._table, columns, "-"))
        return self._kinds[columns]

    @cached_property
    def _unnamed(self) -> list[int]:
        """Columns whose names say nothing: first those of text, then the most varied that could count seconds."""
        of_text = []
        variety = {}
        for column, text in self._table.columns.items():
            name = self._table.header[column]
            if roles_among([name]) or plays_no_role(name):
                continue
            numbers = [parse_number(cell) for cell in sample_cells(text, _CELLS_TO_JUDGE)] or [0]
            median = np.median(numbers)
            if np.isnan(median) or median < 0:
                of_text.append(column)
            elif _span_a_few_years(numbers):
                variety[column] = len(set(numbers))
        return [*of_text, *sorted(variety, key=lambda column: -variety[column])]

    def _best_timestamps(self, candidates: Sequence[Columns]) -> TimeGuess:
        stamps = [columns[0] for columns in candidates if len(columns) == 1 and self._kind(columns) == TimeKind.MOMENT]
        best, issues = best_of_times(self._table, stamps)
        return TimeGuess(TimeFormat(time=(best,)), issues=issues)

    def _timestamps_of_one_day(self, stamps: Columns) -> TimeGuess:
        """Choose between timestamps and a separate clock column. A form's timestamp may only say when it was sent."""
        table = self._table
        clock = self._clock_unlike(stamps[0])
        if clock is None:
            return TimeGuess(TimeFormat(time=stamps, day=self._day))
        ranked = [stamps, (clock,)]
        if says_call(table.header[clock]):
            ranked.reverse()
        used, unused = ranked
        issue = Issue(
            "several-time-columns",
            f"In {table.name}, {label_of(table, used)} was taken as the time of each call, and not "
            f"{label_of(table, unused)}. If that is wrong, choose the other",
            ask_for_columns("calls", "time"),
            ".",
        )
        return TimeGuess(TimeFormat(time=used, day=self._day), issues=(issue,))

    def _clock_unlike(self, stamp_column: int) -> int | None:
        """A named column of clock times that differ from the timestamps. None if the user chose the time column."""
        if Role.TIME in self._chosen:
            return None
        stamps = self._table.columns[stamp_column][:_CELLS_TO_JUDGE].to_pylist()
        for column in self._named:
            if self._kind((column,)) == TimeKind.CLOCK and not is_far_end(self._table.header[column]):
                clocks = self._table.columns[column][:_CELLS_TO_JUDGE].to_pylist()
                if not all(clock in str(stamp) for stamp, clock in zip(stamps, clocks, strict=True)):
                    return column
        return None

    def _clock_for(self, date_columns: Columns) -> Columns:
        """The time of day to go with a date: written as one, in parts, or as bare numbers. Empty if there is none."""
        table = self._table
        named = [column for column in self._named if (column,) != date_columns]
        for column in (*named, *self._unnamed):
            if self._kind((column,)) == TimeKind.CLOCK:
                return (column,)
        if parts := _columns_in_parts(table, CLOCK_PARTS, needed=2):
            return parts
        for column in named:
            is_named_as_clock = says_clock(table.header[column])
            if is_named_as_clock and any(map(_BARE_CLOCK.fullmatch, sample_cells(table.columns[column]))):
                return (column,)
        if date_columns and _is_nameless_hhmmss(table, date_columns[-1] + 1):
            return (date_columns[-1] + 1,)
        return ()

    def _clock_without_date(self) -> Columns:
        if clock := self._chosen.get(Role.CLOCK) or self._chosen.get(Role.TIME) or self._clock_for(()):
            return clock
        for column in self._named:
            is_stamp = "timestamp" in words_of(self._table.header[column])
            if is_stamp and all(map(_BARE_CLOCK.fullmatch, sample_cells(self._table.columns[column]))):
                return (column,)
        return ()

    def _why_no_times(self, candidates: Sequence[Columns], dates: Sequence[Columns]) -> Notice:
        name = self._table.name
        if dates:
            return f"{name} has dates but no clock times: {self._example(dates[0])}. Export the time of day as well."
        if clocks := [columns for columns in candidates if self._kind(columns) == TimeKind.CLOCK]:
            return f"{name} has clock times but no dates: {self._example(clocks[0])}. Export the date as well."
        if candidates[0] and (self._named or Role.TIME in self._chosen):
            return Issue(
                "unreadable-times",
                f"{name} has no date and time that can be read: {self._example(candidates[0])}. "
                "Write times like 2024-03-04 09:15:00, or choose another column",
                ask_for_columns("calls", "time"),
                ".",
            )
        return f"{name} has no column of dates and times. {self._table.layout} Calls need a user, a time and a place."

    def _example(self, columns: Columns) -> str:
        cell = next(iter(sample_cells(self._table.columns[columns[0]])), "")
        return f"{label_of(self._table, columns)} holds {shortened(cell)!r}"


def _span_a_few_years(numbers: Sequence[float]) -> bool:
    """Whether numbers lie as close together as times do. Phone numbers and ids can pass for counts of seconds."""
    low, high = np.quantile(numbers, [0.1, 0.9], method="nearest")
    return bool(high < 1.2 * low and not _PHONE_NUMBERS[0] < high < _PHONE_NUMBERS[1])


def _is_nameless_hhmmss(table: Table, column: int) -> bool:
    if column not in table.columns or table.header[column]:
        return False
    cells = sample_cells(table.columns[column])
    return bool(cells) and all(map(_HHMMSS.fullmatch, cells))


def _columns_in_parts(table: Table, parts: Sequence[Sequence[str]], *, needed: int) -> Columns:
    """The columns of a date's or a clock's parts, or none unless the first `needed` parts are all there."""
    found = columns_of_parts(table.header, parts)
    if not all(column in table.columns for column in found[:needed]):
        return ()
    return tuple(column for column in found if column is not None and column in table.columns)


def _am_pm_column(table: Table, written: TimeFormat) -> int | None:
    """The nearest column of AM and PM. None with a 24-hour clock, where AM and PM name work shifts."""
    for column in nearest_first(set(table.columns) - set(written.columns), max(written.columns)):
        cells = sample_cells(table.columns[column], _CELLS_TO_JUDGE_AM_PM)
        if cells and all(map(is_am_or_pm, cells)):
            seconds = rough_seconds(cells_at(time_text(table, written), sample_positions(len(table))))
            hours = seconds[seconds != UNREADABLE] % SECONDS_PER_DAY // 3600
            if np.any(hours > 12):
                return None
            return column
    return None
