"""Read the times of calls whose towers are known, and put them on the local clock of those towers.

Times are seconds since 1970. `rows` records which rows are kept and what the import report says was assumed, and
`label` is how messages name the column of times.
"""

from collections.abc import Sequence
from datetime import date, tzinfo

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import listed, shortened
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.checks.hours import LocalTimes, hour_issues
from hytasker_core.ingest.checks.whereabouts import offset_issues, possible_relocations
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.values.dates import Order
from hytasker_core.ingest.values.text import unique_with_codes
from hytasker_core.ingest.values.times import UNREADABLE, TimeHints, Times, read_times
from hytasker_core.ingest.values.zone_names import zone_of_a_column
from hytasker_core.ingest.values.zones import is_at_sea, to_local_clock, zone_called, zones_at
from hytasker_core.ingest.vocabulary.roles import Role
from hytasker_core.model.dataset import SECONDS_PER_DAY

_ZONE_GRID_DEGREES = 0.02
"""Towers in one square of this size share one look-up of their time zone."""
_YEAR_2000 = 946_684_800


def read_local_times(
    rows: RowAudit,
    label: str,
    towers: Towers,
    tower_of_row: Ints,
    choices: Choices,
    *,
    known_day: date | None,
    lat_first: bool,
) -> tuple[Ints, list[Notice]]:
    """Return the local time of every row, kept or not, and any issues. Rows whose time cannot be read are dropped.

    `known_day` is the date, if the calls cover one day still in progress. `lat_first` is whether the towers'
    coordinates were read latitude first. Raises if most times are unreadable or, without `known_day`, all are midnight.
    """
    if choices.timezone:
        zones = [zone_called(choices.timezone)]
        zone_of_tower: Ints = np.zeros(len(towers), np.int64)
    else:
        zones, zone_of_tower = _zones_of_towers(towers, tower_of_row, rows.kept)
    times = read_times(rows.fields[Role.TIME], TimeHints(rows.name, choices.day_first, known_day, zones[0]))
    _drop_unreadable(rows, times.seconds == UNREADABLE)
    rows.assumed.append(("Dates", listed(times.forms)))
    sample = rows.some_kept()
    as_written = times.seconds[sample]
    names_a_zone = times.in_utc[sample]

    if choices.times_in_utc:
        times.in_utc[:] = True
    elif choices.times_in_utc is None and Role.ZONE in rows.fields:
        _apply_zone_field(rows, times, zones[0])
    utc_rows = np.flatnonzero(times.in_utc & rows.kept)
    zone_of_utc_row = zone_of_tower[tower_of_row[utc_rows]]
    for zone_number, zone in enumerate(zones):
        in_zone = utc_rows[zone_of_utc_row == zone_number]
        times.seconds[in_zone] = to_local_clock(times.seconds[in_zone], zone)
    rows.assumed.append(("Time zone", _zone_summary(zones, bool(choices.timezone), len(utc_rows), rows.count)))

    issues = _format_issues(rows, label, times, choices)
    if known_day is not None:  # A day in progress has only its early hours, so the checks of hours do not apply.
        return times.seconds, issues
    local = times.seconds[sample]
    if len(local) and not np.any(local % SECONDS_PER_DAY):
        raise HyTaskerError(f"{rows.name} has no clock times: every call is at midnight. Export the time of day too.")
    was_converted = bool(np.sum(names_a_zone | (local != as_written)) > len(sample) / 2)
    relocations = []
    if was_converted:
        relocations = possible_relocations(towers, choices, lat_first)
    misplaced = []
    if not choices.timezone:
        misplaced = offset_issues(rows.name, label, times.offsets, zones, relocations)
    local_times = LocalTimes(local, label, zones[0], was_converted, relocations)
    issues += misplaced or hour_issues(rows.name, local_times, choices)
    return times.seconds, issues


def _apply_zone_field(rows: RowAudit, times: Times, local_zone: tzinfo) -> None:
    """Turn to UTC the times that name no zone themselves, by the zone that the table gives for their row."""
    name_text, name_of_row = unique_with_codes(rows.fields[Role.ZONE])
    names = name_text.to_pylist()
    zones = [zone_of_a_column(name, local_zone) for name in names]
    unzoned_rows = np.flatnonzero(~times.in_utc & rows.kept)
    times.take_as_written_in(zones, name_of_row[unzoned_rows], unzoned_rows)
    unknown = [names[code] for code in np.unique(name_of_row[unzoned_rows]).tolist() if zones[code] is None]
    times.unknown_zones |= {name for name in unknown if name and not name.lower().startswith("local")}


def _drop_unreadable(rows: RowAudit, is_unreadable: Bools) -> None:
    """Drop rows with unreadable times. Refuse the file if most are unreadable, as the rest may be misread too."""
    has_failed = is_unreadable & rows.kept
    if np.count_nonzero(has_failed) > rows.count / 2:
        raise HyTaskerError(
            f"Most times in {rows.name} cannot be read ({rows.example(int(has_failed.argmax()), Role.TIME)}). "
            "Write each with a date and a clock time, like 2024-03-04 09:15:00."
        )
    rows.drop(is_unreadable, "date or clock time cannot be read")


def _format_issues(rows: RowAudit, label: str, times: Times, choices: Choices) -> list[Notice]:
    """Warn of mixed orders of day and month, of an epoch other than 1970, and of unknown zones."""
    issues: list[Notice] = []
    if Order.YEAR_FIRST in times.forms and {Order.DAY_FIRST, Order.MONTH_FIRST} & set(times.forms):
        issues.append(
            f"In {rows.name}, {label} writes dates in several ways ({listed(times.forms)}). A spreadsheet that "
            "converts only some of them also swaps their day and month, so check the days."
        )
    if "seconds since 1970" in times.forms and times.seconds.max() < _YEAR_2000:
        issues.append(
            f"In {rows.name}, {label} counts seconds, which from 1970 end before the year 2000. "
            "Apple's programs count from 2001: if it comes from one, add 978307200 to each."
        )
    if times.unknown_zones and choices.times_in_utc is None:
        marks = listed([repr(shortened(name)) for name in sorted(times.unknown_zones)], 3)
        question = (
            f"In {rows.name}, {label} is marked {marks}, which is no known time zone, and was taken as local to the "
            "towers. Any other zone needs a name such as Europe/Paris. Which is it?"
        )
        answers = [Remedy.setting("Local", times_in_utc=False), Remedy.setting("In UTC", times_in_utc=True)]
        issues.append(Issue("times-local-or-utc", question, answers=answers))
    return issues


def _zone_summary(zones: Sequence[tzinfo], is_chosen: bool, converted_calls: int, all_calls: int) -> str:
    """The report's line on the time zone."""
    if is_chosen:
        origin = "as told"
    elif len(zones) == 1:
        origin = "where the towers are"
    else:
        origin = "each call by its tower"
    if not converted_calls:
        treatment = "taken as local already"
    elif converted_calls < all_calls:
        treatment = "converted to it where they name a zone, else taken as local"
    else:
        treatment = "converted to it"
    return f"{listed([str(zone) for zone in zones], 3)} ({origin}); times are {treatment}"


def _zones_of_towers(towers: Towers, tower_of_row: Ints, is_kept: Bools) -> tuple[list[tzinfo], Ints]:
    """The time zones, the busiest first, and each tower's index in them. A tower at sea gets the busiest zone."""
    squares = np.rint(towers.lat / _ZONE_GRID_DEGREES) + 1j * np.rint(towers.lon / _ZONE_GRID_DEGREES)
    square_of_tower, _ = pd.factorize(squares)
    _, first_towers = np.unique(square_of_tower, return_index=True)
    zone_of_square, names = pd.factorize(np.array(zones_at(towers.lat[first_towers], towers.lon[first_towers]), object))
    zone_of_tower = zone_of_square[square_of_tower]
    if len(names) == 1:
        return [zone_called(names[0])], zone_of_tower
    calls_at_tower = np.bincount(tower_of_row[is_kept], minlength=len(towers))
    calls_in_zone = np.bincount(zone_of_tower, calls_at_tower, len(names))
    busiest, *others = sorted(range(len(names)), key=lambda zone: (is_at_sea(names[zone]), -calls_in_zone[zone]))
    used = [busiest, *(zone for zone in others if calls_in_zone[zone] and not is_at_sea(names[zone]))]
    new_number = np.zeros(len(names), np.int64)
    new_number[used] = np.arange(len(used))
    return [zone_called(names[zone]) for zone in used], new_number[zone_of_tower]
