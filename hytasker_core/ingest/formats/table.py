"""A table as it stands in a file, with every cell as text."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.values.text import Text, concatenated, text_of


@dataclass(frozen=True)
class Wording:
    """What a format calls a row, and what is wrong with one that it cannot take apart."""

    row: str = "line"
    broken: str = "more cells than columns"


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of one file, or of several files with the same columns."""

    files: tuple[str, ...]
    sizes: tuple[int, ...]
    """The number of rows from each file."""
    header: tuple[str, ...]
    """A name for each column; empty where the file gives none."""
    columns: dict[int, Text]
    lines: Ints
    broken: Bools
    """Rows that could not be taken apart, mostly for having more cells than the table has columns."""
    assumed: tuple[tuple[str, str], ...]
    packed: bool = False
    """Whether it came in an archive or a workbook, which may also hold other things."""
    hidden_rows: tuple[int, ...] = ()
    """The positions of the rows that a workbook hides."""
    titles: tuple[str, ...] = ("",)
    """What stands above the header of each file."""
    wording: Wording = Wording()
    numeric: frozenset[int] = frozenset()
    """The columns that the file holds as numbers, so that a point in them is a decimal one."""

    def __len__(self) -> int:
        return len(self.lines)

    @cached_property
    def hidden(self) -> Bools:
        hidden = np.zeros(len(self), bool)
        hidden[list(self.hidden_rows)] = True
        return hidden

    @property
    def name(self) -> str:
        return listed(self.files, 2)

    @property
    def labels(self) -> list[str]:
        """A different name for each column, to show and to choose by."""
        return [
            name if name and self.header.count(name) == 1 else f"column {number}"
            for number, name in enumerate(self.header, 1)
        ]

    @property
    def layout(self) -> str:
        """The columns, for a message about one that is missing."""
        if any(self.header):
            return f"Its columns are {listed([shortened(label) for label in self.labels], 20)}."
        first = [shortened(column[0].as_py()) for column in self.columns.values()]
        return f"It has no header, and its first row holds {listed(first, 20) or 'nothing'}."

    def last_rows(self, count: int) -> Ints:
        return np.arange(max(len(self) - count, 0), len(self))

    def top(self, count: int = 5) -> pd.DataFrame:
        """The first rows, by line number."""
        cells = {label: self.columns[at][:count].to_pylist() for at, label in enumerate(self.labels)}
        return pd.DataFrame(cells, index=pd.Index(self.lines[:count], name=self.wording.row))


def table_of_rows(
    name: str,
    header: tuple[str, ...],
    rows: Sequence[tuple[int, Sequence[str]]],
    kept: Sequence[int],
    assumed: tuple[tuple[str, str], ...],
) -> Table:
    """Build a table from numbered rows of any length."""
    columns = {at: text_of([row[at] if at < len(row) else "" for _, row in rows]) for at in kept}
    lines = np.array([line for line, _ in rows], dtype=np.int32)
    broken = np.array([any(row[len(header) :]) for _, row in rows], dtype=bool)
    return Table((name,), (len(rows),), header, columns, lines, broken, assumed)


def stacked(tables: Sequence[Table]) -> list[Table]:
    """Join the tables that have the same columns, the longest first."""
    alike: dict[tuple[str, ...], list[Table]] = {}
    for table in tables:
        alike.setdefault(table.header, []).append(table)
    return sorted(map(_stack, alike.values()), key=len, reverse=True)


def one_file(blocks: Sequence[Table]) -> Table:
    """Join the blocks of a file. What was assumed is known best at its end."""
    whole = _stack(blocks)
    return replace(
        whole, files=whole.files[:1], sizes=(len(whole),), titles=whole.titles[:1], assumed=blocks[-1].assumed
    )


def _stack(tables: Sequence[Table]) -> Table:
    if len(tables) == 1:
        return tables[0]
    return replace(
        tables[0],
        files=tuple(file for table in tables for file in table.files),
        sizes=tuple(size for table in tables for size in table.sizes),
        columns={key: concatenated([table.columns[key] for table in tables]) for key in tables[0].columns},
        lines=np.concatenate([table.lines for table in tables]),
        broken=np.concatenate([table.broken for table in tables]),
        titles=tuple(title for table in tables for title in table.titles),
        assumed=tuple(dict.fromkeys(pair for table in tables for pair in table.assumed)),
        packed=all(table.packed for table in tables),
        hidden_rows=tuple(np.flatnonzero(np.concatenate([table.hidden for table in tables])).tolist()),
    )
