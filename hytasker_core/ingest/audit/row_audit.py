"""The ledger of an import: every row read, and why it was dropped if it was."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from hytasker_core.base.arrays import Bools, Ints, by_row
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.ids import GUARDED, clean_id
from hytasker_core.ingest.values.text import Text, concatenated, distinct, equal, matching, picked, spread

BLANK, REPEATED_HEADER, TOTAL = "blank row", "repeated header", "total row"
LISTED_AGAIN = "id listed again at the same position"
HIDDEN, ANSWERED_AGAIN, OTHER_TOWER = "hidden row", "person listed again", "tower is not part of the campaign"
PLACEHOLDER, REPEAT, RULED_OUT = "user id stands for nobody", "repeat of another row", "left out as told"
# Each of these either loses nothing, or has a warning of its own.
_NO_LOSS = (
    BLANK,
    REPEATED_HEADER,
    TOTAL,
    LISTED_AGAIN,
    HIDDEN,
    ANSWERED_AGAIN,
    OTHER_TOWER,
    PLACEHOLDER,
    REPEAT,
    RULED_OUT,
)
_TOTAL_LABEL = r"(?i)^\W*(grand |sous[- ]|sub[- ]?)?(total|totals|totaux|sum|somme|summe|average|moyenne)\b"
ROWS_TO_SAMPLE = 20_000
_EXAMPLES = 3


@dataclass(frozen=True)
class Found:
    """What one table holds for each role, and how that was decided."""

    table: Table
    fields: Mapping[Role, Text]
    assumed: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Dropped:
    reason: str
    count: int
    examples: tuple[str, ...]

    def __str__(self) -> str:
        more = ", ..." if self.count > len(self.examples) else ""
        return f"{self.count:,} dropped: {self.reason} ({', '.join(self.examples)}{more})"


class RowAudit:
    """The rows of one kind from all files. The first reason to drop a row is the one that counts."""

    def __init__(self, title: str, found: Sequence[Found]) -> None:
        tables = [part.table for part in found]
        self.title = title
        self.files = [file for table in tables for file in table.files]
        self.assumed = [pair for part in found for pair in (*part.table.assumed, *part.assumed)]
        self.fields = {
            role: concatenated([part.fields.get(role) or pa.repeat("", len(part.table)) for part in found])
            for role in Role
            if any(role in part.fields for part in found)
        }
        self._file_ends = np.cumsum([size for table in tables for size in table.sizes])
        self._row_words = [table.wording.row for table in tables for _ in table.files]
        self._lines = _end_to_end([table.lines for table in tables], np.int32)
        self.hidden = _end_to_end([table.hidden for table in tables], bool)
        self._first_cells = concatenated([next(iter(table.columns.values())) for table in tables])
        self._verdicts = np.zeros(len(self._lines), np.uint8)
        self._reasons = ["kept"]
        if tables:
            for reason in dict.fromkeys(table.wording.broken for table in tables):
                marks = [table.broken & (table.wording.broken == reason) for table in tables]
                self.drop(_end_to_end(marks, bool), reason)
            self.drop(_end_to_end([_rows_like(table, [""] * len(table.header)) for table in tables], bool), BLANK)
            self.drop(_end_to_end([_rows_like(table, table.header) for table in tables], bool), REPEATED_HEADER)
            self.hidden = self.hidden & self.kept

    def __len__(self) -> int:
        return len(self._lines)

    @property
    def name(self) -> str:
        return listed(self.files, 2)

    @property
    def kept(self) -> Bools:
        return self._verdicts == 0

    @property
    def count(self) -> int:
        """How many rows are kept."""
        return len(self) - int(np.count_nonzero(self._verdicts))

    @property
    def faults(self) -> list[Dropped]:
        """The drops of rows that were meant as data."""
        return [drop for drop in self.dropped if drop.reason not in _NO_LOSS]

    def some_kept(self) -> Ints:
        """Enough kept rows to judge by, from all over the files."""
        some = spread(len(self), ROWS_TO_SAMPLE)
        return some[self._verdicts[some] == 0]

    def ids(self, role: Role) -> tuple[list[str], Ints]:
        """The different ids in a role, and each row's number among them."""
        if role not in self.fields:
            return [""], np.zeros(len(self), np.int32)
        values, codes = distinct(self.fields[role])
        if not matching(values, GUARDED).any():
            return values.to_pylist(), codes
        numbers: dict[str, int] = {}
        renumbered = [numbers.setdefault(clean_id(value), len(numbers)) for value in values.to_pylist()]
        return list(numbers), codes if len(numbers) == len(values) else by_row(np.array(renumbered, np.int32), codes)

    def copy(self) -> "RowAudit":
        twin = copy.copy(self)
        twin._verdicts, twin._reasons, twin.assumed = self._verdicts.copy(), [*self._reasons], [*self.assumed]
        return twin

    def drop(self, rows: Bools, reason: str) -> None:
        if rows.any() and len(positions := np.flatnonzero(rows & self.kept)):
            self._verdicts[positions] = self._code(reason)
            self._verdicts[self._totals_among(positions)] = self._code(TOTAL)

    def drop_totals(self, odd: Bools) -> None:
        """A tower or a user may be called Total, so only rows that are odd in another way can be totals."""
        self._verdicts[self._totals_among(np.flatnonzero(odd & self.kept))] = self._code(TOTAL)

    def _totals_among(self, positions: Ints) -> Ints:
        return positions[matching(picked(self._first_cells, positions), _TOTAL_LABEL)]

    def _code(self, reason: str) -> int:
        if reason not in self._reasons:
            self._reasons.append(reason)
        return self._reasons.index(reason)

    def where(self, row: int) -> str:
        at = int(self.file_of(np.array(row)))
        return f"{self._row_words[at]} {self._lines[row]}" + (f" of {self.files[at]}" if len(self.files) > 1 else "")

    def file_of(self, rows: Ints) -> Ints:
        return np.searchsorted(self._file_ends, rows, side="right")

    def example(self, row: int, *roles: Role) -> str:
        """Give "line 7: 'T9'"."""
        cells = [
            repr(shortened(picked(self.fields[role], np.array([row]))[0])) for role in roles if role in self.fields
        ]
        return f"{self.where(row)}: {', '.join(cells)}"

    @property
    def dropped(self) -> list[Dropped]:
        found = [(reason, np.flatnonzero(self._verdicts == code)) for code, reason in enumerate(self._reasons) if code]
        return [
            Dropped(reason, len(rows), tuple(map(self.where, rows[:_EXAMPLES]))) for reason, rows in found if len(rows)
        ]

    def dropped_table(self) -> pd.DataFrame:
        rows = np.flatnonzero(self._verdicts)
        origin = {
            "file": np.array(self.files, object)[self.file_of(rows)],
            "line": self._lines[rows],
            "reason": np.array(self._reasons, object)[self._verdicts[rows]],
        }
        return pd.DataFrame(origin | {str(role): picked(text, rows).to_pylist() for role, text in self.fields.items()})

    def require_some(self, mend: Notice) -> None:
        if not self.count:
            why = "; ".join(f"{drop.reason}: {drop.count:,}, such as {drop.examples[0]}" for drop in self.dropped)
            raise HyTaskerError(Issue("no-usable-row", f"No row of {self.name} can be used ({why}). ", mend))


def _end_to_end(parts: Sequence[NDArray[Any]], dtype: type) -> NDArray[Any]:
    """One part, as is usual, is not copied."""
    return parts[0] if len(parts) == 1 else np.concatenate([np.zeros(0, dtype), *parts])


def _rows_like(table: Table, cells: Sequence[str]) -> Bools:
    alike = np.ones(len(table), bool)
    for at, column in table.columns.items():
        if alike.any():
            alike &= equal(column, cells[at])
    return alike
