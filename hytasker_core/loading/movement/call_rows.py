"""Read the users and the local times of calls whose towers are known."""

from collections.abc import Sequence
from datetime import date, tzinfo
from itertools import compress

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Ints, by_row
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import listed, shortened
from hytasker_core.city.dataset import Calls
from hytasker_core.city.places import Towers
from hytasker_core.loading.choices import Choices
from hytasker_core.loading.movement.call_table import CallTable
from hytasker_core.loading.roles import Role
from hytasker_core.loading.rows.ledger import Rows
from hytasker_core.loading.values.dates import Order
from hytasker_core.loading.values.ids import BLANKS
from hytasker_core.loading.values.text import matching, text_of
from hytasker_core.loading.values.times import UNREADABLE, Clues, Times, read_times
from hytasker_core.loading.values.zones import is_at_sea, on_local_clock, short_names, zone_called, zones_at

_NOBODY = r"(?i)^(null|none|nan|n/a|unknown|inconnu|anonymous|anonyme|-1|-)$"
_ZONE_GRID_DEGREES = 0.02


def read_calls(
    rows: Rows,
    tables: Sequence[CallTable],
    towers: Towers,
    tower: Ints,
    choices: Choices,
    known_day: date | None = None,
) -> tuple[list[str], Calls, list[str]]:
    """User ids, a call for every row whether kept or not, and warnings."""
    user_ids, user = rows.ids(Role.USER)
    rows.drop(by_row(np.array([name in BLANKS for name in user_ids], bool), user), "no user")
    if choices.timezone:
        zones, zone_of_tower = [zone_called(choices.timezone)], np.zeros(len(towers), np.int64)
    else:
        zones, zone_of_tower = _zones(towers, tower, rows.kept)
    times = read_times(rows.fields[Role.TIME], Clues(rows.name, choices.day_first, known_day, short_names(zones[0])))
    _drop_unreadable(rows, times.seconds == UNREADABLE)
    rows.assumed.append(("Dates", listed(times.forms)))
    named_utc = np.concatenate([np.full(len(table.found.table), table.says_utc) for table in tables])
    in_utc = times.in_utc | (named_utc if choices.times_in_utc is None else choices.times_in_utc)
    converted = np.flatnonzero(in_utc & rows.kept)
    zone_of_call = zone_of_tower[tower[converted]]
    for number, zone in enumerate(zones):
        here = converted[zone_of_call == number]
        times.seconds[here] = on_local_clock(times.seconds[here], zone)
    rows.assumed.append(("Time zone", _zone_story(zones, bool(choices.timezone), len(converted), rows.count)))
    warnings = [warning for table in tables for warning in table.warnings]
    return (
        user_ids,
        Calls(user, tower, times.seconds),
        [*warnings, *_user_doubts(rows, user_ids), *_time_doubts(rows, times)],
    )


def _drop_unreadable(rows: Rows, unreadable: Bools) -> None:
    """Where most times fail, the few that pass may be misread too."""
    failed = unreadable & rows.kept
    if np.count_nonzero(failed) > rows.count / 2:
        raise HyTaskerError(
            f"Most times in {rows.name} cannot be read ({rows.example(int(failed.argmax()), Role.TIME)}). "
            "Write each with a date and a clock time, like 2024-03-04 09:15:00."
        )
    rows.drop(unreadable, "date or clock time cannot be read")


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


def _user_doubts(rows: Rows, user_ids: Sequence[str]) -> list[str]:
    doubts = []
    names = text_of(user_ids)
    if rounded := next(compress(user_ids, matching(names, r"^\d([.,]\d+)?[eE]\+\d+$")), None):
        doubts.append(
            f"{rows.name} has user ids such as {rounded}. A spreadsheet has rounded them, so different people "
            "may count as one. Export the column as text."
        )
    if nobody := next(compress(user_ids, matching(names, _NOBODY)), None):
        doubts.append(f"{rows.name} has a user called {nobody!r}. If that means nobody, remove those rows.")
    floats = {name.removesuffix(".0") for name in compress(user_ids, matching(names, r"\.0$"))}
    if twin := shortened(min(floats.intersection(user_ids), default="")):
        doubts.append(f"{rows.name} has both {twin} and {twin}.0, which count as two users.")
    return doubts


def _time_doubts(rows: Rows, times: Times) -> list[str]:
    doubts = []
    if Order.YEAR_FIRST in times.forms and len(times.forms) > 1:
        doubts.append(
            f"{rows.name} writes dates in several ways ({listed(times.forms)}). A spreadsheet that converts only "
            "some of them also swaps their day and month, so check the days."
        )
    if times.unknown_zones:
        doubts.append(f"Times marked {listed(sorted(times.unknown_zones))} were taken as local to the towers.")
    return doubts
