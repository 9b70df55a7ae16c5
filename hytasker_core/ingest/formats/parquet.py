"""Read a Parquet file into tables of text.

An `Allowance` counts the rows and bytes that an import has read, and refuses it once they pass a limit.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from hytasker_core.base.compression import damaged
from hytasker_core.base.limits import COLUMNS, MEGABYTE, UNPACKED_MB, Allowance
from hytasker_core.ingest.files.archives import DataFile
from hytasker_core.ingest.formats.header import HEADER_SAMPLE_ROWS
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import TOP_DATA_ROWS, RowWording, Table, TableTop, table_from_columns
from hytasker_core.ingest.values.numbers import text_of_numbers
from hytasker_core.ingest.values.text import TextColumn, text_column

_BLOCK_ROWS = 100_000
_EXACT_INTEGER_LIMITS = {pa.float32(): 2**24, pa.float64(): 2**53}
"""Each type of float holds every whole number below its limit."""
_WELL_KNOWN_BINARY_START = "^[\0\1]"
"""A shape in GeoParquet starts with its byte order, 0 or 1."""


def read_parquet(data_file: DataFile, request: TableRequest) -> Iterator[Table]:
    """Yield a table for each block of rows."""
    name = data_file.source.name
    try:
        with data_file.source.open() as stream:
            yield from _read_blocks(_open_within_limits(stream, name, request.allowance), name, request)
    except pa.ArrowException as error:
        raise damaged(name) from error


def _open_within_limits(stream: IO[bytes], name: str, allowance: Allowance) -> pq.ParquetFile:
    column_paths = [column.path for column in pq.ParquetFile(stream).schema]
    COLUMNS.check(len(column_paths), name)
    file = pq.ParquetFile(stream, read_dictionary=column_paths)
    row_groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
    UNPACKED_MB.check(sum(group.total_byte_size for group in row_groups) / MEGABYTE, name)
    allowance.spend(name, rows=file.metadata.num_rows)
    return file


def _read_blocks(file: pq.ParquetFile, name: str, request: TableRequest) -> Iterator[Table]:
    # Spark, Hive and Impala write INT96 times, always in UTC. Arrow gives them with no zone.
    utc_columns = [column.path for column in file.schema if column.physical_type == "INT96"]
    description = "Parquet"
    if utc_columns:
        description += ", whose INT96 times are UTC"
    first_line = 1
    positions: Sequence[int] = ()
    for batch in file.iter_batches(_BLOCK_ROWS, use_threads=False):
        batch.validate(full=True)
        block = _flatten_structs(pa.Table.from_batches([batch]))
        header = tuple(_header_name(column, utc_columns) for column in block.column_names)
        if not positions:
            first_rows = _first_rows(block, name)
            positions = request.keep(header, first_rows)
            top = TableTop(dict(enumerate(first_rows[:TOP_DATA_ROWS], 1)))
        columns = {
            position: _as_text(block.column(position).chunk(0), name, request.allowance) for position in positions
        }
        lines = np.arange(first_line, first_line + len(block), dtype=np.int32)
        yield replace(
            table_from_columns(name, header, columns, lines),
            assumed=(("Format", description),),
            top=top,
            wording=RowWording(row="row"),
            numeric=frozenset(position for position in positions if _has_decimals(block.field(position).type)),
        )
        first_line += len(block)


def _has_decimals(data_type: pa.DataType) -> bool:
    return pa.types.is_floating(data_type) or pa.types.is_decimal(data_type)


def _header_name(column: str, utc_columns: Sequence[str]) -> str:
    if column.startswith("__index_level"):  # What pandas calls an index with no name.
        return ""
    if column in utc_columns:
        return f"{column.strip()} (UTC)"
    return column.strip()


def _flatten_structs(block: pa.Table) -> pa.Table:
    while any(pa.types.is_struct(field.type) for field in block.schema):
        block = block.flatten()
    return block


def _first_rows(block: pa.Table, name: str) -> list[Sequence[str]]:
    allowance = Allowance()  # Not the import's allowance, or these rows would count twice.
    columns = (_as_text(column.chunk(0)[:HEADER_SAMPLE_ROWS], name, allowance).to_pylist() for column in block.columns)
    return list(zip(*columns, strict=True))


def _as_text(column: pa.Array, name: str, allowance: Allowance) -> TextColumn:
    """Convert a column of any type to trimmed strings, and count their bytes against the allowance."""
    if pa.types.is_dictionary(column.type):
        # One long value, repeated, takes no room in the file. Count it before it is copied into each row.
        values = _as_text(column.dictionary, name, Allowance())
        allowance.spend(name, size=pc.sum(pc.binary_length(values).take(column.indices)).as_py() or 0)
        return values.take(column.indices).fill_null("")
    try:
        text = _cast_to_text(column)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.repeat("", len(column))  # The importer has no use for lists and the like.
    allowance.spend(name, size=text.nbytes)
    return pc.utf8_trim_whitespace(text).fill_null("")


def _cast_to_text(column: pa.Array) -> TextColumn:
    if column.type in _EXACT_INTEGER_LIMITS:
        return _floats_as_text(column)
    is_binary = pa.types.is_binary(column.type) or pa.types.is_large_binary(column.type)
    if is_binary and pc.any(pc.match_substring_regex(column, _WELL_KNOWN_BINARY_START)).as_py():
        return text_column([(shape or b"").hex() for shape in column.to_pylist()])
    return column.cast(pa.string())


def _floats_as_text(column: pa.Array) -> TextColumn:
    """Write floats as text, and whole ones with all their digits.

    One missing id turns a data frame's whole column into floats, which Arrow would write with an exponent.
    """
    values = column.to_numpy(zero_copy_only=False)
    is_whole = values == np.floor(values)
    is_exact = is_whole & (np.abs(values) < _EXACT_INTEGER_LIMITS[column.type])
    digits = pa.array(np.where(is_exact, values, 0).astype(np.int64)).cast(pa.string())
    text = pc.if_else(is_exact, digits, text_of_numbers(values))
    is_rounded = is_whole & ~is_exact
    if not is_rounded.any():
        return text
    # An exponent shows that digits may be lost.
    with_exponents = text_column([f"{value:.15e}" for value in values[is_rounded]])
    return pc.replace_with_mask(text, pa.array(is_rounded), with_exponents)
