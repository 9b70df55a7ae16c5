"""Give the text that a table of calls or towers holds for each role, by following its `ColumnMapping`.

A role is what a column is for. A field is a role's text, with a cell for each row.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.base.arrays import look_up
from hytasker_core.ingest.audit.row_audit import RoleColumns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import IncomingCalls, MappedTable
from hytasker_core.ingest.mapping.columns import joined_cells
from hytasker_core.ingest.mapping.coordinate_text import coordinate_text
from hytasker_core.ingest.mapping.time_text import time_text
from hytasker_core.ingest.values.text import TextColumn, as_strings, concatenated, text_column, unique_with_codes
from hytasker_core.ingest.vocabulary.roles import Role


def read_fields(mapped_table: MappedTable) -> RoleColumns:
    """The table with its fields, and with the lines of the report that say where they come from."""
    table = mapped_table.table
    mapping = mapped_table.mapping
    fields = {role: joined_cells(table, columns) for role, columns in mapping.columns.items()}
    if mapping.coordinates:
        fields[Role.LAT], fields[Role.LON] = coordinate_text(table, mapping.coordinates)
    if mapping.times:
        fields[Role.TIME] = time_text(table, mapping.times)
    if mapping.times and Role.USER not in fields:  # Each file or folder of calls is one user's.
        fields[Role.USER] = text_column(table.files).take(np.repeat(np.arange(len(table.files)), table.sizes))
    if mapping.incoming:
        fields[Role.USER] = _subscribers(table, fields[Role.USER], mapping.incoming)
    if mapping.file_zones:
        zones = [_repeated(zone, size) for zone, size in zip(mapping.file_zones, table.sizes, strict=True)]
        fields[Role.ZONE] = concatenated(zones)
    return RoleColumns(table, fields, mapping.assumed)


def _subscribers(table: Table, callers: TextColumn, incoming: IncomingCalls) -> TextColumn:
    """The called party of each incoming call, and the caller of the others."""
    directions, codes = unique_with_codes(table.columns[incoming.direction_column])
    is_incoming = look_up(np.isin(directions.to_pylist(), incoming.marks), codes)
    return pc.if_else(pa.array(is_incoming), as_strings(table.columns[incoming.called_column]), as_strings(callers))


def _repeated(value: str, size: int) -> TextColumn:
    """A column that repeats one value `size` times, and stores it only once."""
    return pa.DictionaryArray.from_arrays(pa.repeat(pa.scalar(0, pa.int32()), size), pa.array([value]))
