"""Find the columns that say when a call was made."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cache

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import shortened
from hytasker_core.ingest.choices import naming_columns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns, MissingColumnError, label_of
from hytasker_core.ingest.infer.clock_marks import Zones, find_zones, half_day_column, is_zone_name
from hytasker_core.ingest.infer.rival_times import best_of_times
from hytasker_core.ingest.roles import (
    CLOCK_PARTS,
    DATE_PARTS,
    Role,
    columns_called,
    columns_named,
    is_far_end,
    plays_no_role,
    roles_among,
    words_of,
)
from hytasker_core.ingest.values.numbers import number
from hytasker_core.ingest.values.text import Text, joined, sample
from hytasker_core.ingest.values.time_kinds import TimeKind, clocks_on_day, date_with_clock, time_kind

_BARE_CLOCK = re.compile(r"\d{1,6}([.,]\d+)?|\d\d?[-.]\d\d[-.]\d\d")
_SIX_DIGITS = re.compile(r"[0-2]\d([0-5]\d){2}")
_CALL_WORDS = {"call", "appel", "llamada", "chamada", "anruf", "visit", "passage"}
_ROWS_COMPARED = 50
_CLOCK_WORDS = {"time", "heure", "hour", "clock", "hora", "ora", "zeit", "uhrzeit"}


@dataclass(frozen=True)
class Moments:
    text: Text
    columns: Columns
    remark: str = ""
    warnings: tuple[Notice, ...] = ()
    zones: Zones | None = None

    @property
    def used(self) -> Columns:
        return self.columns + (self.zones.columns if self.zones else ())


def find_moments(table: Table, chosen: Mapping[Role, Columns], day: date | None = None) -> Moments:
    """One column of timestamps, or a date and a clock apart. Names rank the columns, and content must agree.

    Where the `day` is known, clock times alone will do.
    """
    moments = _times(table, chosen, day)
    return replace(moments, zones=find_zones(table, moments.columns, chosen))


def _times(table: Table, chosen: Mapping[Role, Columns], day: date | None) -> Moments:
    @cache
    def kind(columns: Columns) -> TimeKind | None:
        return time_kind(joined([table.columns[at] for at in columns], "-")) if columns else None

    named: list[Columns] = [
        (at,) for at in columns_named(table.header, Role.TIME) if not is_zone_name(table.header[at])
    ]
    options = [chosen[Role.TIME]] if Role.TIME in chosen else [*named, _parts(table, DATE_PARTS, 3), *_unnamed(table)]
    if len(options[0]) == 2:
        return _apart(table, options[0][:1], options[0][1:])
    dates = []
    for columns in options:
        if kind(columns) == TimeKind.MOMENT and not chosen.get(Role.CLOCK):
            if day is None:
                stamps = [other[0] for other in options if len(other) == 1 and kind(other) == TimeKind.MOMENT]
                best, doubts = best_of_times(table, stamps)
                return replace(_moments(table, table.columns[best], (best,)), warnings=doubts)
            rivals = [] if Role.TIME in chosen else [other for other in named if kind(other) == TimeKind.CLOCK]
            return _of_the_day(table, columns, rivals, day)
        if kind(columns) in (TimeKind.MOMENT, TimeKind.DATE):
            dates.append(columns)
            if clock := chosen.get(Role.CLOCK, _clock(table, columns, named, kind)):
                return _apart(table, columns, clock)
    if day and not dates and (clock := _lone_clock(table, chosen, named, kind)):
        text = clocks_on_day(joined([table.columns[at] for at in clock], ":"), day)
        return replace(_moments(table, text, clock), remark=f", with no date, so on {day}")
    clocks = [columns for columns in options if kind(columns) == TimeKind.CLOCK]
    raise _refusal(table, dates, clocks, options[0] if named or Role.TIME in chosen else ())


def _unnamed(table: Table) -> list[Columns]:
    """Phone numbers and ids can pass for counts of seconds, so a number must also lie within a few years."""
    free = [at for at in table.columns if not roles_among([name := table.header[at]]) and not plays_no_role(name)]
    numbers = {at: [number(value) for value in sample(table.columns[at], 50)] or [0] for at in free}
    written = [at for at in free if not np.median(numbers[at]) >= 0]
    counts = [at for at in free if at not in written and _are_recent_and_close(numbers[at])]
    return [(at,) for at in [*written, *sorted(counts, key=lambda at: -len(set(numbers[at])))]]


def _are_recent_and_close(numbers: list[float]) -> bool:
    low, high = np.quantile(numbers, [0.1, 0.9], method="nearest")
    return bool(high < 1.2 * low and not 2.1e9 < high < 1e10)


def _clock(table: Table, date: Columns, named: list[Columns], kind: Callable[[Columns], TimeKind | None]) -> Columns:
    """The time of day to go with a date: written as one, or bare numbers under a name that says so."""
    named = [columns for columns in named if columns != date]
    written = [columns for columns in [*named, *_unnamed(table)] if kind(columns) == TimeKind.CLOCK]
    bare = [
        (at,)
        for (at,) in named
        if _CLOCK_WORDS.intersection(words_of(table.header[at]))
        and any(_BARE_CLOCK.fullmatch(value) for value in sample(table.columns[at]))
    ]
    beside = table.columns.get(after := date[-1] + 1) if date else None
    if beside is not None and not table.header[after] and all(map(_SIX_DIGITS.fullmatch, sample(beside) or [""])):
        bare.append((after,))
    return next(filter(None, [*written, _parts(table, CLOCK_PARTS, 2), *bare]), ())


def _of_the_day(table: Table, stamps: Columns, clocks: list[Columns], day: date) -> Moments:
    """A form stamps each answer with when it was sent. When the call was made is then in a column of its own."""
    stamped = table.columns[stamps[0]]
    for (at,) in clocks:
        pairs = zip(stamped[:_ROWS_COMPARED].to_pylist(), table.columns[at][:_ROWS_COMPARED].to_pylist(), strict=True)
        if not is_far_end(table.header[at]) and not all(clock in str(stamp) for stamp, clock in pairs):
            used, other = ((at,), stamps) if _CALL_WORDS.intersection(words_of(table.header[at])) else (stamps, (at,))
            doubt = Issue(
                "several-time-columns",
                f"In {table.name}, {label_of(table, used)} was taken as the time of each call, and not "
                f"{label_of(table, other)}. If that is wrong, choose the other",
                naming_columns("calls", "time"),
                ".",
            )
            return replace(_moments(table, clocks_on_day(table.columns[used[0]], day), used), warnings=(doubt,))
    return _moments(table, clocks_on_day(stamped, day), stamps)


def _lone_clock(
    table: Table, chosen: Mapping[Role, Columns], named: list[Columns], kind: Callable[[Columns], TimeKind | None]
) -> Columns:
    stamps = (
        (at,)
        for (at,) in named
        if "timestamp" in words_of(table.header[at]) and all(map(_BARE_CLOCK.fullmatch, sample(table.columns[at])))
    )
    return chosen.get(Role.CLOCK) or chosen.get(Role.TIME) or _clock(table, (), named, kind) or next(stamps, ())


def _parts(table: Table, parts: tuple[tuple[str, ...], ...], least: int) -> Columns:
    found = columns_called(table.header, parts)
    return () if None in found[:least] else tuple(at for at in found if at is not None)


def _apart(table: Table, date: Columns, clock: Columns) -> Moments:
    dates, clocks = ([table.columns[at] for at in columns] for columns in (date, clock))
    return _moments(table, date_with_clock(joined(dates, "-"), joined(clocks, ":")), date + clock)


def _moments(table: Table, text: Text, columns: Columns) -> Moments:
    if (half := half_day_column(table, columns, text)) is not None:
        text, columns = joined([text, table.columns[half]], " "), (*columns, half)
    return Moments(text, columns)


def _refusal(table: Table, dates: list[Columns], clocks: list[Columns], likeliest: Columns) -> HyTaskerError:
    def shown(columns: Columns) -> str:
        example = next(iter(sample(table.columns[columns[0]])), "")
        return f"{label_of(table, columns)} holds {shortened(example)!r}"

    if dates:
        return MissingColumnError(
            f"{table.name} has dates but no clock times: {shown(dates[0])}. Export the time of day as well."
        )
    if clocks:
        return MissingColumnError(
            f"{table.name} has clock times but no dates: {shown(clocks[0])}. Export the date as well."
        )
    if likeliest:
        return MissingColumnError(
            Issue(
                "unreadable-times",
                f"{table.name} has no date and time that can be read: {shown(likeliest)}. "
                "Write times like 2024-03-04 09:15:00, or choose another column",
                naming_columns("calls", "time"),
                ".",
            )
        )
    return MissingColumnError(
        f"{table.name} has no column of dates and times. {table.layout} Calls need a user, a time and a place."
    )
