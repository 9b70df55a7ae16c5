"""Read call files and a tower table into calls at towers, with a record of every row."""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.report import hidden_warnings, loss_warnings
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.checks.mobility import conduct_of
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.errors import NoTowerTableError
from hytasker_core.ingest.formats.reader import read_tables
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns, MissingColumnError
from hytasker_core.ingest.infer.column_pruning import call_columns
from hytasker_core.ingest.infer.coordinates import find_coordinates
from hytasker_core.ingest.infer.time_columns import find_moments
from hytasker_core.ingest.infer.tower_links import NoCommonIdError, find_link, likeliest_ids
from hytasker_core.ingest.read.calls.call_rows import read_calls, rows_of
from hytasker_core.ingest.read.calls.call_table import CallTable, PickTower, read_call_table
from hytasker_core.ingest.read.calls.mapping_retry import Attempt, second_look
from hytasker_core.ingest.read.calls.tower_table import TowerFile, TowerList, list_towers
from hytasker_core.ingest.read.locating import locate
from hytasker_core.ingest.read.positions import places_of_calls
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.numbers import column_of_degrees
from hytasker_core.ingest.values.text import picked, spread
from hytasker_core.model.dataset import Calls, StatedClock

_AS_FOUND = Choices()
_OUT_OF_RANGE_KM = 40
_EACH_CALL_NEEDS = "Each call needs a user, a time and a place that is known."


@dataclass(frozen=True, eq=False)
class Reading:
    """All that the files hold. `narrow` makes a dataset of it, again for each area without reading twice."""

    files: tuple[str, ...]
    towers: Towers
    user_ids: Sequence[str]
    calls: Calls
    """One for every row of `rows`, in their order. Only those that are kept mean anything; a lost tower is -1."""
    rows: RowAudit
    tower_rows: RowAudit | None
    warnings: tuple[Notice, ...]
    clock: StatedClock


def read_files(
    calls: Sequence[Source], towers: Source | None, choices: Choices = _AS_FOUND, progress: Progress = silent
) -> Reading:
    if not calls:
        raise HyTaskerError(
            Issue(
                "no-call-file",
                "There is no call file. Give at least one",
                Remedy.naming("calls"),
                ".",
            )
        )
    tables = read_call_tables(calls, choices, part_of(progress, 0, 0.6))
    progress(0.6, "Finding the columns")
    tower_file, tables, skipped = _find_tower_file(towers, tables, choices)
    unused: list[Notice] = list(skipped)
    files = tuple(dict.fromkeys(source.name.partition("/")[0] for source in (*calls, towers) if source))
    first, is_whole = None, all(len(table.columns) == len(table.header) for table in tables)
    with nullcontext() if is_whole else suppress(NoCommonIdError):
        first = _attempt(files, tables, tower_file, choices, progress)
    if first is None or (first.conduct.is_odd and not is_whole):
        # The right column may be among those that were not held.
        whole = read_tables(calls, TableRequest(choices.calls, for_calls=True))
        tables = [table for table in whole if any(table.files == other.files for other in tables)]
        first = _attempt(files, tables, tower_file, choices, silent)
    reading, doubts = second_look(
        first, lambda answer: _attempt(files, tables, tower_file, choices.with_options(answer.options), silent)
    )
    if tower_file and not towers and Role.TOWER not in reading.rows.fields:
        unused.append(
            Issue(
                "towers-among-calls",
                f"{tower_file.table.name} came among the calls and has no times, so it was taken as "
                "the tower table, and "
                "each call went to its nearest place. Give it as the towers",
                Remedy.naming("towers"),
                " if that is meant, or remove it.",
            )
        )
    return replace(reading, warnings=(*unused, *doubts, *reading.warnings))


def read_call_tables(
    sources: Sequence[Source], choices: Choices, progress: Progress = silent, *, may_be_empty: bool = False
) -> list[Table]:
    return read_tables(
        sources, TableRequest(choices.calls, True, call_columns(choices)), progress, may_be_empty=may_be_empty
    )


def _attempt(
    files: tuple[str, ...], tables: Sequence[Table], tower_file: TowerFile | None, choices: Choices, progress: Progress
) -> Attempt[Reading]:
    linker = _Linker(tower_file) if tower_file else None
    call_tables, warnings = sort_out(tables, choices, linker)
    rows = rows_of(call_tables, choices)
    progress(0.7, "Matching calls to towers")
    if linker:
        tower_list = list_towers(linker.file, linker.ids)
        places, tower_rows = tower_list.towers, tower_list.rows
        tower = locate(rows, places, unplaced=tower_list.unplaced)
        _check_positions_agree(rows, tower_list, tower)
        warnings += [*tower_list.warnings, *linker.warnings, *loss_warnings(tower_rows), *hidden_warnings(tower_rows)]
    else:
        (places, tower), tower_rows = places_of_calls(rows), None
    rows.require_some(_EACH_CALL_NEEDS)
    progress(0.8, "Reading the times")
    lat_first = tower_file.coordinates.lat_first if tower_file else call_tables[0].lat_first
    read = read_calls(rows, call_tables, places, tower, choices, lat_first=lat_first)
    rows.require_some(_EACH_CALL_NEEDS)
    warnings += [*read.warnings, *loss_warnings(rows), *hidden_warnings(rows)]
    clock = StatedClock(choices.timezone, choices.times_in_utc)
    reading = Reading(files, places, read.user_ids, read.calls, rows, tower_rows, tuple(warnings), clock)
    return Attempt(reading, call_tables, rows.count, conduct_of(read.calls[read.of_some_users], places))


def sort_out(
    tables: Sequence[Table],
    choices: Choices,
    pick_tower: PickTower | None,
    near: Towers | None = None,
    day: date | None = None,
) -> tuple[list[CallTable], list[Notice]]:
    """The call tables, and warnings of what else an archive or a workbook held."""
    found, faults = [], []
    for table in tables:
        try:
            found.append(read_call_table(table, choices, pick_tower, near, day))
        except (MissingColumnError, NoTowerTableError) as fault:
            if not table.packed:
                raise
            faults.append(fault)
    if not found:
        raise faults[0]
    return found, [
        Issue("table-left-out", "Left out, as it holds no calls that can be read: ", f.issue) for f in faults
    ]


class _Linker:
    """Ties call tables to one tower table. The first settles which of its columns holds the ids."""

    def __init__(self, file: TowerFile) -> None:
        self.file = file
        self.warnings: list[Notice] = []
        self._ids = file.chosen_ids

    def __call__(self, calls: Table, options: Sequence[Columns]) -> Columns:
        link = find_link(calls, options, self.file.table, self._ids, self.file.coordinates.columns)
        self._ids = link.towers
        self.warnings += link.warnings
        return link.calls

    @property
    def ids(self) -> Columns:
        return self._ids or likeliest_ids(self.file.table, self.file.coordinates.columns)


def _find_tower_file(
    source: Source | None, call_tables: list[Table], choices: Choices
) -> tuple[TowerFile | None, list[Table], list[str]]:
    """The tower table, which may also have come among the calls; the call tables without it; warnings."""
    stowed = [table for table in call_tables if _lists_places(table)]
    rest = [table for table in call_tables if table not in stowed]
    if source is None:
        return (
            (TowerFile.of(stowed[0], choices), rest, _unused(stowed[1:]))
            if stowed and rest
            else (None, call_tables, [])
        )
    tables = read_tables([source], TableRequest(choices.towers))
    if not rest and not any(map(_lists_places, tables)):
        raise HyTaskerError(
            f"{stowed[0].name} has places and no times, so it looks like the tower table. Swap the two files."
        )
    table = next(filter(_lists_places, tables), tables[0])
    others = [other for other in (*tables, *stowed) if other.files != table.files and _lists_places(other)]
    return TowerFile.of(table, choices), rest or call_tables, _unused(others)


def _unused(tables: Sequence[Table]) -> list[str]:
    return [f"{table.name} also lists places, and was not used." for table in tables]


def _lists_places(table: Table) -> bool:
    if find_coordinates(table, {}, decimals=1) is None:
        return False
    with suppress(MissingColumnError):
        find_moments(table, {})
        return False
    return True


def _check_positions_agree(rows: RowAudit, tower_list: TowerList, tower: Ints) -> None:
    """Numbered ids match those of any city. Coordinates on the calls can show that it is another."""
    if Role.LAT not in rows.fields or not len(some := np.flatnonzero(rows.kept)):
        return
    some = some[spread(len(some))]
    lat, lon = (column_of_degrees(picked(rows.fields[role], some)) for role in (Role.LAT, Role.LON))
    km = km_apart(lat, lon, tower_list.towers.lat[tower[some]], tower_list.towers.lon[tower[some]])
    if np.mean((km > _OUT_OF_RANGE_KM) & (lat != 0)) > 0.5:
        raise HyTaskerError(
            f"{rows.name} has its own coordinates, about {np.nanmedian(km):,.0f} km from the towers of the same ids "
            f"in {tower_list.rows.name}. Check that the files belong together, or leave out the tower table."
        )
