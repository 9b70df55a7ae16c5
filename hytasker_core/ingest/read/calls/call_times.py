"""Read the local times of calls whose towers are known."""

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
from hytasker_core.ingest.checks.hours import Clock, hour_doubts
from hytasker_core.ingest.checks.whereabouts import offset_doubts, other_places
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.dates import Order
from hytasker_core.ingest.values.text import distinct
from hytasker_core.ingest.values.times import UNREADABLE, Clues, Times, read_times
from hytasker_core.ingest.values.zone_names import zone_of_a_column
from hytasker_core.ingest.values.zones import is_at_sea, on_local_clock, zone_called, zones_at
from hytasker_core.model.dataset import SECONDS_PER_DAY

_ZONE_GRID_DEGREES = 0.02
_YEAR_2000 = 946_684_800


def local_times(
    rows: RowAudit, column: str, towers: Towers, tower: Ints, choices: Choices, known_day: date | None, lat_first: bool
) -> tuple[Ints, list[Notice]]:
    """The seconds of every row, whether kept or not, and warnings. `column` is what the times are called."""
    if choices.timezone:
        zones, zone_of_tower = [zone_called(choices.timezone)], np.zeros(len(towers), np.int64)
    else:
        zones, zone_of_tower = _zones(towers, tower, rows.kept)
    times = read_times(rows.fields[Role.TIME], Clues(rows.name, choices.day_first, known_day, zones[0]))
    _drop_unreadable(rows, times.seconds == UNREADABLE)
    rows.assumed.append(("Dates", listed(times.forms)))
    some = rows.some_kept()
    as_written, are_marked = times.seconds[some], times.in_utc[some]
    if choices.times_in_utc:
        times.in_utc[:] = True
    elif choices.times_in_utc is None and Role.ZONE in rows.fields:
        _apply_zones(rows, times, zones[0])
    converted = np.flatnonzero(times.in_utc & rows.kept)
    zone_of_call = zone_of_tower[tower[converted]]
    for number, zone in enumerate(zones):
        here = converted[zone_of_call == number]
        times.seconds[here] = on_local_clock(times.seconds[here], zone)
    rows.assumed.append(("Time zone", _zone_story(zones, bool(choices.timezone), len(converted), rows.count)))
    doubts = _writing_doubts(rows, column, times, choices)
    if known_day is None:  # The calls of a day so far are all in its first hours.
        seconds = times.seconds[some]
        if len(seconds) and not np.any(seconds % SECONDS_PER_DAY):
            raise HyTaskerError(
                f"{rows.name} has no clock times: every call is at midnight. Export the time of day too."
            )
        was_converted = np.sum(are_marked | (seconds != as_written)) > len(some) / 2
        elsewhere = other_places(towers, choices, lat_first) if was_converted else []
        clock = Clock(seconds, column, zones[0], bool(was_converted), elsewhere)
        misplaced = offset_doubts(rows.name, column, times.offsets, zones, elsewhere) if not choices.timezone else []
        doubts += misplaced or hour_doubts(rows.name, clock, choices)
    return times.seconds, doubts


def _apply_zones(rows: RowAudit, times: Times, local: tzinfo) -> None:
    names, codes = distinct(rows.fields[Role.ZONE])
    open_rows = np.flatnonzero(~times.in_utc & rows.kept)
    zones = [zone_of_a_column(name, local) for name in names.to_pylist()]
    times.take_as_written_in(zones, codes[open_rows], open_rows)
    unknown = (names[code].as_py() for code in np.unique(codes[open_rows]).tolist() if zones[code] is None)
    times.unknown_zones |= {name for name in unknown if name and not name.lower().startswith("local")}


def _drop_unreadable(rows: RowAudit, unreadable: Bools) -> None:
    """Where most times fail, the few that pass may be misread too."""
    failed = unreadable & rows.kept
    if np.count_nonzero(failed) > rows.count / 2:
        raise HyTaskerError(
            f"Most times in {rows.name} cannot be read ({rows.example(int(failed.argmax()), Role.TIME)}). "
            "Write each with a date and a clock time, like 2024-03-04 09:15:00."
        )
    rows.drop(unreadable, "date or clock time cannot be read")


def _writing_doubts(rows: RowAudit, column: str, times: Times, choices: Choices) -> list[Notice]:
    doubts: list[Notice] = []
    if Order.YEAR_FIRST in times.forms and {Order.DAY_FIRST, Order.MONTH_FIRST} & set(times.forms):
        doubts.append(
            f"In {rows.name}, {column} writes dates in several ways ({listed(times.forms)}). A spreadsheet that "
            "converts only some of them also swaps their day and month, so check the days."
        )
    if "seconds since 1970" in times.forms and times.seconds.max() < _YEAR_2000:
        doubts.append(
            f"In {rows.name}, {column} counts seconds, which from 1970 end before the year 2000. "
            "Apple's programs count from 2001: if it comes from one, add 978307200 to each."
        )
    if times.unknown_zones and choices.times_in_utc is None:
        marks = listed([repr(shortened(name)) for name in sorted(times.unknown_zones)], 3)
        question = (
            f"In {rows.name}, {column} is marked {marks}, which is no known time zone, and was taken as local to the "
            "towers. Any other zone needs a name such as Europe/Paris. Which is it?"
        )
        doubts.append(
            Issue(
                "times-local-or-utc",
                question,
                answers=[Remedy.setting("Local", times_in_utc=False), Remedy.setting("In UTC", times_in_utc=True)],
            )
        )
    return doubts


def _zone_story(zones: Sequence[tzinfo], is_told: bool, converted: int, calls: int) -> str:
    why = "as told" if is_told else "where the towers are" if len(zones) == 1 else "each call by its tower"
    done = "converted to it" if converted else "taken as local already"
    if 0 < converted < calls:
        done = "converted to it where they name a zone, else taken as local"
    return f"{listed([str(zone) for zone in zones], 3)} ({why}); times are {done}"


def _zones(towers: Towers, tower: Ints, kept: Bools) -> tuple[list[tzinfo], Ints]:
    """The zones, the busiest first, and each tower's. A pier at sea takes the busiest."""
    cell, _ = pd.factorize(np.rint(towers.lat / _ZONE_GRID_DEGREES) + 1j * np.rint(towers.lon / _ZONE_GRID_DEGREES))
    one = np.unique(cell, return_index=True)[1]
    zone, names = pd.factorize(np.array(zones_at(towers.lat[one], towers.lon[one]), object))
    if len(names) == 1:
        return [zone_called(names[0])], zone[cell]
    busy = np.bincount(zone[cell], np.bincount(tower[kept], minlength=len(towers)), len(names))
    order = sorted(range(len(names)), key=lambda at: (is_at_sea(names[at]), -busy[at]))
    used = [order[0], *(at for at in order[1:] if busy[at] and not is_at_sea(names[at]))]
    number = np.zeros(len(names), np.int64)
    number[used] = np.arange(len(used))
    return [zone_called(names[at]) for at in used], number[zone[cell]]
