"""View tables of calls and of towers: their first rows as they were understood, and a few of those dropped.

A row is given by its position in the audit, which runs through all the tables of one kind.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.audit.table_view import FIRST_ROWS, ColumnView, RowView, TableView
from hytasker_core.ingest.choices import FILE_NAME, FOLDER_NAME, FileChoices
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import MappedTable
from hytasker_core.ingest.mapping.coordinate_text import degrees_text
from hytasker_core.ingest.values.ids import clean_id
from hytasker_core.ingest.values.numbers import parse_degrees
from hytasker_core.ingest.views.building import table_view, written_cells
from hytasker_core.ingest.vocabulary.roles import Role
from hytasker_core.model.dataset import Calls, clock_of, day_of


def call_views(
    tables: Sequence[MappedTable],
    audit: RowAudit,
    calls: Calls,
    user_ids: Sequence[str],
    towers: Towers,
    choices: FileChoices,
) -> tuple[TableView, ...]:
    """A view of each table of calls. `calls` has one for every row of the audit."""

    def values_of(row: int) -> dict[Role, str]:
        call = calls[row : row + 1]
        local_time = datetime.combine(day_of(call.day[0]), clock_of(call.second[0]))
        return {
            Role.USER: user_ids[call.user[0]],
            Role.TIME: f"{local_time.day} {local_time:%b %Y}",
            Role.CLOCK: f"{local_time:%H:%M}",
            Role.TOWER: towers.ids[call.tower[0]],
            **_position_of(audit, row),
        }

    views = []
    first_row = 0
    for mapped_table in tables:
        rows = _rows_to_show(mapped_table.table, audit, first_row)
        row_views = [_row_view(mapped_table.table, audit, first_row, row, values_of) for row in rows]
        view = table_view("calls", mapped_table, choices, row_views)
        if len(audit.files) > 1 or not view.columns_with(Role.USER):
            view = _with_path_columns(view, [audit.files[file] for file in audit.file_of(np.array(rows))], choices)
        views.append(view)
        first_row += len(mapped_table.table)
    return tuple(views)


def tower_view(mapped_table: MappedTable, audit: RowAudit, choices: FileChoices) -> TableView:
    """The view of a table of towers."""

    def values_of(row: int) -> dict[Role, str]:
        return {Role.TOWER: clean_id(audit.fields[Role.TOWER][row].as_py()), **_position_of(audit, row)}

    table = mapped_table.table
    row_views = [_row_view(table, audit, 0, row, values_of) for row in _rows_to_show(table, audit, 0)]
    return table_view("towers", mapped_table, choices, row_views)


def _row_view(
    table: Table, audit: RowAudit, first_row: int, row: int, values_of: Callable[[int], dict[Role, str]]
) -> RowView:
    """`first_row` is where the table begins in the audit, and `values_of` gives what a kept row was understood as."""
    written = written_cells(table, row - first_row)
    if reason := audit.reason_of(row):
        return RowView(audit.where(row), written, reason=reason)
    return RowView(audit.where(row), written, values_of(row))


def _rows_to_show(table: Table, audit: RowAudit, first_row: int) -> list[int]:
    """The first kept rows, shared among the first files, and the first rows that were dropped for each reason."""
    is_kept = audit.kept
    rows_per_file = math.ceil(FIRST_ROWS / len(table.sizes))
    kept: list[int] = []
    start = first_row
    for size in table.sizes[:FIRST_ROWS]:
        kept += (start + np.flatnonzero(is_kept[start : start + size])[:rows_per_file]).tolist()
        start += size
    dropped = [row for group in audit.dropped for row in group.first_rows if 0 <= row - first_row < len(table)]
    return sorted(kept[:FIRST_ROWS] + dropped)


def _position_of(audit: RowAudit, row: int) -> dict[Role, str]:
    if Role.LAT not in audit.fields:
        return {}
    lat = parse_degrees(audit.fields[Role.LAT][row].as_py())
    lon = parse_degrees(audit.fields[Role.LON][row].as_py())
    if not math.isfinite(lat + lon):
        return {}
    return {Role.LAT: degrees_text(lat), Role.LON: degrees_text((lon + 180) % 360 - 180)}


def _with_path_columns(view: TableView, paths: Sequence[str], choices: FileChoices) -> TableView:
    """Add each row's file as a column, and its folder if there is one, since either can stand for the user."""
    cells_by_column = {FILE_NAME: list(paths)}
    if any("/" in path for path in paths):
        cells_by_column[FOLDER_NAME] = [path.rpartition("/")[0] for path in paths]
    columns = {name: ColumnView(name, name) for name in cells_by_column}
    if not view.columns_with(Role.USER):
        user = columns.get(choices.columns.get(Role.USER, ""), columns[FILE_NAME])
        columns[user.label] = replace(user, roles=(Role.USER,))
    rows = [
        replace(row, written=(*row.written, *added))
        for row, *added in zip(view.rows, *cells_by_column.values(), strict=True)
    ]
    return replace(view, columns=(*view.columns, *columns.values()), rows=tuple(rows))
