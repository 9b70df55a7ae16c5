"""Parse a column of timestamps, deciding once for all of it how they are written.

Arrow cuts the clock time out of each value. What is left (the "surroundings": a date and perhaps a zone) has few
distinct values, which are parsed in Python.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, tzinfo
from typing import NamedTuple, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.ingest.values.dates import YEARS, Order, WrittenDate, decide_order, parse_written_date
from hytasker_core.ingest.values.text import (
    TextColumn,
    as_strings,
    cells_matching,
    chunks_of,
    concatenated,
    join_cells,
    unique_with_codes,
)
from hytasker_core.ingest.values.time_words import normalise_times
from hytasker_core.ingest.values.zone_names import parse_zone, split_off_zone_name, utc_offset_hours
from hytasker_core.ingest.values.zones import from_local_clock, zone_at_offset
from hytasker_core.model.dataset import SECONDS_PER_DAY, day_number

UNREADABLE = -1
"""The sentinel in place of the seconds of a time that cannot be parsed."""

_SHORTEST_ISO_TIME = len("2024-03-04 09:15")
_FIRST_SECOND = day_number(date(YEARS.start, 1, 1)) * SECONDS_PER_DAY
_END_SECOND = day_number(date(YEARS.stop, 1, 1)) * SECONDS_PER_DAY

_DATE = r"\d{1,4}[-/.][A-Za-z]{3}[-/.]\d{2,4}|\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}"  # 04-MAR-24 or 2024/3/4
_HOUR = r"(?P<hour>\d\d?)"
_MINUTE = r"(?P<minute>\d\d?)"
_SECOND = r"(?P<second>\d\d?)"
_CLOCK_GROUPS = ("before", "hour", "minute", "second", "after")
_CLOCK_PATTERNS = (
    # 20240304T091500
    rf"^(?P<before>\d{{8}}[ T_-]?|(?:{_DATE})[ T_])(?P<hour>\d\d)(?P<minute>\d\d)"
    r"(?:(?P<second>\d\d)(?:[.,]\d+|\d{3})?)?(?P<after>|\D.*)$",
    # 04-MAR-24 09.15.00
    rf"^(?P<before>(?:{_DATE})[ T_,-]+){_HOUR}[-._](?P<minute>\d\d)"
    r"(?:[-._](?P<second>\d\d)(?:[.,]\d+)?)?(?P<after>|\D.*)$",
    # 9:15, 09:15:00.250 or 9h15, with anything around it
    rf"^(?P<before>|.*?[^\d+]){_HOUR}(?::| ?[hH] ?){_MINUTE}(?:[:m]{_SECOND}(?:[.,:]\d+)?s?)?(?P<after>|\D.*)$",
    # 2024-03-04 09, or 4 March 2024 9 PM
    rf"^(?P<before>\d{{8}}[ T]?|(?:{_DATE})[ T]|.*\d{{4}},? ){_HOUR}(?P<minute>)(?P<second>)[hH]?"
    r"(?P<after>|Z| ?[AaPp]\.?[Mm].*)$",
)
_AFTER_CLOCK = re.compile(
    r"(?i) *(?:(?P<meridiem>[ap])\.? ?m\b\.?)? *(?:uhr)? *"  # p.m.
    r"(?:(?P<zone>z|utc?|(?-i:[A-Z]{1,3}T|MSK|ME?S?Z|WIB|WITA))(?![a-z]))? *"  # CEST
    r"(?:(?P<sign>[-+−])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?(?![-/.\d])(?: [A-Z]{3,4}\b)?)?"  # +05:30 IST
    r"(?P<rest>[^(\[]*)"  # Perhaps the year, or the whole date
)
_LONG_NUMBER = r"^\d{5,19}([.,]\d*)?$|^\d[.,]\d{8,}[eE]\+?\d\d?$"  # 45355.25 or 1.70954370E+09
_DATE_AND_CLOCK_DIGITS = r"^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d(\d\d){1,3}$"  # 202403040915


class _CountForm(NamedTuple):
    """A way to write a time as one number, which lies from `low` up to `high`."""

    name: str
    low: float
    high: float
    unit_seconds: float
    epoch: int = 0
    """The time for which 0 stands, in seconds since 1970."""
    is_utc: bool = True
    rounding: float = 1e-4
    """Seconds added before truncating to whole seconds. The default only absorbs floating-point errors."""


_COUNT_FORMS = (
    _CountForm(
        "spreadsheet day numbers",
        low=26_000,
        high=73_000,
        unit_seconds=SECONDS_PER_DAY,
        epoch=-25_569 * SECONDS_PER_DAY,  # 30 December 1899
        is_utc=False,
        rounding=0.5,  # A day's fraction is rounded when it is written.
    ),
    _CountForm("seconds since 1970", low=3e8, high=4e9, unit_seconds=1),
    _CountForm("milliseconds since 1970", low=3e11, high=4e12, unit_seconds=1e-3),
    _CountForm("microseconds since 1970", low=3e14, high=4e15, unit_seconds=1e-6),
    _CountForm("nanoseconds since 1970", low=3e17, high=4e18, unit_seconds=1e-9),
)


@dataclass
class Times:
    """A parsed column of times, and what was seen of how they are written."""

    seconds: Ints
    """For each row, the seconds since 1970, or UNREADABLE."""
    in_utc: Bools
    """For each row, whether its zone was known, so that its seconds are UTC. Otherwise they are wall-clock time."""
    forms: list[str] = field(default_factory=list)
    """The ways of writing that occur, such as "day first", for the import report."""
    unknown_zones: set[str] = field(default_factory=set)
    """The unrecognised zone names in the values."""
    offsets: set[float] = field(default_factory=set)
    """The numeric UTC offsets in the values, in hours."""

    @classmethod
    def all_unreadable(cls, count: int) -> Self:
        """A column of `count` rows, to be filled in."""
        return cls(np.full(count, UNREADABLE, np.int64), np.zeros(count, bool))

    def take_as_written_in(self, zones: Sequence[tzinfo | None], codes: Ints, rows: Ints) -> None:
        """Convert the times at `rows` to UTC in place. `codes` indexes `zones` by row; a None zone skips its rows."""
        for zone in filter(None, dict.fromkeys(zones)):
            is_this_zone = np.array([other == zone for other in zones], bool)
            zone_rows = rows[is_this_zone[codes]]
            self.seconds[zone_rows] = from_local_clock(self.seconds[zone_rows], zone)
            self.in_utc[zone_rows] = True


@dataclass(frozen=True)
class TimeHints:
    """What is known of a column of times from outside it."""

    file: str = ""
    """The file's name, for messages."""
    day_first: bool | None = None
    """Whether the day stands before the month, if the user has said."""
    known_day: date | None = None
    """A day that should be among the dates."""
    local_zone: tzinfo | None = None
    """The zone of the places in the data, which settles what a name such as CST means."""


@dataclass(frozen=True)
class _Surroundings:
    """What stands before and after a clock time."""

    date: WrittenDate | None
    meridiem: str
    """The "a" of am, the "p" of pm, or empty."""
    zone_name: str
    zone: tzinfo | None


def read_times(column: TextColumn, clues: TimeHints) -> Times:
    """Parse a column of timestamps. Raises `QuestionError` if the order of day and month is ambiguous."""
    if pa.types.is_timestamp(column.type):
        seconds = np.concatenate([chunk.view(pa.int64()) for chunk in chunks_of(column)])
        times = Times(seconds, in_utc=np.zeros(len(column), bool), forms=[Order.YEAR_FIRST])
    else:
        times = _parse_strings(column, clues)
    seconds = times.seconds
    if len(seconds) and (seconds.min() < _FIRST_SECOND or seconds.max() >= _END_SECOND):
        seconds[(seconds < _FIRST_SECOND) | (seconds >= _END_SECOND)] = UNREADABLE
    return times


def _parse_strings(column: TextColumn, clues: TimeHints) -> Times:
    """Cast each chunk of only ISO times in one step, and parse each distinct value of the other chunks by pattern."""
    times = Times.all_unreadable(len(column))
    is_left = np.ones(len(column), bool)
    start = 0
    for chunk in chunks_of(column):
        end = start + len(chunk)
        seconds = _parse_iso_chunk(chunk)
        if seconds is not None:
            times.seconds[start:end] = seconds
            times.forms = [Order.YEAR_FIRST]
            is_left[start:end] = False
        start = end
    if not is_left.any():
        return times

    if not is_left.all():
        column = as_strings(column).filter(is_left)
    values, codes = unique_with_codes(column)
    value_times = Times.all_unreadable(len(values))
    is_count = _fill_in_counts(value_times, values)
    _fill_in_clocks(value_times, values, np.flatnonzero(~is_count), clues)
    times.seconds[is_left] = value_times.seconds[codes]
    times.in_utc[is_left] = value_times.in_utc[codes]
    times.forms = sorted({*times.forms, *value_times.forms})
    times.unknown_zones = value_times.unknown_zones
    times.offsets = value_times.offsets
    return times


def _parse_iso_chunk(chunk: TextColumn) -> Ints | None:
    """The seconds since 1970 if every value is like 2024-03-04 09:15, and otherwise None."""
    if not pa.types.is_string(chunk.type) or not len(chunk):
        return None
    if pc.min(pc.binary_length(chunk)).as_py() >= _SHORTEST_ISO_TIME:
        with suppress(pa.ArrowInvalid):
            return chunk.cast(pa.timestamp("s")).view(pa.int64()).to_numpy()
    return None


def _fill_in_counts(times: Times, values: TextColumn) -> Bools:
    """Fill in `times` for values that count days or seconds, in the form that fits most. Returns a mask of those."""
    is_number = cells_matching(values, _LONG_NUMBER)
    if (is_number & cells_matching(values, _DATE_AND_CLOCK_DIGITS)).sum() > 0.9 * is_number.sum():
        return np.zeros(len(values), bool)
    counts = np.zeros(len(values))
    counts[is_number] = pc.replace_substring(values.filter(is_number), ",", ".").cast(pa.float64())
    fits_by_form = {form: (counts >= form.low) & (counts < form.high) for form in _COUNT_FORMS}
    form = max(_COUNT_FORMS, key=lambda form: int(fits_by_form[form].sum()))
    fits = fits_by_form[form]
    if fits.any():
        times.seconds[fits] = np.floor(counts[fits] * form.unit_seconds + form.rounding) + form.epoch
        times.in_utc[fits] = form.is_utc
        times.forms.append(form.name)
    return fits


def _fill_in_clocks(times: Times, values: TextColumn, candidate_rows: Ints, clues: TimeHints) -> None:
    """Fill in `times` for the values at `candidate_rows` that hold a date and a clock time."""
    rows, groups = _split_at_clock(normalise_times(values), candidate_rows)
    texts, codes = unique_with_codes(join_cells([groups["before"], groups["after"]], "\0"))
    surroundings = [_parse_surroundings(text, clues.local_zone) for text in texts.to_pylist()]
    dates = [around.date for around in surroundings if around.date]
    order = decide_order(clues.file, dates, clues.day_first, clues.known_day)
    day = np.array([_day_number(around.date, order) for around in surroundings], np.int64)[codes]

    meridiem = np.array([around.meridiem for around in surroundings], "U1")[codes]
    hour = _parse_digits(groups["hour"])
    hour = np.where((meridiem != "") & (hour <= 12), hour % 12 + 12 * (meridiem == "p"), hour)
    minute = _parse_digits(groups["minute"])
    second = _parse_digits(groups["second"])
    second_of_day = hour * 3600 + minute * 60 + second
    is_valid = (day != UNREADABLE) & (second_of_day <= SECONDS_PER_DAY) & (minute < 60) & (second <= 60)
    times.seconds[rows] = np.where(is_valid, day * SECONDS_PER_DAY + second_of_day, UNREADABLE)
    times.take_as_written_in([around.zone for around in surroundings], codes[is_valid], rows[is_valid])

    zones_in_figures = {around.zone for around in surroundings if around.zone and not around.zone_name}
    times.offsets = {hours for zone in zones_in_figures for hours in utc_offset_hours(zone)}
    times.forms += {written.form_name(order) for written in dates}
    times.unknown_zones = {around.zone_name for around in surroundings if around.zone_name and around.zone is None}


def _split_at_clock(values: TextColumn, candidate_rows: Ints) -> tuple[Ints, dict[str, TextColumn]]:
    """The candidate rows that hold a clock time, and for those a column for each of `_CLOCK_GROUPS`."""
    matched_rows = []
    matches = []
    for pattern in _CLOCK_PATTERNS:
        extracted = pc.extract_regex(values.take(candidate_rows), pattern)
        is_match = np.array(extracted.is_valid(), dtype=bool)
        matched_rows.append(candidate_rows[is_match])
        matches.append(extracted.filter(is_match))
        candidate_rows = candidate_rows[~is_match]
        if not len(candidate_rows):
            break
    groups = {name: concatenated([match.field(name) for match in matches]) for name in _CLOCK_GROUPS}
    return np.concatenate(matched_rows), groups


def _parse_digits(digits: TextColumn) -> Ints:
    """Parse whole numbers. A blank counts as 0."""
    return np.asarray(pc.utf8_lpad(digits, 1, "0").cast(pa.int32()))


def _day_number(written: WrittenDate | None, order: Order) -> int:
    """The days since 1970, or UNREADABLE."""
    if written is None:
        return UNREADABLE
    if day := written.to_date(order):
        return day_number(day)
    return UNREADABLE


def _parse_surroundings(text: str, local_zone: tzinfo | None) -> _Surroundings:
    """Parse what stands before and after a clock time, with a zero byte in the clock's place."""
    before, _, after = text.partition("\0")
    after, long_zone_name = split_off_zone_name(" ".join(after.split()))
    match = _AFTER_CLOCK.match(after)
    assert match, "every part of the pattern is optional"
    zone_name = long_zone_name or (match["zone"] or "").upper()
    zone = None
    if match["sign"]:
        with suppress(ValueError):
            zone = zone_at_offset(match["sign"], match["hours"], match["minutes"])
    else:
        zone = parse_zone(zone_name, local_zone)
    return _Surroundings(
        date=parse_written_date(f"{before} {match['rest']}"),
        meridiem=(match["meridiem"] or "").lower(),
        zone_name=zone_name,
        zone=zone,
    )
