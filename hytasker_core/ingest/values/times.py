"""Read a column of timestamps, with one decision for all of it.

Arrow cuts the clock out of each value. What is left, a date and perhaps a zone,
takes few different forms and is read in Python.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta, timezone, tzinfo

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.ingest.values.dates import YEARS, Order, WrittenDate, decide_order, written_date
from hytasker_core.ingest.values.text import Text, concatenated, distinct, joined, matching, spelled
from hytasker_core.ingest.values.time_words import in_plain_writing
from hytasker_core.ingest.values.zone_names import hours_of, without_zone_name, zone_meant
from hytasker_core.ingest.values.zones import from_local_clock
from hytasker_core.model.dataset import SECONDS_PER_DAY, day_number

UNREADABLE = -1
_ISO_LENGTH = len("2024-03-04 09:15")

_FIRST_SECOND, _LAST_SECOND = (day_number(date(year, 1, 1)) * SECONDS_PER_DAY for year in (YEARS.start, YEARS.stop))
_WHOLE_DATE = r"\d{1,4}[-/.][A-Za-z]{3}[-/.]\d{2,4}|\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}"
_HOUR, _MINUTE, _SECOND = (rf"(?P<{unit}>\d\d?)" for unit in ("hour", "minute", "second"))
_CLOCKS = (
    # 20240304T091500
    rf"^(?P<before>\d{{8}}[ T_-]?|(?:{_WHOLE_DATE})[ T_])(?P<hour>\d\d)(?P<minute>\d\d)"
    r"(?:(?P<second>\d\d)(?:[.,]\d+|\d{3})?)?(?P<after>|\D.*)$",
    # 04-MAR-24 09.15.00
    rf"^(?P<before>(?:{_WHOLE_DATE})[ T_,-]+){_HOUR}[-._](?P<minute>\d\d)"
    r"(?:[-._](?P<second>\d\d)(?:[.,]\d+)?)?(?P<after>|\D.*)$",
    # 9:15, 09:15:00.250 or 9h15, with anything around it
    rf"^(?P<before>|.*?[^\d+]){_HOUR}(?::| ?[hH] ?){_MINUTE}(?:[:m]{_SECOND}(?:[.,:]\d+)?s?)?(?P<after>|\D.*)$",
    # 2024-03-04 09, or 4 March 2024 9 PM
    rf"^(?P<before>\d{{8}}[ T]?|(?:{_WHOLE_DATE})[ T]|.*\d{{4}},? ){_HOUR}(?P<minute>)(?P<second>)[hH]?"
    r"(?P<after>|Z| ?[AaPp]\.?[Mm].*)$",
)
_AFTER_CLOCK = re.compile(
    r"(?i) *(?:(?P<half>[ap])\.? ?m\b\.?)? *(?:uhr)? *"
    r"(?:(?P<zone>z|utc?|(?-i:[A-Z]{1,3}T|MSK|ME?S?Z|WIB|WITA))(?![a-z]))? *"
    r"(?:(?P<sign>[-+−])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?(?![-/.\d])(?: [A-Z]{3,4}\b)?)?"
    r"(?P<rest>[^(\[]*)"
)
_COUNTS = {
    # What a number counts: the range that it must lie in, its length in seconds, and its zero.
    "spreadsheet day numbers": (26_000, 73_000, SECONDS_PER_DAY, -25_569 * SECONDS_PER_DAY),
    "seconds since 1970": (3e8, 4e9, 1, 0),
    "milliseconds since 1970": (3e11, 4e12, 1e-3, 0),
    "microseconds since 1970": (3e14, 4e15, 1e-6, 0),
    "nanoseconds since 1970": (3e17, 4e18, 1e-9, 0),
}
_NUMBER = r"^\d{5,19}([.,]\d*)?$|^\d[.,]\d{8,}[eE]\+?\d\d?$"
_DATE_DIGITS = r"^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d\d){1,3}$"


@dataclass
class Times:
    seconds: Ints
    """Since 1970, or UNREADABLE."""
    in_utc: Bools
    """Where a value named its zone. The others are as the clock showed."""
    forms: list[str] = field(default_factory=list)
    unknown_zones: set[str] = field(default_factory=set)
    offsets: set[float] = field(default_factory=set)
    """The hours from UTC that values gave in figures."""

    @classmethod
    def unread(cls, count: int) -> "Times":
        return cls(np.full(count, UNREADABLE, np.int64), np.zeros(count, bool))

    def take_as_written_in(self, zones: Sequence[tzinfo | None], codes: Ints, rows: Ints) -> None:
        """Turn clock times to UTC. Each of the `rows` has the number of its zone in `codes`."""
        for zone in filter(None, dict.fromkeys(zones)):
            here = rows[np.array([other == zone for other in zones], bool)[codes]]
            self.seconds[here], self.in_utc[here] = from_local_clock(self.seconds[here], zone), True


@dataclass(frozen=True)
class _Setting:
    """What stands around a clock."""

    date: WrittenDate | None
    half: str
    zone_name: str
    zone: tzinfo | None


@dataclass(frozen=True)
class Clues:
    """What is known of a column of times from outside it."""

    file: str = ""
    day_first: bool | None = None
    known_day: date | None = None
    local_zone: tzinfo | None = None
    """That of the towers."""


def read_times(column: Text, clues: Clues) -> Times:
    if pa.types.is_timestamp(column.type):
        whole = np.concatenate([chunk.view(pa.int64()) for chunk in concatenated([column]).chunks])
        return _within_years(Times(whole, np.zeros(len(column), bool), [Order.YEAR_FIRST]))
    times = Times.unread(len(column))
    left, start = np.ones(len(column), bool), 0
    for chunk in concatenated([column]).chunks:
        rows = slice(start, start := start + len(chunk))
        if (seconds := _read_plain_iso(chunk)) is not None:
            times.seconds[rows], left[rows], times.forms = seconds, False, [Order.YEAR_FIRST]
    if left.any():
        values, codes = distinct(column if left.all() else spelled(column).filter(left))
        found = Times.unread(len(values))
        _read_clocks(values, ~_read_counts(values, found), found, clues)
        times.seconds[left], times.in_utc[left] = found.seconds[codes], found.in_utc[codes]
        times.forms = sorted({*times.forms, *found.forms})
        times.unknown_zones, times.offsets = found.unknown_zones, found.offsets
    return _within_years(times)


def _within_years(times: Times) -> Times:
    if len(times.seconds) and not _FIRST_SECOND <= times.seconds.min() <= times.seconds.max() < _LAST_SECOND:
        times.seconds[(times.seconds < _FIRST_SECOND) | (times.seconds >= _LAST_SECOND)] = UNREADABLE
    return times


def _read_plain_iso(chunk: Text) -> Ints | None:
    """The quick way, which serves if every value is like 2024-03-04 09:15."""
    with suppress(pa.ArrowInvalid):
        if pa.types.is_string(chunk.type) and len(chunk) and pc.min(pc.binary_length(chunk)).as_py() >= _ISO_LENGTH:
            return chunk.cast(pa.timestamp("s")).view(pa.int64()).to_numpy()
    return None


def _read_counts(values: Text, times: Times) -> Bools:
    """Read times that are a plain count of days or seconds, and give where they are."""
    is_count = matching(values, _NUMBER)
    if (is_count & matching(values, _DATE_DIGITS)).sum() > 0.9 * is_count.sum():
        return np.zeros(len(values), bool)
    counts = np.zeros(len(values))
    counts[is_count] = pc.replace_substring(values.filter(is_count), ",", ".").cast(pa.float64())
    fits = {form: (counts >= low) & (counts < high) for form, (low, high, _, _) in _COUNTS.items()}
    form = max(fits, key=lambda form: int(fits[form].sum()))
    if (rows := fits[form]).any():
        _, _, length, zero = _COUNTS[form]
        # A day's fraction is rounded when it is written. A second's is cut off, as a clock does.
        times.seconds[rows] = np.floor(counts[rows] * length + (0.5 if zero else 1e-4)) + zero
        times.in_utc[rows] = not zero
        times.forms.append(form)
    return rows


def _read_clocks(values: Text, wanted: Bools, times: Times, clues: Clues) -> None:
    rows, parts = _cut_at_clock(in_plain_writing(values), wanted)
    around, codes = distinct(joined([parts["before"], parts["after"]], "\0"))
    settings = [_setting(text, clues.local_zone) for text in around.to_pylist()]
    dates = [setting.date for setting in settings if setting.date]
    order = decide_order(clues.file, dates, clues.day_first, clues.known_day)
    days = [setting.date and setting.date.read(order) for setting in settings]
    day = np.array([day_number(day) if day else UNREADABLE for day in days], np.int64)[codes]
    half = np.array([setting.half for setting in settings], "U1")[codes]
    hour, minute, second = (_whole_numbers(parts[unit]) for unit in ("hour", "minute", "second"))
    hour = np.where((half != "") & (hour <= 12), hour % 12 + 12 * (half == "p"), hour)
    clock = hour * 3600 + minute * 60 + second
    sound = (day != UNREADABLE) & (clock <= SECONDS_PER_DAY) & (minute < 60) & (second <= 60)
    times.seconds[rows] = np.where(sound, day * SECONDS_PER_DAY + clock, UNREADABLE)
    times.take_as_written_in([setting.zone for setting in settings], codes[sound], rows[sound])
    times.offsets = {
        hours for zone in {one.zone for one in settings if not one.zone_name} if zone for hours in hours_of(zone)
    }
    times.forms += {one.form(order) for one in dates}
    times.unknown_zones = {setting.zone_name for setting in settings if setting.zone_name and setting.zone is None}


def _cut_at_clock(values: Text, wanted: Bools) -> tuple[Ints, dict[str, Text]]:
    """The rows that hold a clock, with its hour, minute and second and what stands before and after it."""
    rows, pieces, left = [], [], np.flatnonzero(wanted)
    for pattern in _CLOCKS:
        parts = pc.extract_regex(values.take(left), pattern)
        found = np.array(parts.is_valid(), dtype=bool)
        rows.append(left[found])
        pieces.append(parts.filter(found))
        if not len(left := left[~found]):
            break
    names = ("before", "hour", "minute", "second", "after")
    return np.concatenate(rows), {name: concatenated([piece.field(name) for piece in pieces]) for name in names}


def _whole_numbers(digits: Text) -> Ints:
    return np.asarray(pc.utf8_lpad(digits, 1, "0").cast(pa.int32()))


def _setting(around: str, local: tzinfo | None) -> _Setting:
    before, _, after = around.partition("\0")
    after, spelled_zone = without_zone_name(" ".join(after.split()))
    match = _AFTER_CLOCK.match(after)
    assert match, "every part of the pattern is optional"
    name = spelled_zone or (match["zone"] or "").upper()
    if match["sign"]:
        minutes = (int(match["hours"]) * 60 + int(match["minutes"] or 0)) * (1 if match["sign"] == "+" else -1)
        zone: tzinfo | None = timezone(timedelta(minutes=minutes)) if abs(minutes) < 24 * 60 else None
    else:
        zone = zone_meant(name, local)
    return _Setting(written_date(f"{before} {match['rest']}"), (match["half"] or "").lower(), name, zone)
