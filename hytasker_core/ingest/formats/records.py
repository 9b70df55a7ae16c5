"""Gather records, each of which names its own cells, into a table."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from hytasker_core.base import limits
from hytasker_core.base.limits import Allowance
from hytasker_core.ingest.formats.table import Table, Wording
from hytasker_core.ingest.values.text import Text, concatenated, text_of, trimmed

_BLOCK_ROWS = 20_000


class Records:
    """Rows are numbered from 1, unless they say on which line they stand."""

    def __init__(self, file: str, allowance: Allowance, row_word: str) -> None:
        self._file, self._allowance, self._row_word = file, allowance, row_word
        self._waiting: list[Mapping[Any, str]] = []
        self._chunks: dict[Hashable, list[Text]] = {}
        self._numbers: list[int] = []
        self._broken: list[int] = []

    def __len__(self) -> int:
        return len(self._numbers)

    def add(self, cells: Mapping[Any, str], line: int = 0) -> None:
        self._numbers.append(line or len(self) + 1)
        self._waiting.append(cells)
        if len(self._waiting) == _BLOCK_ROWS:
            self._store()

    def add_broken(self, line: int) -> None:
        self._broken.append(len(self))
        self.add({}, line)

    def table(
        self, name: str, assumed: Mapping[str, str], names_of: Callable[[Sequence[Any]], Sequence[str]] = tuple
    ) -> Table:
        """`names_of` makes a header of the records' keys."""
        self._store()
        header = tuple(names_of(list(self._chunks))) or ("",)
        columns = dict(enumerate(map(concatenated, self._chunks.values()))) or {0: pa.repeat("", len(self))}
        broken = np.zeros(len(self), bool)
        broken[self._broken] = True
        lines, wording = np.array(self._numbers, np.int32), Wording(self._row_word, "line cannot be read")
        return Table((name,), (len(self),), header, columns, lines, broken, tuple(assumed.items()), wording=wording)

    def _store(self) -> None:
        rows, stored = self._waiting, len(self) - len(self._waiting)
        new = [key for key in dict.fromkeys(key for row in rows for key in row) if key not in self._chunks]
        limits.COLUMNS.check(len(self._chunks) + len(new), self._file)
        cells = len(rows) * len(self._chunks) + len(self) * len(new)
        self._allowance.spend(self._file, rows=len(rows), cells=cells)
        self._chunks |= {key: [pa.repeat("", stored)] if stored else [] for key in new}
        for key, chunks in self._chunks.items() if rows else ():
            values = [row.get(key, "") for row in rows]
            # A long value that many rows inherit takes no room until it is spelled out.
            self._allowance.spend(self._file, size=sum(map(len, values)))
            chunks.append(trimmed(_as_arrow(values)))
        self._waiting = []


def _as_arrow(values: Sequence[str]) -> Text:
    try:
        return text_of(values)
    except UnicodeError:  # JSON can hold half of an emoji.
        return text_of([value.encode(errors="replace").decode() for value in values])
