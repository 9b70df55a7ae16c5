"""Decide what each column of a call table is for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from datetime import date
from typing import TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.city.places import Towers
from hytasker_core.loading.choices import Choices, NoTowerTableError
from hytasker_core.loading.columns.chosen import Columns, MissingColumnError, chosen_columns, label_of
from hytasker_core.loading.columns.coordinates import Coordinates, find_coordinates, oriented
from hytasker_core.loading.columns.links import ids_in, tower_options
from hytasker_core.loading.columns.moments import find_moments
from hytasker_core.loading.columns.users import find_users
from hytasker_core.loading.roles import (
    CELL_PARTS,
    CLOCK_PARTS,
    DATE_PARTS,
    Role,
    columns_called,
    columns_named,
    equally_named,
    is_point,
    roles_among,
)
from hytasker_core.loading.rows.ledger import Found
from hytasker_core.loading.tables.table import ColumnFilter, Table, every_column
from hytasker_core.loading.values.text import distinct, joined

CALL_ROLES = (Role.USER, Role.TIME, Role.CLOCK, Role.TOWER, Role.LAT, Role.LON)

_IDS = {Role.USER, Role.TOWER}

PickTower: TypeAlias = Callable[[Table, Sequence[Columns]], Columns]
"""Chooses, among a table's likely columns, the one that holds the ids of a tower table."""


@dataclass(frozen=True)
class CallTable:
    found: Found
    says_utc: bool
    warnings: tuple[str, ...]


def call_columns(choices: Choices) -> ColumnFilter:
    """An operator's dump has dozens of columns. Where names settle the roles, hold only those that may serve."""

    def keep(header: Sequence[str]) -> Sequence[int]:
        roles = roles_among(header)
        if choices.calls.columns or not (roles >= {Role.USER, Role.TIME} and roles & {Role.TOWER, Role.LAT}):
            return every_column(header)
        parts = columns_called(header, (*CELL_PARTS, *DATE_PARTS, *CLOCK_PARTS))
        return [
            at
            for at, name in enumerate(header)
            # The column after a time or a coordinate may hold its AM, its zone or its hemisphere.
            if not at or at in parts or roles_among([name]) or is_point(name) or roles_among([header[at - 1]]) - _IDS
        ]

    return keep


def read_call_table(
    table: Table, choices: Choices, pick_tower: PickTower | None, near: Towers | None, day: date | None
) -> CallTable:
    """With no `pick_tower` there is no tower table, and the rows must carry their own coordinates."""
    chosen = chosen_columns(table, choices.calls.columns, CALL_ROLES)
    moments = find_moments(table, chosen, day)
    pair = find_coordinates(table, chosen, decimals=3)
    taken = (*moments.columns, *chosen.get(Role.USER, ()), *(pair.columns if pair else ()))
    options = tower_options(table, chosen, taken)
    if pair and Role.TOWER not in chosen and not columns_named(table.header, Role.TOWER):
        has_user = Role.USER in chosen or columns_named(table.header, Role.USER)
        options = options[0 if has_user else 1 :]
        if pair.is_named or not pick_tower:
            options = [columns for columns in options if _names_places(table, columns, pair)]
    if not pair and not (options and pick_tower):
        raise _no_place(table, has_ids=bool(options))
    tower = pick_tower(table, options) if pick_tower and options else next(iter(options), ())
    if pair and pick_tower and tower and not (pair.is_named or _names_places(table, tower, pair)):
        pair = None  # Decimals of another kind, such as costs.
    users = find_users(table, chosen, (*taken, *tower))

    fields = {Role.USER: users.text, Role.TIME: moments.text}
    assumed = [("User", users.label), ("Time", label_of(table, moments.columns) + moments.remark)]
    warnings = (*moments.warnings, *users.warnings, *_tie_warnings(table, chosen, (*taken, *tower, *users.columns)))
    if tower:
        fields[Role.TOWER] = ids_in(table, tower)
        assumed.append(("Tower", label_of(table, tower)))
    # Beside ids of a tower table, coordinates are only a help, and need not be usable.
    if pair:
        with suppress(HyTaskerError) if pick_tower and tower else nullcontext():
            pair = oriented(table.name, pair, choices.lat_first, near)
            fields, assumed, warnings = fields | pair.fields, assumed + pair.assumed, warnings + pair.warnings
    return CallTable(Found(table, fields, assumed), moments.says_utc, warnings)


def _tie_warnings(table: Table, chosen: Mapping[Role, Columns], used: Columns) -> Iterator[str]:
    for role in (Role.USER, Role.TIME, Role.TOWER, Role.LAT):
        tied = [] if role in chosen else equally_named(table.header, role)
        taken, others = (tuple(at for at in tied if (at in used) == wanted) for wanted in (True, False))
        if taken and others:
            yield (
                f"In {table.name}, {label_of(table, taken)} was taken, though {label_of(table, others[:1])} fits as "
                f"well. If that is wrong, choose the other (--column {role}=NAME)."
            )


def _names_places(table: Table, columns: Columns, pair: Coordinates) -> bool:
    """Whether ids and positions go together nearly one to one."""
    ids, spots = ids_in(table, columns), joined([pair.lat, pair.lon], " ")
    counts = [len(distinct(text)[0]) for text in (ids, spots, joined([ids, spots], " "))]
    return max(counts) <= 1.2 * min(counts)


def _no_place(table: Table, *, has_ids: bool) -> HyTaskerError:
    if has_ids:
        return NoTowerTableError(table.name, table.layout)
    return MissingColumnError(
        f"{table.name} does not say where calls were made. {table.layout} "
        "Calls need a tower id, or a latitude and a longitude (--column tower=NAME)."
    )
