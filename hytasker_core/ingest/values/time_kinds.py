"""Tell dates, clock times and whole timestamps apart, and put a date and a clock together."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from enum import Enum, auto

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.values.dates import Order, written_date
from hytasker_core.ingest.values.numbers import number
from hytasker_core.ingest.values.text import Text, distinct, joined, mapped, sample, text_of
from hytasker_core.ingest.values.time_words import in_plain_writing, plainly
from hytasker_core.ingest.values.times import UNREADABLE, Clues, Times, read_times
from hytasker_core.model.dataset import SECONDS_PER_DAY

_CLOCK = re.compile(r"(?i)\d\d?( ?[:h] ?\d\d?|h$| ?[ap]\.?m).{0,40}")
_CLOCK_AFTER_DATE = re.compile(r"^(?:\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4})[ T](?=\d\d?:)")
_MIDNIGHT = re.compile(r"(?i)[ T](00?:00(:00(\.0+)?)?(Z|\+00:?00)?|12:00(:00)? ?AM)$")
_NO_DAY = re.compile(r"^(1899-12-3[01]|1900-01-0[01]|1904-01-01|1970-01-01|(30/12|12/30)/1899)[ T]")
_CLOCK_ALONE = re.compile(r"(?i)\d\d?( ?[:h] ?\d\d?([:.,m]\d+)*s?| ?h|(?= ?[ap]\.?m)) ?([a-z. ]*)([-+][\d:]+)?")
_SPREADSHEET_ZERO = date(1899, 12, 30)


class TimeKind(Enum):
    MOMENT = auto()
    DATE = auto()
    CLOCK = auto()


def time_kind(column: Text) -> TimeKind | None:
    """What most of a column holds."""
    values = in_plain_writing(text_of(sample(column))).to_pylist()
    most = len(values) / 2
    dates = sum(_is_date(_date_only(value)) for value in values)
    # Midnight alone is a date that a spreadsheet has dressed up.
    timed = [value for value in values if _date_only(value) == value]
    moments = max((np.sum(times.seconds != UNREADABLE) for times in _tried(text_of(timed))), default=0)
    if moments > len(values) / 10 and moments + dates > most:
        return TimeKind.MOMENT
    if dates > most:
        return TimeKind.DATE
    if sum(bool(_CLOCK.fullmatch(_CLOCK_AFTER_DATE.sub("", value))) for value in values) > most:
        return TimeKind.CLOCK
    return None


def _is_date(text: str) -> bool:
    written = written_date(text)
    return written is not None and any(map(written.read, Order))


def _tried(values: Text) -> Iterator[Times]:
    """Read values in both orders of day and month, since it is too early to ask."""
    for day_first in (True, False):
        with suppress(HyTaskerError):
            yield read_times(values, Clues(day_first=day_first))


def rough_seconds(column: Text) -> Ints:
    """Good enough to compare rows by. Of two orders of day and month, that which keeps them closer is taken."""

    def misfit(seconds: Ints) -> tuple[int, int]:
        read = seconds[seconds != UNREADABLE]
        return -len(read), int(np.ptp(read)) if len(read) else 0

    return min([np.full(len(column), UNREADABLE), *(times.seconds for times in _tried(column))], key=misfit)


def names_its_zone(column: Text) -> bool:
    return any(times.in_utc.any() for times in _tried(text_of(sample(column, 9))))


def date_with_clock(dates: Text, clocks: Text) -> Text:
    values, codes = distinct(clocks)
    times = text_of(_as_clocks(in_plain_writing(values).to_pylist())).take(codes)
    return joined([mapped(dates, lambda day: _date_only(plainly(day))), times], " ")


def clocks_on_day(column: Text, day: date) -> Text:
    """Put the day before each time that has none. A spreadsheet's day zero is none."""
    values, codes = distinct(column)
    given = [_NO_DAY.sub("", value) for value in in_plain_writing(values).to_pylist()]
    are_bare = not any(number(value) > 2400 and not re.fullmatch(r"\d{5,6}", value) for value in given)
    clocks = _as_clocks(given) if are_bare and all(map(_is_number_or_blank, given)) else given
    return text_of([f"{day} {clock}" if _CLOCK_ALONE.fullmatch(clock) else clock for clock in clocks]).take(codes)


def _is_number_or_blank(text: str) -> bool:
    return not text or number(text) >= 0


def _date_only(text: str) -> str:
    if re.fullmatch(r"[3-6][0-9]{4}([.,]0*)?", text):
        return str(_SPREADSHEET_ZERO + timedelta(days=int(text[:5])))
    return _MIDNIGHT.sub("", text)


def _as_clocks(values: list[str]) -> list[str]:
    """Spell out times of day that are bare numbers, by the first reading that suits nearly all."""
    numbers = np.array([number(value) for value in values])
    known = (numbers >= 0) & (numbers < 240_000)
    if known.sum() <= len(values) / 2:
        return [_CLOCK_AFTER_DATE.sub("", value) for value in values]
    if all(re.fullmatch(r"\d\d?[.,][0-5]\d|\D*", value) for value in values) and numbers[known].max() > 1:
        return [re.sub("[.,]", ":", value) for value in values]
    seconds = _seconds_of_day(numbers[known], six_digits=all(re.fullmatch(r"\d{6}|\D*", value) for value in values))
    clock = np.full(len(values), -1)
    clock[known] = np.rint(seconds)
    return [f"{at // 3600}:{at // 60 % 60:02}:{at % 60:02}" if at >= 0 else "" for at in clock.tolist()]


def _seconds_of_day(given: Floats, *, six_digits: bool) -> Floats:
    hundreds, rest = np.divmod(given, 100)
    if given.max() <= 24 and not six_digits:  # Hours, or the fraction of a day.
        return given * (SECONDS_PER_DAY if given.max() <= 1 else 3600)
    if given.max() <= 2400 and np.mean(rest < 60) > 0.95 and not six_digits:
        return np.where(rest < 60, hundreds * 3600 + rest * 60, -1)
    if np.mean(sound := (rest < 60) & (hundreds % 100 < 60)) > 0.95:
        return np.where(sound, hundreds // 100 * 3600 + hundreds % 100 * 60 + rest, -1)
    return given * (60 if given.max() <= 1440 else 1)  # Minutes or seconds since midnight.
