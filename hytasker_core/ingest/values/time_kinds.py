"""Tell columns of dates, of clock times and of whole timestamps apart, and put a date and a clock time together."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from enum import Enum, auto

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.values.dates import Order, parse_written_date
from hytasker_core.ingest.values.numbers import parse_number
from hytasker_core.ingest.values.text import (
    TextColumn,
    join_cells,
    map_cells,
    sample_cells,
    text_column,
    unique_with_codes,
)
from hytasker_core.ingest.values.time_words import normalise_time, normalise_times
from hytasker_core.ingest.values.times import UNREADABLE, TimeHints, Times, read_times
from hytasker_core.model.dataset import SECONDS_PER_DAY

_STARTS_WITH_CLOCK = re.compile(r"(?i)\d\d?( ?[:h] ?\d\d?|h$| ?[ap]\.?m).{0,40}")  # 9:15, 9h or 9 pm
_CLOCK_WITHOUT_DATE = re.compile(
    r"(?i)\d\d?( ?[:h] ?\d\d?([:.,m]\d+)*s?| ?h|(?= ?[ap]\.?m))"  # 9:15:00, 9h, or the 9 of 9 pm
    r" ?([a-z. ]*)([-+][\d:]+)?"  # pm, UTC or +01:00
)
_DATE_BEFORE_CLOCK = re.compile(r"^(?:\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4})[ T](?=\d\d?:)")
_MIDNIGHT = re.compile(r"(?i)[ T](00?:00(:00(\.0+)?)?(Z|\+00:?00)?|12:00(:00)? ?AM)$")  # " 00:00:00" or " 12:00 AM"
_DAY_ZERO = re.compile(r"^(1899-12-3[01]|1900-01-0[01]|1904-01-01|1970-01-01|(30/12|12/30)/1899)[ T]")
"""The dates that spreadsheets and databases put before a time that has none."""
_WHOLE_DAY_NUMBER = re.compile(r"[3-6][0-9]{4}([.,]0*)?")  # A spreadsheet's date, such as 45355
_HOUR_DOT_MINUTE_OR_NO_DIGITS = re.compile(r"\d\d?[.,][0-5]\d|\D*")  # 9.15
_SIX_OR_NO_DIGITS = re.compile(r"\d{6}|\D*")  # 091500
_SPREADSHEET_EPOCH = date(1899, 12, 30)

# The end of the day (24:00), in three numeric forms of a time of day.
_END_AS_HHMM = 2400
_END_AS_HHMMSS = 240_000
_END_AS_MINUTES = 1440
_NEARLY_ALL = 0.95


class TimeKind(Enum):
    """What a column of times holds."""

    MOMENT = auto()
    """A date with a clock time."""
    DATE = auto()
    CLOCK = auto()
    """A time of day."""


def time_kind(column: TextColumn) -> TimeKind | None:
    """The kind of time that most of a column holds, or None if it holds no times."""
    values = normalise_times(text_column(sample_cells(column))).to_pylist()
    half = len(values) / 2
    date_count = sum(_is_date(_as_bare_date(value)) for value in values)
    # A time at midnight counts only as a date, since spreadsheets add that to every date.
    maybe_moments = text_column([value for value in values if _as_bare_date(value) == value])
    moment_count = max(
        (np.sum(times.seconds != UNREADABLE) for times in _read_in_both_orders(maybe_moments)), default=0
    )
    if moment_count > len(values) / 10 and moment_count + date_count > half:
        return TimeKind.MOMENT
    if date_count > half:
        return TimeKind.DATE
    clock_count = sum(bool(_STARTS_WITH_CLOCK.fullmatch(_DATE_BEFORE_CLOCK.sub("", value))) for value in values)
    if clock_count > half:
        return TimeKind.CLOCK
    return None


def rough_seconds(column: TextColumn) -> Ints:
    """Each row's seconds since 1970, or UNREADABLE, good enough to compare rows by.

    It reads the day or the month first, whichever parses more rows. On a tie, the shorter span of time wins.
    """

    def misfit(seconds: Ints) -> tuple[int, int]:
        readable = seconds[seconds != UNREADABLE]
        if not len(readable):
            return 0, 0
        return -len(readable), int(np.ptp(readable))

    candidates = [times.seconds for times in _read_in_both_orders(column)]
    return min([np.full(len(column), UNREADABLE), *candidates], key=misfit)


def names_its_zone(column: TextColumn) -> bool:
    """Whether the times in a column state their time zone, judging by a small sample."""
    few_values = text_column(sample_cells(column, 9))
    return any(times.in_utc.any() for times in _read_in_both_orders(few_values))


def date_with_clock(dates: TextColumn, clocks: TextColumn) -> TextColumn:
    """Join a column of dates and one of clock times into a column of timestamps."""
    values, codes = unique_with_codes(clocks)
    plain_clocks = text_column(_as_clocks(normalise_times(values).to_pylist())).take(codes)
    plain_dates = map_cells(dates, lambda day: _as_bare_date(normalise_time(day)))
    return join_cells([plain_dates, plain_clocks], " ")


def clocks_on_day(column: TextColumn, day: date) -> TextColumn:
    """Put a day before each time that has no date, or only a spreadsheet's day zero."""
    raw_values, codes = unique_with_codes(column)
    values = [_DAY_ZERO.sub("", value) for value in normalise_times(raw_values).to_pylist()]
    if all(not value or _is_numeric_clock(value) for value in values):
        values = _as_clocks(values)
    timestamps = []
    for value in values:
        if _CLOCK_WITHOUT_DATE.fullmatch(value):
            value = f"{day} {value}"
        timestamps.append(value)
    return text_column(timestamps).take(codes)


def _is_date(text: str) -> bool:
    written = parse_written_date(text)
    return written is not None and any(map(written.to_date, Order))


def _read_in_both_orders(values: TextColumn) -> Iterator[Times]:
    """Parse values day first and month first, where each is possible, since it is too early to ask the user."""
    for day_first in (True, False):
        with suppress(HyTaskerError):
            yield read_times(values, TimeHints(day_first=day_first))


def _is_numeric_clock(text: str) -> bool:
    """Whether text is a bare number that may be a time of day, such as 9.5, 915 or 091500."""
    return 0 <= parse_number(text) <= _END_AS_HHMM or bool(re.fullmatch(r"\d{5,6}", text))


def _as_bare_date(text: str) -> str:
    """Write a spreadsheet's day number as a date, and take midnight off a date. Other text stays as it is."""
    if _WHOLE_DAY_NUMBER.fullmatch(text):
        return str(_SPREADSHEET_EPOCH + timedelta(days=int(text[:5])))
    return _MIDNIGHT.sub("", text)


def _as_clocks(values: list[str]) -> list[str]:
    """Write times of day as clock times with no date. If most are bare numbers, 915 becomes 9:15:00 and so on."""
    numbers = np.array([parse_number(value) for value in values])
    is_numeric = (numbers >= 0) & (numbers < _END_AS_HHMMSS)
    if is_numeric.sum() <= len(values) / 2:
        return [_DATE_BEFORE_CLOCK.sub("", value) for value in values]
    if all(map(_HOUR_DOT_MINUTE_OR_NO_DIGITS.fullmatch, values)) and numbers[is_numeric].max() > 1:
        return [re.sub("[.,]", ":", value) for value in values]
    have_six_digits = all(map(_SIX_OR_NO_DIGITS.fullmatch, values))
    seconds = np.full(len(values), UNREADABLE)
    seconds[is_numeric] = np.rint(_seconds_of_day(numbers[is_numeric], have_six_digits=have_six_digits))
    return [_clock_text(second) for second in seconds.tolist()]


def _clock_text(second_of_day: int) -> str:
    if second_of_day == UNREADABLE:
        return ""
    return f"{second_of_day // 3600}:{second_of_day // 60 % 60:02}:{second_of_day % 60:02}"


def _seconds_of_day(numbers: Floats, *, have_six_digits: bool) -> Floats:
    """Turn numeric times of day into seconds since midnight, by the first form that suits nearly all of them.

    The forms are fractions of a day, hours, HHMM, HHMMSS, minutes and seconds. `have_six_digits` skips the first three.
    """
    largest = numbers.max()
    hundreds, last_two_digits = np.divmod(numbers, 100)
    if not have_six_digits:
        if largest <= 1:  # Fractions of a day
            return numbers * SECONDS_PER_DAY
        if largest <= 24:  # Hours
            return numbers * 3600
        fits_hhmm = last_two_digits < 60
        if largest <= _END_AS_HHMM and np.mean(fits_hhmm) > _NEARLY_ALL:
            return np.where(fits_hhmm, hundreds * 3600 + last_two_digits * 60, UNREADABLE)
    hours, minutes = np.divmod(hundreds, 100)
    fits_hhmmss = (last_two_digits < 60) & (minutes < 60)
    if np.mean(fits_hhmmss) > _NEARLY_ALL:
        return np.where(fits_hhmmss, hours * 3600 + minutes * 60 + last_two_digits, UNREADABLE)
    if largest <= _END_AS_MINUTES:
        return numbers * 60
    return numbers
