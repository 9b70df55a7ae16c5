"""Columns of text held in Arrow, and fast operations on whole columns of millions of rows."""

import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.base.arrays import Bools, Ints, look_up

TextColumn: TypeAlias = Any
"""A column of cells: an Arrow array, whole or in chunks, with no nulls and no space around a cell.

The cells are strings. To save memory, those of a long file may be held dictionary-encoded or as timestamps.
"""

_SAMPLE_SIZE = 300


def text_column(values: Sequence[str]) -> TextColumn:
    """Make a column of some strings."""
    return pa.array(values, pa.string())


def chunks_of(column: TextColumn) -> list[pa.Array]:
    """The arrays that make up a column, whether or not it is chunked."""
    if isinstance(column, pa.ChunkedArray):
        return column.chunks
    return [column]


def concatenated(columns: Sequence[TextColumn]) -> TextColumn:
    """Put columns end to end. Their cells are not copied, unless their Arrow types differ."""
    chunks = [chunk for column in columns for chunk in chunks_of(column)]
    if len({chunk.type for chunk in chunks}) == 1:
        return pa.chunked_array(chunks)
    return pa.chunked_array(map(as_strings, chunks), pa.string())


def as_strings(column: TextColumn) -> TextColumn:
    """A column as plain strings, however it is held."""
    return column.cast(pa.string())


def unique_with_codes(column: TextColumn) -> tuple[TextColumn, Ints]:
    """A column's unique values, and for each row the index of its value. A caller can then parse each value once."""
    if not len(column):
        return text_column([]), np.zeros(0, np.int32)
    if not pa.types.is_dictionary(column.type):
        return _dictionary_encode(as_strings(column))
    # Each chunk has a dictionary of its own. Merge those, and translate the chunks' indices.
    chunks = chunks_of(column)
    values, merged_codes = _dictionary_encode(concatenated([chunk.dictionary for chunk in chunks]))
    codes = np.empty(len(column), np.int32)
    first_row = 0
    dictionary_offset = 0
    for chunk in chunks:
        codes[first_row : first_row + len(chunk)] = look_up(merged_codes[dictionary_offset:], chunk.indices)
        first_row += len(chunk)
        dictionary_offset += len(chunk.dictionary)
    return values, codes


def _dictionary_encode(column: TextColumn) -> tuple[TextColumn, Ints]:
    chunks = chunks_of(pc.dictionary_encode(column))
    # The last chunk's dictionary holds every value.
    return chunks[-1].dictionary, np.concatenate([chunk.indices.to_numpy() for chunk in chunks])


def trimmed(chunk: pa.Array) -> TextColumn:
    """Strip the whitespace around each string of a plain, unsliced array. A quick check skips clean arrays."""
    _, offsets_buffer, bytes_buffer = chunk.buffers()
    if not bytes_buffer or not bytes_buffer.size:
        return chunk
    # Read as signed, the bytes beyond ASCII are negative, so these checks also catch Unicode's spaces.
    text = np.frombuffer(bytes_buffer, np.int8)
    if text.min() > ord(" "):
        return chunk
    offsets = np.frombuffer(offsets_buffer, np.int32)[: len(chunk) + 1]
    first_bytes = text.take(offsets, mode="clip")
    last_bytes = text.take(offsets - 1, mode="clip")
    if min(first_bytes.min(), last_bytes.min()) > ord(" "):
        return chunk
    return pc.utf8_trim_whitespace(chunk)


def map_cells(column: TextColumn, change: Callable[[str], str]) -> TextColumn:
    """Apply a function to each cell. It is called once for each different value."""
    values, codes = unique_with_codes(column)
    return text_column([change(value) for value in values.to_pylist()]).take(codes)


def join_cells(columns: Sequence[TextColumn], between: str) -> TextColumn:
    """Join cells row by row, with `between` as the separator. A `str` among the columns is put in every row."""
    if len(columns) == 1:
        return columns[0]
    parts = [column if isinstance(column, str) else as_strings(column) for column in columns]
    return pc.binary_join_element_wise(*parts, between)


def cells_equal(column: TextColumn, value: str) -> Bools:
    """For each cell, whether it equals a value. A column that is held as timestamps gives all False."""
    if pa.types.is_dictionary(column.type):
        return np.concatenate(
            [look_up(cells_equal(chunk.dictionary, value), chunk.indices) for chunk in chunks_of(column)]
        )
    if pa.types.is_timestamp(column.type):
        return np.zeros(len(column), bool)
    is_equal = pc.equal(column, value)
    if not pc.any(is_equal).as_py():  # The usual case, and quicker than converting.
        return np.zeros(len(column), bool)
    return np.array(is_equal, dtype=bool)


def cells_matching(column: TextColumn, pattern: str) -> Bools:
    """For each cell, whether a regular expression (in RE2's syntax) is found in it."""
    return np.array(pc.match_substring_regex(as_strings(column), pattern), dtype=bool)


@lru_cache(8)
def sample_positions(count: int, size: int = _SAMPLE_SIZE) -> Ints:
    """Up to `size` positions among `count` rows, in rising order, and the same at each call.

    They are drawn at random, so that a repeating pattern of rows does not bias the sample.
    """
    if count <= size:
        rows = np.arange(count)
    else:
        rows = np.sort(np.random.default_rng(0).choice(count, size, replace=False))
    rows.flags.writeable = False  # All callers share the cached array.
    return rows


def cells_at(column: TextColumn, rows: Ints) -> TextColumn:
    """The cells at some positions, which must be in rising order. Arrow's `take` would first copy all the chunks."""
    chunks = chunks_of(column)
    chunk_starts = np.cumsum([0, *map(len, chunks)])
    splits = np.searchsorted(rows, chunk_starts)
    parts = []
    for index, chunk in enumerate(chunks):
        rows_in_chunk = rows[splits[index] : splits[index + 1]] - chunk_starts[index]
        if len(rows_in_chunk):
            parts.append(as_strings(chunk.take(rows_in_chunk)))
    return concatenated(parts)


def sample_cells(column: TextColumn, size: int = _SAMPLE_SIZE) -> list[str]:
    """Up to `size` non-empty cells from all over a column."""
    cells = list(filter(None, cells_at(column, sample_positions(len(column), size)).to_pylist()))
    if len(cells) > size / 2 or len(column) <= size:
        return cells
    # The column is mostly blank, so draw again from the filled cells alone.
    filled_rows = np.flatnonzero(~cells_equal(column, ""))
    return cells_at(column, filled_rows[sample_positions(len(filled_rows), size)]).to_pylist()


def folded(text: str) -> str:
    """Text in lower case and without accents, for comparing."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
