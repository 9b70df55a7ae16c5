"""Build a table from records: rows that name their own cells, as those of JSON and map files do."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from hytasker_core.base import limits
from hytasker_core.base.limits import Allowance
from hytasker_core.ingest.formats.table import RowWording, Table, table_from_columns
from hytasker_core.ingest.values.text import TextColumn, concatenated, text_column, trimmed

PASSED_OVER = "Passed over"
"""The topic under which a reader tells the import report of records that are in none of its tables."""
_BLOCK_ROWS = 20_000


class TableBuilder:
    """Collects records into columns, one for each key that any record has.

    The records count against the import's limits in `allowance`. `row_word` is what messages call a record.
    """

    def __init__(self, file: str, allowance: Allowance, row_word: str) -> None:
        self._file = file
        self._allowance = allowance
        self._row_word = row_word
        self._pending_records: list[Mapping[Any, str]] = []
        self._chunks_by_key: dict[Hashable, list[TextColumn]] = {}
        self._lines: list[int] = []
        self._broken_rows: list[int] = []

    def __len__(self) -> int:
        return len(self._lines)

    def add(self, record: Mapping[Any, str], line: int = 0) -> None:
        """Add a row. Without a `line`, rows are numbered from 1."""
        self._lines.append(line or len(self) + 1)
        self._pending_records.append(record)
        if len(self._pending_records) == _BLOCK_ROWS:
            self._flush()

    def add_broken(self, line: int) -> None:
        """Add an empty row for a line that could not be parsed."""
        self._broken_rows.append(len(self))
        self.add({}, line)

    def build(self, name: str, header_of: Callable[[Sequence[Any]], Sequence[str]] = tuple) -> Table:
        """The finished table. `header_of` turns the keys into column names."""
        self._flush()
        if self._chunks_by_key:
            header = tuple(header_of(list(self._chunks_by_key)))
            columns = dict(enumerate(map(concatenated, self._chunks_by_key.values())))
        else:
            header = ("",)
            columns = {0: pa.repeat("", len(self))}
        is_broken = np.zeros(len(self), bool)
        is_broken[self._broken_rows] = True
        return replace(
            table_from_columns(name, header, columns, np.array(self._lines, np.int32)),
            broken=is_broken,
            wording=RowWording(row=self._row_word, broken="line cannot be read"),
        )

    def _flush(self) -> None:
        """Move the pending records into Arrow chunks, which take far less memory."""
        records = self._pending_records
        if not records:
            return
        keys = dict.fromkeys(key for record in records for key in record)
        new_keys = [key for key in keys if key not in self._chunks_by_key]
        limits.COLUMNS.check(len(self._chunks_by_key) + len(new_keys), self._file)
        new_cell_count = len(records) * len(self._chunks_by_key) + len(self) * len(new_keys)
        self._allowance.spend(self._file, rows=len(records), cells=new_cell_count)

        earlier_row_count = len(self) - len(records)
        for key in new_keys:
            self._chunks_by_key[key] = []
            if earlier_row_count:
                self._chunks_by_key[key].append(pa.repeat("", earlier_row_count))
        for key, chunks in self._chunks_by_key.items():
            values = [record.get(key, "") for record in records]
            # A long value that many records share takes no room until it is copied into a column.
            self._allowance.spend(self._file, size=sum(map(len, values)))
            chunks.append(trimmed(_as_arrow(values)))
        self._pending_records = []


def _as_arrow(values: Sequence[str]) -> TextColumn:
    try:
        return text_column(values)
    except UnicodeError:  # JSON can hold a lone surrogate, such as half of an emoji.
        return text_column([value.encode(errors="replace").decode() for value in values])
