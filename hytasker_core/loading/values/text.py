"""Columns of text, and the few things done to whole columns of it."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.base.arrays import Bools, Ints

Text: TypeAlias = Any
"""An Arrow array of strings, whole or in chunks, with no nulls and no padding."""

_SAMPLE_SIZE = 300


def text_of(values: Sequence[str]) -> Text:
    return pa.array(values, pa.string())


def concatenated(parts: Sequence[Text]) -> Text:
    chunks = [chunk for part in parts for chunk in getattr(part, "chunks", [part])]
    return pa.chunked_array(chunks, pa.string())


def distinct(column: Text) -> tuple[Text, Ints]:
    """The different values, and each row's position among them, so that each value is parsed once."""
    chunks = pc.dictionary_encode(concatenated([column])).chunks
    if not chunks:
        return text_of([]), np.zeros(0, np.int32)
    return chunks[-1].dictionary, np.concatenate([chunk.indices.to_numpy() for chunk in chunks])


def mapped(column: Text, change: Callable[[str], str]) -> Text:
    values, codes = distinct(column)
    return text_of([change(value) for value in values.to_pylist()]).take(codes)


def joined(columns: Sequence[Text], between: str) -> Text:
    return columns[0] if len(columns) == 1 else pc.binary_join_element_wise(*columns, between)


def equal(column: Text, value: str) -> Bools:
    return np.array(pc.equal(column, value), dtype=bool)


def matching(column: Text, pattern: str) -> Bools:
    return np.array(pc.match_substring_regex(column, pattern), dtype=bool)


def spread(count: int, size: int = _SAMPLE_SIZE) -> Ints:
    """Rows from all over a table, at uneven steps so that no rhythm in the file is followed."""
    if count <= size:
        return np.arange(count)
    return np.sort(np.random.default_rng(0).choice(count, size, replace=False))


def picked(column: Text, rows: Ints) -> Text:
    """The given rows, in rising order. Arrow's own `take` would first copy all chunks into one."""
    wanted = np.zeros(len(column), dtype=bool)
    wanted[rows] = True
    return column.filter(wanted)


def sample(column: Text, size: int = _SAMPLE_SIZE) -> list[str]:
    """Some of the filled cells."""
    return picked(column, (filled := np.flatnonzero(~equal(column, "")))[spread(len(filled), size)]).to_pylist()


def folded(text: str) -> str:
    """Lower case, with no accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
