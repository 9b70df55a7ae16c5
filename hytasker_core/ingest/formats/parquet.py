"""Read a Parquet file."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from hytasker_core.base.compression import damaged
from hytasker_core.base.limits import COLUMNS, MEGABYTE, UNPACKED_MB, Allowance
from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.formats.header import ROWS_TO_JUDGE
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table, Wording
from hytasker_core.ingest.values.numbers import text_of_numbers
from hytasker_core.ingest.values.text import Text, text_of

_BLOCK_ROWS = 100_000
_EXACT_BELOW = {pa.float32(): 2**24, pa.float64(): 2**53}


def read_parquet(member: Member, request: TableRequest) -> Iterator[Table]:
    """A table for each block of rows."""
    name, allowance = member.source.name, request.allowance
    try:
        with member.source.open() as stream:
            paths = [column.path for column in pq.ParquetFile(stream).schema]
            COLUMNS.check(len(paths), name)
            file = pq.ParquetFile(stream, read_dictionary=paths)
            groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
            UNPACKED_MB.check(sum(group.total_byte_size for group in groups) / MEGABYTE, name)
            allowance.spend(name, rows=file.metadata.num_rows)
            # Spark, Hive and Impala write these, always in UTC. Arrow gives them with no zone.
            in_utc = [column.path for column in file.schema if column.physical_type == "INT96"]
            assumed = (("Format", "Parquet" + ", whose INT96 times are UTC" * bool(in_utc)),)
            line, kept = 1, None
            for batch in file.iter_batches(_BLOCK_ROWS, use_threads=False):
                batch.validate(full=True)
                block = _flat(pa.Table.from_batches([batch]))
                header = tuple(_named(column, in_utc) for column in block.column_names)
                kept = kept or request.keep(header, _top(block, name))
                columns = {at: _as_text(block.column(at).chunk(0), name, allowance) for at in kept}
                lines = np.arange(line, line := line + len(block), dtype=np.int32)
                broken = np.zeros(len(block), bool)
                table = Table((name,), (len(block),), header, columns, lines, broken, assumed, wording=Wording("row"))
                yield replace(table, numeric=frozenset(at for at in kept if _is_numeric(block.field(at).type)))
    except pa.ArrowException as error:
        raise damaged(name) from error


def _is_numeric(kind: pa.DataType) -> bool:
    return pa.types.is_floating(kind) or pa.types.is_decimal(kind)


def _named(column: str, in_utc: Sequence[str]) -> str:
    return "" if column.startswith("__index_level") else column.strip() + " (UTC)" * (column in in_utc)


def _flat(block: pa.Table) -> pa.Table:
    while any(pa.types.is_struct(field.type) for field in block.schema):
        block = block.flatten()
    return block


def _top(block: pa.Table, name: str) -> list[Sequence[str]]:
    allowance = Allowance()
    columns = (_as_text(column.chunk(0)[:ROWS_TO_JUDGE], name, allowance).to_pylist() for column in block.columns)
    return list(zip(*columns, strict=True))


def _as_text(column: pa.Array, name: str, allowance: Allowance) -> Text:
    if pa.types.is_dictionary(column.type):
        # One long value, repeated, takes no room in the file. Count it before it is spelled out.
        values = _as_text(column.dictionary, name, Allowance())
        allowance.spend(name, size=pc.sum(pc.binary_length(values).take(column.indices)).as_py() or 0)
        return values.take(column.indices).fill_null("")
    try:
        text = _from_floats(column) if column.type in _EXACT_BELOW else _from_any(column)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return pa.repeat("", len(column))  # Lists and the like play no role.
    allowance.spend(name, size=text.nbytes)
    return pc.utf8_trim_whitespace(text).fill_null("")


def _from_floats(column: pa.Array) -> Text:
    """One missing id turns a data frame's whole column into doubles, which Arrow would write with an exponent."""
    values, exact_below = column.to_numpy(zero_copy_only=False), _EXACT_BELOW[column.type]
    is_whole = values == np.floor(values)
    is_exact = is_whole & (np.abs(values) < exact_below)
    digits = pa.array(np.where(is_exact, values, 0).astype(np.int64)).cast(pa.string())
    text = pc.if_else(is_exact, digits, text_of_numbers(values))
    if (is_rounded := is_whole & ~is_exact).any():  # The exponent shows that digits may be lost.
        return pc.replace_with_mask(text, pa.array(is_rounded), text_of([f"{v:.15e}" for v in values[is_rounded]]))
    return text


def _from_any(column: pa.Array) -> Text:
    is_binary = pa.types.is_binary(column.type) or pa.types.is_large_binary(column.type)
    if is_binary and pc.any(pc.match_substring_regex(column, "^[\0\1]")).as_py():  # The shapes of GeoParquet.
        return text_of([value.hex() if value else "" for value in column.to_pylist()])
    return column.cast(pa.string())
