"""Decide what each column of a call table is for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from datetime import date
from typing import TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import listed
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import Found
from hytasker_core.ingest.checks.unused import unused_doubts
from hytasker_core.ingest.choices import Choices, choosing_columns, naming_columns
from hytasker_core.ingest.errors import NoTowerTableError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns, MissingColumnError, choice_of, chosen_columns, label_of
from hytasker_core.ingest.infer.column_spec import has_letters
from hytasker_core.ingest.infer.coordinates import Coordinates, find_coordinates, other_positions
from hytasker_core.ingest.infer.orientation import Overrides, oriented
from hytasker_core.ingest.infer.table_sample import Glimpse
from hytasker_core.ingest.infer.time_columns import find_moments
from hytasker_core.ingest.infer.tower_links import NoCommonIdError, ids_in, tower_options
from hytasker_core.ingest.infer.user_candidates import Users, is_person_word
from hytasker_core.ingest.infer.users import find_users
from hytasker_core.ingest.roles import Role, columns_named, equally_named, is_aside, is_far_end
from hytasker_core.ingest.values.text import distinct, joined, sample

CALL_ROLES = (Role.USER, Role.TIME, Role.CLOCK, Role.ZONE, Role.TOWER, Role.LAT, Role.LON, Role.CALLED)

PickTower: TypeAlias = Callable[[Table, Sequence[Columns]], Columns]
"""Chooses, among a table's likely columns, the one that holds the ids of a tower table."""


@dataclass(frozen=True)
class Option:
    """One way to say who made the calls, or where. Any place has the role of the tower."""

    role: Role
    label: str
    columns: Mapping[str, str]
    """As a user would choose them."""
    is_tied: bool = False
    """Whether its name is as good as that of the one that was taken."""
    is_named: bool = False
    """Whether it is named as users, where the one that was taken is not plainly a person."""

    @property
    def answer(self) -> Remedy:
        return self.answer_called(self.label)

    def answer_called(self, label: str) -> Remedy:
        return choosing_columns(label, **self.columns)


@dataclass(frozen=True)
class CallTable:
    found: Found
    labels: Mapping[Role, str]
    """Of the user's and the time's columns. The first is empty where the users go by the files' paths."""
    taken: Mapping[Role, Option]
    rivals: Sequence[Option]
    told: set[Role]
    """Which of the two options the user chose."""
    warnings: tuple[Notice, ...]
    lat_first: bool


def read_call_table(
    table: Table, choices: Choices, pick_tower: PickTower | None, near: Towers | None, day: date | None
) -> CallTable:
    """With no `pick_tower` there is no tower table, and the rows must carry their own coordinates."""
    chosen = chosen_columns(table, choices.calls.columns, CALL_ROLES)
    moments = find_moments(table, chosen, day)
    pair = find_coordinates(table, chosen, decimals=3)
    taken = (*moments.used, *chosen.get(Role.USER, ()), *(pair.columns if pair else ()))
    tower, pair = _places(table, chosen, taken, pair, pick_tower)
    places = [table.columns[at] for at in tower or (pair.columns[:2] if pair else ())]
    glimpse = Glimpse(table, moments.text, places)
    users = find_users(glimpse, chosen, choices.calls.columns.get(Role.USER), (*taken, *tower))

    labels = {Role.USER: users.label, Role.TIME: label_of(table, moments.columns)}
    fields = {Role.USER: users.text, Role.TIME: moments.text}
    assumed = [("User", users.label)] * bool(users.label) + [("Time", labels[Role.TIME] + moments.remark)]
    warnings = (*moments.warnings, *users.warnings)
    if moments.zones and choices.times_in_utc is None:
        fields[Role.ZONE] = moments.zones.text
        assumed.append(("Written in", moments.zones.label))
    if tower:
        fields[Role.TOWER] = ids_in(table, tower)
        assumed.append(("Tower", label_of(table, tower)))
    # Beside ids of a tower table, coordinates are only a help, and need not be usable.
    if pair:
        with suppress(HyTaskerError) if pick_tower and tower else nullcontext():
            pair = oriented(pair, Overrides.by(choices, table.name, "calls", near))
            fields, assumed, warnings = fields | pair.fields, assumed + pair.assumed, warnings + pair.warnings
    used = {*taken, *tower, *users.columns}
    if unused := [table.labels[at] for at, name in enumerate(table.header) if at not in used and name]:
        assumed.append(("Not used", listed(unused)))
    warnings += tuple(unused_doubts(table, used, (*choices.ignore, *choices.leave_out)))

    by_ids = bool(tower and (pick_tower or not pair))
    place = _ids_option(table, tower) if by_ids or not pair else _position_option(table, pair.columns[:2])
    user = Option(Role.USER, users.label or "each file's user", {Role.USER: users.choice})
    told = {Role.USER}.intersection(chosen) | ({Role.TOWER} if chosen.keys() & {Role.TOWER, Role.LAT} else set())
    rivals = [*_rival_places(table, used, tower if by_ids else (), pair), *_rival_users(table, users)]
    return CallTable(
        Found(table, fields, assumed),
        labels,
        {Role.USER: user, Role.TOWER: place},
        [rival for rival in rivals if rival.role not in told],
        told,
        warnings,
        pair is None or pair.lat_first,
    )


def _places(
    table: Table, chosen: Mapping[Role, Columns], taken: Columns, pair: Coordinates | None, pick_tower: PickTower | None
) -> tuple[Columns, Coordinates | None]:
    """The columns of the towers' ids, and the coordinates, of which there is at least one."""
    options = tower_options(table, chosen, taken)
    if pair and Role.TOWER not in chosen and not columns_named(table.header, Role.TOWER):
        has_user = Role.USER in chosen or columns_named(table.header, Role.USER)
        options = options[0 if has_user or (any(table.header) and len(options) > 1) else 1 :]
        if pair.is_named or not pick_tower:
            options = [columns for columns in options if _names_places(table, columns, pair)]
    if not pair and not (options and pick_tower):
        raise _no_place(table, has_ids=bool(options))
    tower = _picked(table, options, taken, pick_tower, Role.TOWER in chosen) if pick_tower and options else ()
    tower = tower or next(iter(options), ())
    if pair and pick_tower and tower and not (pair.is_named or _names_places(table, tower, pair)):
        return tower, None  # Decimals of another kind, such as costs.
    return tower, pair


def _picked(table: Table, options: Sequence[Columns], taken: Columns, pick_tower: PickTower, is_told: bool) -> Columns:
    """Where no column that is named like a place has the towers' ids, another may, if they are more than numbers."""
    try:
        return pick_tower(table, options)
    except NoCommonIdError:
        free = [
            (at,) for at in table.columns if at not in taken and (at,) not in options and not is_aside(table.header[at])
        ]
        if is_told or not (worded := [one for one in free if _cannot_match_by_chance(table, one[0])]):
            raise
        with suppress(NoCommonIdError):
            return pick_tower(table, worded)
        raise


def _cannot_match_by_chance(table: Table, at: int) -> bool:
    """Any small numbers are among the ids of numbered towers."""
    return any(has_letters(cell) or len(cell) > 3 for cell in sample(table.columns[at], 9))


def _rival_users(table: Table, users: Users) -> Iterator[Option]:
    tied = equally_named(table.header, Role.USER) if not users.warnings else []
    is_sure = any(is_person_word(table.header[at]) for at in users.columns)
    named = [] if is_sure else columns_named(table.header, Role.USER)
    for at in users.rivals:
        yield Option(Role.USER, label_of(table, (at,)), {Role.USER: choice_of(table, (at,))}, at in tied, at in named)


def _rival_places(table: Table, used: set[int], ids: Columns, pair: Coordinates | None) -> Iterator[Option]:
    """Where a trip ends is as true as where it starts, and no rival."""
    tied = {*equally_named(table.header, Role.TOWER if ids else Role.LAT)}
    if ids:
        named = [at for at in columns_named(table.header, Role.TOWER) if not is_far_end(table.header[at])]
        others = [columns[0] for columns in tower_options(table, {}, tuple(named)) if columns[0] not in named]
        others = [at for at in others if _cannot_match_by_chance(table, at)]
        yield from (_ids_option(table, (at,), at in tied) for at in (*named, *others) if at not in used)
    for columns in other_positions(table, None if ids else pair):
        if not is_far_end(table.header[columns[0]]):
            option = _position_option(table, columns, columns[0] in tied)
            yield Option(Role.TOWER, option.label, {**option.columns, Role.TOWER: ""}) if ids else option


def _ids_option(table: Table, columns: Columns, is_tied: bool = False) -> Option:
    return Option(Role.TOWER, label_of(table, columns), {Role.TOWER: choice_of(table, columns)}, is_tied)


def _position_option(table: Table, columns: Columns, is_tied: bool = False) -> Option:
    lat, lon = (choice_of(table, (at,)) for at in columns)
    label = " and ".join(label_of(table, (at,)) for at in dict.fromkeys(columns))
    return Option(Role.TOWER, label, {Role.LAT: lat, Role.LON: lon}, is_tied)


def _names_places(table: Table, columns: Columns, pair: Coordinates) -> bool:
    """Whether ids and positions go together nearly one to one."""
    ids, spots = ids_in(table, columns), joined([pair.lat, pair.lon], " ")
    counts = [len(distinct(text)[0]) for text in (ids, spots, joined([ids, spots], " "))]
    return max(counts) <= 1.2 * min(counts)


def _no_place(table: Table, *, has_ids: bool) -> HyTaskerError:
    if has_ids:
        return NoTowerTableError(table.name, table.layout)
    return MissingColumnError(
        Issue(
            "no-place-column",
            f"{table.name} does not say where calls were made. {table.layout} "
            "Calls need a tower id, or a latitude and a longitude",
            naming_columns("calls", "tower"),
            ".",
        )
    )
