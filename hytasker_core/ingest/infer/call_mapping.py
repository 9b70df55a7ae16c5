"""Infer the `ColumnMapping` of a table of calls: first the times, then the places, and the users among the rest.

A call is any record of who was where and when. A role is what a column is for.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import listed
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.errors import MissingColumnError, NoTowerTableError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.alternatives import Alternatives, find_alternatives
from hytasker_core.ingest.infer.call_places import CallPlaces, PickTower, find_places
from hytasker_core.ingest.infer.coordinate_guess import CoordinateGuess, Overrides
from hytasker_core.ingest.infer.coordinates import find_coordinates
from hytasker_core.ingest.infer.orientation import complete_format
from hytasker_core.ingest.infer.table_sample import TableSample
from hytasker_core.ingest.infer.time_columns import TimeGuess, find_times
from hytasker_core.ingest.infer.time_zones import NO_ZONE, ZoneSource, find_zone
from hytasker_core.ingest.infer.unused_columns import unused_column_questions
from hytasker_core.ingest.infer.user_candidates import UserGuess
from hytasker_core.ingest.infer.users import find_users
from hytasker_core.ingest.mapping.column_mapping import ColumnMapping, MappedTable
from hytasker_core.ingest.mapping.columns import Columns, chosen_columns, label_of, offered_for
from hytasker_core.ingest.mapping.seal import is_sealed
from hytasker_core.ingest.vocabulary.roles import Role

CALL_ROLES = (Role.USER, Role.TIME, Role.CLOCK, Role.ZONE, Role.TOWER, Role.LAT, Role.LON, Role.CALLED)
_CLEAN_COLUMNS: dict[str, str] = {Role.USER: "user_id", Role.TIME: "timestamp", Role.TOWER: "tower_id", Role.ZONE: ""}


@dataclass(frozen=True)
class InferredCalls(MappedTable):
    """A table of calls with its mapping, and the other columns that could be its users or its places."""

    alternatives: Alternatives


@dataclass(frozen=True)
class CallContext:
    """What is known of the calls before their table is looked at."""

    pick_tower: PickTower | None = None
    """Finds the column with the ids of known towers. If None, the rows must carry their own coordinates."""
    near: Towers | None = None
    """The towers of the campaign whose calls they are."""
    day: date | None = None
    """The day of that campaign."""


def infer_call_tables(
    tables: Sequence[Table], choices: Choices, context: CallContext
) -> tuple[list[InferredCalls], list[Notice]]:
    """Infer a mapping for each table. In an archive or a workbook, a table with no calls only gets a warning."""
    inferred = []
    errors = []
    for table in tables:
        try:
            inferred.append(infer_calls(table, _choices_for(table, tables, choices), context))
        except (MissingColumnError, NoTowerTableError) as error:
            if not table.packed:
                raise
            errors.append(error)
    if not inferred:
        raise errors[0]
    left_out = "Left out, as it holds no calls that can be read: "
    return inferred, [Issue("table-left-out", left_out, error.issue) for error in errors]


def _choices_for(table: Table, tables: Sequence[Table], choices: Choices) -> Choices:
    """The choices without any column that a file lacks and another has. In an archive, that lack leaves a table out."""
    if table.packed:
        return choices
    columns = {
        role: choice
        for role, choice in choices.calls.columns.items()
        if choice in table.labels or not any(choice in other.labels for other in tables)
    }
    return replace(choices, calls=replace(choices.calls, columns=columns))


def infer_calls(table: Table, choices: Choices, context: CallContext) -> InferredCalls:
    """Infer the mapping of one table. Raises if it lacks times or places, or if only the user can settle a point."""
    has_seal = is_sealed(table)
    stated = choices.calls.columns
    if has_seal:
        stated = {**_CLEAN_COLUMNS, **stated}
    chosen = chosen_columns(table, stated, CALL_ROLES)
    times = find_times(table, chosen, context.day)
    taken = (*times.format.columns, *chain(*chosen.values()))
    zone = find_zone(table, times.format.columns, chosen.get(Role.ZONE), taken)
    taken += zone.columns
    coordinates = find_coordinates(offered_for(table, chosen, Role.LAT, Role.LON), chosen, decimals=3)
    if coordinates:
        taken += coordinates.columns
    places = find_places(table, chosen, taken, coordinates, context.pick_tower)
    taken += places.id_columns
    sample = TableSample(table, times.format, places.columns)
    users = find_users(sample, chosen, stated.get(Role.USER), taken)
    used = {*taken, *users.used_columns}

    if choices.times_in_utc is not None:
        zone = NO_ZONE
    mapping = _mapping_of(table, users, times, zone, places.id_columns)
    if coordinates := _completed_coordinates(places, choices, context):
        assumed = mapping.assumed + coordinates.assumed
        issues = mapping.issues + coordinates.issues
        mapping = replace(mapping, coordinates=coordinates.format, assumed=assumed, issues=issues)
    mapping = replace(_with_unused_columns(mapping, table, used, choices), is_sealed=has_seal)
    alternatives = find_alternatives(table, chosen, users, places, used, by_ids=context.pick_tower is not None)
    return InferredCalls(table, mapping, alternatives)


def _mapping_of(table: Table, users: UserGuess, times: TimeGuess, zone: ZoneSource, ids: Columns) -> ColumnMapping:
    """The mapping of all but the coordinates. `ids` are the columns of the towers' ids."""
    time_label = label_of(table, times.format.columns)
    columns_by_role = {Role.USER: users.columns, Role.ZONE: zone.columns, Role.TOWER: ids}
    assumed = {
        "User": users.label,
        "Time": time_label + times.remark,
        "Written in": zone.label,
        "Tower": label_of(table, ids),
    }
    return ColumnMapping(
        columns={role: columns for role, columns in columns_by_role.items() if columns},
        times=times.format,
        file_zones=zone.file_zones,
        incoming=users.incoming,
        labels={Role.USER: users.label, Role.TIME: time_label},
        assumed=tuple((topic, answer) for topic, answer in assumed.items() if answer),
        issues=(*times.issues, *users.issues),
    )


def _completed_coordinates(places: CallPlaces, choices: Choices, context: CallContext) -> CoordinateGuess | None:
    if not places.coordinates:
        return None
    try:
        return complete_format(places.coordinates, Overrides.from_choices(choices, "calls", context.near))
    except HyTaskerError:
        if context.pick_tower and places.id_columns:
            return None  # Beside the ids of known towers, coordinates are only a help, and need not be usable.
        raise


def _with_unused_columns(mapping: ColumnMapping, table: Table, used: set[int], choices: Choices) -> ColumnMapping:
    """List the unused columns in the report, and ask about those that could change what a row means."""
    assumed = mapping.assumed
    if unused := [table.labels[column] for column, name in enumerate(table.header) if name and column not in used]:
        assumed += (("Not used", listed(unused)),)
    questions = unused_column_questions(table, used, (*choices.ignore, *choices.leave_out))
    return replace(mapping, assumed=assumed, issues=(*mapping.issues, *questions))
