"""Columns of text, and the few things done to whole columns of it."""

import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.base.arrays import Bools, Ints, by_row

Text: TypeAlias = Any
"""An Arrow array, whole or in chunks, with no nulls and no padding.

It holds strings. Those of a long file may be held as a dictionary or as timestamps, and are spelled out when needed.
"""

_SAMPLE_SIZE = 300


def text_of(values: Sequence[str]) -> Text:
    return pa.array(values, pa.string())


def concatenated(parts: Sequence[Text]) -> Text:
    chunks = [chunk for part in parts for chunk in getattr(part, "chunks", [part])]
    if len({chunk.type for chunk in chunks}) == 1:
        return pa.chunked_array(chunks)
    return pa.chunked_array(map(spelled, chunks), pa.string())


def spelled(column: Text) -> Text:
    return column.cast(pa.string())


def distinct(column: Text) -> tuple[Text, Ints]:
    """The different values, and each row's position among them, so that each value is parsed once."""
    if not len(column):
        return text_of([]), np.zeros(0, np.int32)
    if not pa.types.is_dictionary(column.type):
        return _encoded(spelled(column))
    chunks = concatenated([column]).chunks
    values, merged = _encoded(concatenated([chunk.dictionary for chunk in chunks]))
    codes, row = np.empty(len(column), np.int32), 0
    for chunk in chunks:
        codes[row : (row := row + len(chunk))] = by_row(merged, chunk.indices)
        merged = merged[len(chunk.dictionary) :]
    return values, codes


def _encoded(column: Text) -> tuple[Text, Ints]:
    chunks = pc.dictionary_encode(concatenated([column])).chunks
    return chunks[-1].dictionary, np.concatenate([chunk.indices.to_numpy() for chunk in chunks])


def trimmed(chunk: pa.Array) -> Text:
    """Take the padding off each cell, after a quick look at whether any has some."""
    _, ends, characters = chunk.buffers()
    if not characters or not characters.size:
        return chunk
    # As signed bytes, all that is not ASCII counts as below the space, like a no-break space.
    text, ends = np.frombuffer(characters, np.int8), np.frombuffer(ends, np.int32)[: len(chunk) + 1]
    if text.min() > ord(" ") or min(text.take(edge, mode="clip").min() for edge in (ends, ends - 1)) > ord(" "):
        return chunk
    return pc.utf8_trim_whitespace(chunk)


def mapped(column: Text, change: Callable[[str], str]) -> Text:
    values, codes = distinct(column)
    return text_of([change(value) for value in values.to_pylist()]).take(codes)


def joined(columns: Sequence[Text], between: str) -> Text:
    """Join cells row by row. A plain string stands for a column that is full of it."""
    if len(columns) == 1:
        return columns[0]
    return pc.binary_join_element_wise(*(part if isinstance(part, str) else spelled(part) for part in columns), between)


def equal(column: Text, value: str) -> Bools:
    """For blanks and names, which no timestamp can equal."""
    chunks = concatenated([column]).chunks
    if pa.types.is_dictionary(column.type):
        return np.concatenate([by_row(equal(chunk.dictionary, value), chunk.indices) for chunk in chunks])
    if pa.types.is_timestamp(column.type):
        return np.zeros(len(column), bool)
    hits = pc.equal(column, value)
    return np.array(hits, dtype=bool) if pc.any(hits).as_py() else np.zeros(len(column), bool)


def matching(column: Text, pattern: str) -> Bools:
    return np.array(pc.match_substring_regex(spelled(column), pattern), dtype=bool)


@lru_cache(8)
def spread(count: int, size: int = _SAMPLE_SIZE) -> Ints:
    """Rows from all over a table, at uneven steps so that no rhythm in the file is followed."""
    rows = np.arange(count) if count <= size else np.sort(np.random.default_rng(0).choice(count, size, replace=False))
    rows.flags.writeable = False
    return rows


def picked(column: Text, rows: Ints) -> Text:
    """The given rows, in rising order. Arrow's own `take` would first copy all chunks into one."""
    chunks = concatenated([column]).chunks
    starts = np.cumsum([0, *map(len, chunks)])
    cuts = np.searchsorted(rows, starts)
    parts = [(chunk, rows[cuts[at] : cuts[at + 1]] - starts[at]) for at, chunk in enumerate(chunks)]
    return concatenated([spelled(chunk.take(wanted)) for chunk, wanted in parts if len(wanted)])


def sample(column: Text, size: int = _SAMPLE_SIZE) -> list[str]:
    """Some of the filled cells."""
    cells = list(filter(None, picked(column, spread(len(column), size)).to_pylist()))
    if len(cells) > size / 2 or len(column) <= size:
        return cells
    filled = np.flatnonzero(~equal(column, ""))
    return picked(column, filled[spread(len(filled), size)]).to_pylist()


def folded(text: str) -> str:
    """Lower case, with no accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
