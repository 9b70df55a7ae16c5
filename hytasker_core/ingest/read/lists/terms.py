"""The columns that give a task its worth, minutes and hours, and a volunteer their limits."""

import math
import re
from collections.abc import Callable, Mapping
from datetime import time
from itertools import compress
from typing import TypeVar

import numpy as np

from hytasker_core.base.arrays import Bools
from hytasker_core.base.text import listed
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.infer.column_spec import ColumnSpec, any_word
from hytasker_core.ingest.read.lists.list_table import ListTable, cells_of
from hytasker_core.ingest.roles import Role, squashed
from hytasker_core.ingest.values.amounts import (
    KM,
    MINUTES,
    Hours,
    amount,
    clock,
    clock_range,
    date_in,
    hours_between,
    is_surely_a_clock,
    mode_in,
    unit_named,
)
from hytasker_core.ingest.values.answers import Sums
from hytasker_core.ingest.values.text import folded
from hytasker_core.model.user_lists import MOST_KM, MOST_MINUTES, MOST_WORTH, Limits, Terms

TERM_ROLES = (Role.WORTH, Role.MINUTES, Role.FROM, Role.UNTIL, Role.HOURS)
LIMIT_ROLES = (Role.MAX_KM, Role.TRAVEL, Role.FROM, Role.UNTIL, Role.HOURS)
_Value = TypeVar("_Value")
_FREE = "available|free|open|dispo(nible)?|time|hours?"
_NOT_FREE = r"un(available|able) busy closed lunch break except indispo\w* ferme cannot not(?!.(before|after)) no"
_NO_LIMIT = re.compile(r"(all|whole|full) day|any ?time|flexible|toute la journee|ganztags?|todo el dia")
_LONG_WALK_KM = 100
_PAST = "done did walked travell?ed last previous total rate taux tarifa? tasa pay per par price prix cost fee reward"


def _clock_column(role: Role, meaning: str, sure: str, loose: str) -> ColumnSpec:
    return ColumnSpec(
        role,
        meaning,
        str(role),
        sure,
        (any_word(loose),),
        lambda cell: clock(cell) is not None,
        never=any_word(rf"{_NOT_FREE} date day lat\w* lon\w* lng tower submi\w*"),
        is_plausible=lambda cells: all(map(is_surely_a_clock, cells)) and not any(map(date_in, cells)),
        tell_guess=False,
        is_ruled_out=lambda cells: not any(map(clock, cells)),
        is_told_when_unfit=False,
    )


_FROM = _clock_column(
    Role.FROM,
    "the earliest time",
    rf"({_FREE})?(from|after)|opens?(at)?|opening(time)?|earliest(time|start)?|notbefore|apartirde|dispo(nible)?de|von|desde",
    r"from start\w* begin\w* earliest opens? after debut desde inicio von ab",
)
_UNTIL = _clock_column(
    Role.UNTIL,
    "the latest time",
    rf"({_FREE})?(until|till)|({_FREE})to|closes?(at)?|closing(time)?|latest(time|end)?|notafter|deadline|(dispo(nible)?)?jusqua|bis|hasta",
    r"until till to ends? finish\w* latest closes? before by back fin hasta bis",
)
_WINDOW = r"(opening|task)?hours|(time)?window|time(slot|range)?|slot|when|availab\w+|horaires?|creneau|horario"
_TASK_HOURS = ColumnSpec(
    Role.HOURS,
    "the task's hours",
    "hours",
    r"(opening|task)?hours|(time)?window|time(slot|range)|horaires?|creneau|horario",
    (any_word(_WINDOW),),
    lambda cell: clock_range(cell) is not None or bool(_NO_LIMIT.fullmatch(folded(cell))),
    never=any_word(_NOT_FREE),
)
_OWN_HOURS = ColumnSpec(
    Role.HOURS,
    "the volunteer's hours",
    "hours",
    r"max(imum)?(hours|hrs|minutes|time|duration)|(hours|time|minutes)(available|free)|availablehours",
    (any_word(rf"{_WINDOW} heures horas stunden min(ute)?s? duration"),),
    lambda cell: _own_hours(cell, 1) is not None,
    never=any_word(rf"{_PAST} {_NOT_FREE} km distan\w* age lat\w* lon(g|gitude)? week month start end tasks? days?"),
    is_plausible=lambda cells: not all(map(is_surely_a_clock, cells)) or all(cell.endswith("h") for cell in cells),
)
_WORTH = ColumnSpec(
    Role.WORTH,
    "the task's worth",
    "worth",
    r"(task)?(worth|importance|prize)|task(value|points|weight|score)",
    (r"^(points|pts|value|weight|score|valeur|poids|valor|peso|wert|punkte)$", any_word("worth importance")),
    lambda cell: Sums.of([cell]).values[0] >= 0,
)
_MINUTES = ColumnSpec(
    Role.MINUTES,
    "the minutes that a task takes",
    "minutes",
    r"(task|stop|service|dwell)?(min(ute)?s|minut[oe][sn]|duration|duree|duracion|dauer)(min(ute)?s?)?(pertask|needed|onsite|there)?",
    (any_word(r"min(ute)?s duration duree dwell"), r"^(time (needed|on site|per task)|how long)"),
    lambda cell: amount(cell, MINUTES) >= 0,
    never=any_word(r"lat\w* lon\w* lng deg\w* walk\w* travel\w*"),
)
_MAX_KM = ColumnSpec(
    Role.MAX_KM,
    "the longest distance",
    "max_km",
    r"(max(imum)?|longest)(walk(ing)?)?(km|kms|kilomet\w+|dist(ance|ancia)?|miles?|m|met(er|re)s)(km|m|mi|miles|met(er|re)s)?"
    r"|(km|dist(ance|ancia)?)(max\w*|limit)(km)?",
    (any_word(r"kms? kilomet\w* miles distan\w*"), r"\bhow far\b"),
    lambda cell: amount(cell, KM) >= 0,
    never=any_word(rf"{_PAST} radius rayon speed h blocks? steps? stops? min(ute)?s? hours? distance.(from|to)"),
)
_TRAVEL = ColumnSpec(
    Role.TRAVEL,
    "the way of travelling",
    "travel",
    r"(travel|transport)(mode)?|(mode|way|means)(of|de)(travel(ling)?|transport)|vehicle",
    (any_word(r"travel\w* transport\w* mode vehic\w* by how moyen deplacement"), ""),
    lambda cell: mode_in(cell) is not None and len(cell) < 25,
    never=any_word("name nom id user note notes comment comments"),
    tell_guess=False,
)


def give_term_roles(own: ListTable) -> None:
    for wanted in (_WORTH, _MINUTES, _TASK_HOURS, _FROM, _UNTIL):
        own.take_found(wanted)
    for at in own.untold if own.is_open(Role.WORTH) else ():
        if squashed(own.table.header[at]).startswith("priori"):
            what = "was not read as the worth, since a priority of 1 may be the highest or the lowest"
            own.doubt(at, what, "If higher numbers count for more, choose it for that", own.choice(Role.WORTH, at))


def give_limit_roles(own: ListTable) -> None:
    for wanted in (_MAX_KM, _FROM, _UNTIL, _OWN_HOURS, _TRAVEL):
        own.take_found(wanted)


def terms_of(own: ListTable, rows: RowAudit) -> list[Terms]:
    """A cell that cannot be read drops its row."""
    reader = _Reader(own, rows, np.ones(len(rows), bool))
    column = Sums.of(cells := cells_of(rows, Role.WORTH))
    sums = dict(zip(cells, column.values, strict=True))
    for row in [row for row in column.guessed if rows.kept[row]][:1]:
        own.warnings.append(
            f"A worth in {rows.name} ({rows.example(row, Role.WORTH)}) was read as {column.values[row]:.0f}. "
            "If its mark is a decimal one, write two or four decimals."
        )
    worth = reader.read(Role.WORTH, lambda cell: _within(sums[cell], MOST_WORTH), f"a number from 0 to {MOST_WORTH:,}")
    minutes = reader.amounts(Role.MINUTES, MINUTES, MOST_MINUTES, f"a number of minutes up to {MOST_MINUTES}")
    ranges = reader.read(Role.HOURS, lambda cell: _any_time(cell) or clock_range(cell), "a range such as 09:00-12:00")
    hours = reader.hours(ranges)
    blank = [row for row in np.flatnonzero(rows.kept).tolist() if worth[row] is None]
    if blank and any(value not in (None, 1) for value in worth):
        own.warnings.append(f"No worth is given in {rows.name} on {listed([*map(rows.where, blank)], 3)}, so it is 1.")
    return [Terms(worth[row], minutes[row], *hours[row]) for row in range(len(rows))]


def limits_of(own: ListTable, rows: RowAudit, needed: Bools) -> list[Limits]:
    reader = _Reader(own, rows, needed)
    km = reader.amounts(Role.MAX_KM, KM, MOST_KM, f"a number of km up to {MOST_KM:,}")
    is_in_km = not math.isnan(unit_named(own.words_for(Role.MAX_KM), KM, math.nan))
    if not is_in_km and (far := [row for row, most in enumerate(km) if most and most >= _LONG_WALK_KM]):
        own.warnings.append(
            f"A longest distance in {rows.name} ({rows.example(far[0], Role.MAX_KM)}) was read as km. "
            "If it is in metres, put (m) in the column's name."
        )
    modes = [*map(mode_in, cells := cells_of(rows, Role.TRAVEL))]
    if other := [row for row in np.flatnonzero(rows.kept & needed).tolist() if cells[row] and not modes[row]]:
        shown = listed([rows.example(row, Role.TRAVEL) for row in other], 3)
        own.warnings.append(f"Not one of walk, cycle and drive, so the settings decide, in {rows.name}: {shown}.")
    scale = unit_named(own.words_for(Role.HOURS), MINUTES, 60)
    allowed = "a range such as 09:00-12:00, or a number of hours"
    either = reader.read(Role.HOURS, lambda cell: _own_hours(cell, scale), allowed)
    ranges = reader.hours([value if isinstance(value, Hours) else None for value in either])
    return [
        Limits(km[row], *ranges[row], None if isinstance(value, Hours) else value, modes[row])
        for row, value in enumerate(either)
    ]


def _any_time(cell: str) -> Hours | None:
    return Hours(None, None) if _NO_LIMIT.fullmatch(folded(cell)) else None


def _own_hours(cell: str, minutes_per_unit: float) -> Hours | float | None:
    """When, or for how long. A bare 2-3 may be either, and is not read."""
    hours = clock_range(cell)
    if hours and hours.is_guessed and re.fullmatch(r"\d ?\D+ ?\d", cell):
        return None
    if hours and not (hours.is_guessed and cell.endswith("h")):
        return hours
    return _any_time(cell) or _within(amount(cell, MINUTES, minutes_per_unit) / 60, 24)


class _Reader:
    def __init__(self, own: ListTable, rows: RowAudit, needed: Bools) -> None:
        self._own, self._rows, self._needed = own, rows, needed

    def read(self, role: Role, value_of: Callable[[str], _Value | None], allowed: str) -> list[_Value | None]:
        cells = cells_of(self._rows, role)
        known = {cell: value_of(cell) if cell else None for cell in set(cells)}
        unreadable = np.array([bool(cell) and known[cell] is None for cell in cells], bool)
        self._rows.drop(unreadable & self._needed, f"{role} is not {allowed}")
        return [known[cell] for cell in cells]

    def amounts(self, role: Role, units: Mapping[str, float], most: float, allowed: str) -> list[float | None]:
        scale = unit_named(self._own.words_for(role), units)
        return self.read(role, lambda cell: _within(amount(cell, units, scale), most), allowed)

    def hours(self, ranges: list[Hours | None]) -> list[tuple[time | None, time | None]]:
        """Columns of their own count before a range."""
        rows, roles = self._rows, (Role.FROM, Role.UNTIL)
        for role in roles:
            self.read(role, clock, "a time such as 09:30")
        pairs = zip(*(cells_of(rows, role) for role in roles), ranges, strict=True)
        hours = [both if both and not (first or last) else hours_between(first, last) for first, last, both in pairs]
        is_backwards = np.array([one.is_backwards for one in hours], bool)
        rows.drop(is_backwards & self._needed, "hours end before they begin; use the 24-hour clock, within one day")
        if guessed := [row for row in np.flatnonzero(rows.kept & self._needed).tolist() if hours[row].is_guessed]:
            self._own.warnings.append(
                f"Hours in {rows.name} ({rows.example(guessed[0], *roles, Role.HOURS)}) were read as in the afternoon. "
                "For the morning, write a zero in front, as in 05:00."
            )
        self._tell_of_dates(roles)
        return [(None, None) if one.is_backwards else (one.first, one.last) for one in hours]

    def _tell_of_dates(self, roles: tuple[Role, ...]) -> None:
        used = self._rows.kept & self._needed
        cells = [cell for role in roles for cell in compress(cells_of(self._rows, role), used)]
        if len(dates := sorted({*filter(None, map(date_in, cells))})) > 1:
            self._own.warnings.append(
                f"Hours in {self._rows.name} fall on several dates ({listed(dates, 3)}). A plan is for one day, "
                "so only the times were read. Give each day a list of its own."
            )


def _within(value: float, most: float) -> float | None:
    return float(value) if 0 <= value <= most else None
