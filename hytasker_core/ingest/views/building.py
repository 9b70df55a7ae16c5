"""Put a `TableView` together from a table, its mapping, and the audit of its rows.

A role is what a column is for. A row is given by its position in its table, from 0.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from hytasker_core.ingest.audit.table_view import FIRST_ROWS, ColumnView, RowView, TableView
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.errors import MissingColumnError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import AxisPair, ColumnMapping, CoordinateFormat, MappedTable
from hytasker_core.ingest.mapping.columns import Columns, choice_of, columns_chosen_by
from hytasker_core.ingest.vocabulary.roles import Role

_NOT_HELD = "…"
"""Stands for a cell of a wide table that was not kept in memory."""


def table_view(kind: str, mapped_table: MappedTable, choices: FileChoices, rows: Iterable[RowView]) -> TableView:
    """The view of these rows of a table. A chosen role shows even if it has no effect yet, as with a latitude alone."""
    table = mapped_table.table
    columns_by_role = _chosen_columns(table, choices) | _mapped_columns(mapped_table.mapping)
    column_views = []
    for column, label in enumerate(table.labels):
        roles = sorted(role for role, columns in columns_by_role.items() if column in columns)
        column_views.append(ColumnView(label, choice_of(table, (column,)), tuple(roles)))
    return TableView(
        kind=kind,
        name=table.name,
        columns=tuple(column_views),
        rows=tuple(rows),
        top=table.top,
        file_count=len(table.files),
    )


def unread_view(kind: str, table: Table, choices: FileChoices) -> TableView:
    """The first rows as they are written, for a table whose import failed."""
    lines = table.lines[:FIRST_ROWS]
    rows = [RowView(f"{table.wording.row} {line}", written_cells(table, row)) for row, line in enumerate(lines)]
    return replace(table_view(kind, MappedTable(table, ColumnMapping(columns={})), choices, rows), is_read=False)


def written_cells(table: Table, row: int) -> tuple[str, ...]:
    """A row's cell in every column of the header, also in those that the table left out to save memory."""
    at_top: Iterable[str] = ()
    if row < table.sizes[0]:
        at_top = table.top.rows.get(int(table.lines[row]), ())
    cells = dict(enumerate(at_top))
    # A long file's times are held as timestamps, so `as_py` would not give text.
    cells.update((column, str(text[row])) for column, text in table.columns.items())
    return tuple(cells.get(column, _NOT_HELD) for column in range(len(table.header)))


def _chosen_columns(table: Table, choices: FileChoices) -> dict[Role, Columns]:
    chosen = {}
    for role, choice in choices.columns.items():
        with suppress(MissingColumnError, ValueError):  # The import itself refuses an unknown column or role.
            chosen[Role(role)] = columns_chosen_by(table, choice)
    return chosen


def _mapped_columns(mapping: ColumnMapping) -> dict[Role, Columns]:
    columns = dict(mapping.columns)
    if mapping.coordinates:
        columns |= _coordinate_columns(mapping.coordinates)
    if times := mapping.times:
        columns[Role.TIME] = times.time
        columns[Role.CLOCK] = times.columns[len(times.time) :]
    if mapping.incoming:
        columns[Role.CALLED] = (mapping.incoming.called_column,)
    return columns


def _coordinate_columns(written: CoordinateFormat) -> dict[Role, Columns]:
    """The columns that really give each coordinate, whatever they are called."""
    source = written.source
    if not isinstance(source, AxisPair):
        return {Role.LAT: source.columns, Role.LON: source.columns}
    if written.is_swapped != written.is_swapped_after_projection:
        return {Role.LAT: source.lon.columns, Role.LON: source.lat.columns}
    return {Role.LAT: source.lat.columns, Role.LON: source.lon.columns}
