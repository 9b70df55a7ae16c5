"""Put a `TableView` together from a table, its mapping, and the audit of its rows.

A role is what a column is for. A row is given by its position in its table, from 0.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress

from hytasker_core.ingest.audit.table_view import FIRST_ROWS, ColumnView, RowView, TableView
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.errors import MissingColumnError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import AxisPair, ColumnMapping, CoordinateFormat
from hytasker_core.ingest.mapping.columns import Columns, choice_of, columns_chosen_by
from hytasker_core.ingest.vocabulary.roles import Role

_NOT_HELD = "…"
"""Stands for a cell of a wide table that was not kept in memory."""


def unread_view(kind: str, table: Table, choices: FileChoices) -> TableView:
    """The first rows as they are written, for a table whose import failed."""
    rows = [
        RowView(f"{table.wording.row} {table.lines[row]}", written_cells(table, row))
        for row in range(min(len(table), FIRST_ROWS))
    ]
    columns = column_views(table, ColumnMapping(columns={}), choices)
    return TableView(kind=kind, name=table.name, columns=columns, rows=tuple(rows), top=table.top, is_read=False)


def column_views(table: Table, mapping: ColumnMapping, choices: FileChoices) -> tuple[ColumnView, ...]:
    """Each column with its roles. A chosen role shows even if it has no effect yet, as with a latitude alone."""
    columns_by_role = _chosen_columns(table, choices) | _mapped_columns(mapping)
    roles_by_column = defaultdict(list)
    for role, columns in columns_by_role.items():
        for column in columns:
            roles_by_column[column].append(role)
    return tuple(
        ColumnView(label, choice_of(table, (column,)), tuple(sorted(roles_by_column[column])))
        for column, label in enumerate(table.labels)
    )


def written_cells(table: Table, row: int) -> tuple[str, ...]:
    """A row's cell in every column of the header, also in those that the table left out to save memory."""
    at_top: Iterable[str] = ()
    if row < table.sizes[0]:
        at_top = table.top.rows.get(int(table.lines[row]), ())
    cells = dict(enumerate(at_top))
    cells.update((column, text[row].as_py()) for column, text in table.columns.items())
    return tuple(cells.get(column, _NOT_HELD) for column in range(len(table.header)))


def degrees_text(degrees: float) -> str:
    """A coordinate to about a metre, with no trailing zeros."""
    return f"{degrees:.5f}".rstrip("0").rstrip(".")


def _chosen_columns(table: Table, choices: FileChoices) -> dict[Role, Columns]:
    chosen = {}
    for role, choice in choices.columns.items():
        with suppress(MissingColumnError, ValueError):  # The import itself refuses an unknown column or role.
            chosen[Role(role)] = columns_chosen_by(table, choice)
    return chosen


def _mapped_columns(mapping: ColumnMapping) -> dict[Role, Columns]:
    columns = dict(mapping.columns)
    if mapping.coordinates:
        columns |= _coordinate_columns(mapping.coordinates, columns)
    if times := mapping.times:
        columns[Role.TIME] = times.time
        columns[Role.CLOCK] = times.columns[len(times.time) :]
    if mapping.incoming:
        columns[Role.CALLED] = (mapping.incoming.called_column,)
    return columns


def _coordinate_columns(written: CoordinateFormat, others: Mapping[Role, Columns]) -> dict[Role, Columns]:
    """The columns that really give each coordinate, whatever they are called."""
    source = written.source
    if not isinstance(source, AxisPair):
        return {Role.LAT: source.columns, Role.LON: source.columns}
    columns = {Role.LAT: source.lat.columns, Role.LON: source.lon.columns}
    if written.is_swapped != written.is_swapped_after_projection:
        columns = {Role.LAT: source.lon.columns, Role.LON: source.lat.columns}
    if written.has_swapped_names:
        columns[Role.END_LAT] = others.get(Role.END_LON, ())
        columns[Role.END_LON] = others.get(Role.END_LAT, ())
    return columns
