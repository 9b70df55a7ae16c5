"""Read a Parquet file."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from hytasker_core.loading.files.archives import damaged
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.limits import COLUMNS, MEGABYTE, UNPACKED_MB, Allowance
from hytasker_core.loading.tables.table import ColumnFilter, Table
from hytasker_core.loading.values.text import Text

_BLOCK_ROWS = 100_000


def read_parquet(source: Source, keep: ColumnFilter, allowance: Allowance) -> Iterator[Table]:
    """A table for each block of rows. Rows are numbered from 1 in place of lines."""
    try:
        with source.open() as stream:
            names = pq.ParquetFile(stream).schema_arrow.names
            COLUMNS.check(len(names), source.name)
            file = pq.ParquetFile(stream, read_dictionary=_flat_columns(pq.ParquetFile(stream)))
            groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
            UNPACKED_MB.check(sum(group.total_byte_size for group in groups) / MEGABYTE, source.name)
            allowance.spend(source.name, rows=file.metadata.num_rows)
            header = tuple("" if name.startswith("__index_level") else name.strip() for name in names)
            kept, line = keep(header), 1
            for block in file.iter_batches(_BLOCK_ROWS, use_threads=False):
                block.validate(full=True)
                columns = {at: _as_text(block.column(at), source.name, allowance) for at in kept}
                lines = np.arange(line, line + len(block), dtype=np.int32)
                overlong = np.zeros(len(block), bool)
                yield Table((source.name,), (len(block),), header, columns, lines, overlong, (("Format", "Parquet"),))
                line += len(block)
    except pa.ArrowException as error:
        raise damaged(source.name) from error


def _flat_columns(file: pq.ParquetFile) -> list[str]:
    return [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]


def _as_text(column: pa.Array, name: str, allowance: Allowance) -> Text:
    if pa.types.is_dictionary(column.type):
        # One long value, repeated, takes no room in the file. Count it before it is spelled out.
        values = _as_text(column.dictionary, name, Allowance())
        allowance.spend(name, size=pc.sum(pc.binary_length(values).take(column.indices)).as_py() or 0)
        return values.take(column.indices).fill_null("")
    try:
        text = column.cast(pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.repeat("", len(column))  # Lists, shapes and the like play no role.
    allowance.spend(name, size=text.nbytes)
    return pc.utf8_trim_whitespace(text).fill_null("")
