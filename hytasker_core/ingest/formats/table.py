"""`Table`: rows as they stand in a file, with every cell as text, and functions that build and join tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.values.text import TextColumn, concatenated, text_column

_MAX_COLUMNS_LISTED = 10
TOP_DATA_ROWS = 10
"""How many rows below the header a `TableTop` holds."""


@dataclass(frozen=True)
class RowWording:
    """The words that messages use for the rows of one format."""

    row: str = "line"
    """What a row is called."""
    broken: str = "more cells than columns"
    """What is wrong with a row that cannot be split into cells."""


@dataclass(frozen=True)
class TableTop:
    """How a table's first file begins, and what else could have been taken as its header or its sheet."""

    rows: Mapping[int, Sequence[str]] = field(default_factory=dict)
    """The whole first rows by their line, with any title and the header."""
    header_line: int | None = None
    """The header's place among `rows`, counted from 1, or 0 for none. None in a format that names its columns."""
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    """The names of all the sheets, if the file is a workbook."""


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of one file, or of several files with the same columns."""

    files: tuple[str, ...]
    """The files' names."""
    sizes: tuple[int, ...]
    """The number of rows from each file."""
    header: tuple[str, ...]
    """A name for each column; empty where the file gives none."""
    columns: dict[int, TextColumn]
    """By position in the header. Columns that are not needed may be left out."""
    lines: Ints
    """Each row's number in its file, counted from 1."""
    broken: Bools
    """For each row, whether it could not be split into cells, mostly for having more than the table has columns."""
    hidden: Bools
    """For each row, whether a workbook hides it."""
    assumed: tuple[tuple[str, str], ...] = ()
    """What the reader assumed, as topics and answers for the import report: ("Separator", "comma")."""
    packed: bool = False
    """Whether the table came from a folder, an archive or a file of several tables, which may hold unrelated ones."""
    titles: tuple[str, ...] = ("",)
    """The text above the header of each file."""
    wording: RowWording = RowWording()
    numeric: frozenset[int] = frozenset()
    """The positions of the columns that the file stores as floats or decimals, in which "." is the decimal mark."""
    top: TableTop = field(default_factory=TableTop)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def name(self) -> str:
        """The files' names as a message gives them."""
        return listed(self.files, 2)

    @property
    def labels(self) -> list[str]:
        """A different label for each column: its name if that is unique, and otherwise one like "column 3"."""
        labels = []
        for number, name in enumerate(self.header, 1):
            if name and self.header.count(name) == 1:
                labels.append(name)
            else:
                labels.append(f"column {number}")
        return labels

    @property
    def layout(self) -> str:
        """A sentence that lists the columns, for a message about one that is missing."""
        if any(self.header):
            labels = [shortened(label) for label in self.labels]
            return f"Its columns are {listed(labels, _MAX_COLUMNS_LISTED)}."
        first_row = [shortened(column[0].as_py()) for column in self.columns.values()]
        contents = listed(first_row, _MAX_COLUMNS_LISTED) or "nothing"
        return f"It has no header, and its first row holds {contents}."

    def assuming(self, topic: str, *answers: str) -> "Table":
        """This table, with further answers on one topic for the import report."""
        return replace(self, assumed=(*self.assumed, *((topic, answer) for answer in answers)))

    def last_rows(self, count: int) -> Ints:
        """The positions of the last `count` rows, or of all if there are fewer."""
        return np.arange(max(len(self) - count, 0), len(self))


def table_from_rows(
    file: str, header: tuple[str, ...], numbered_rows: Sequence[tuple[int, Sequence[str]]], positions: Sequence[int]
) -> Table:
    """Build a table from pairs of a line number and any number of cells. It holds the columns at `positions`."""
    rows = [row for _, row in numbered_rows]
    columns = {}
    for position in positions:
        columns[position] = text_column([row[position] if position < len(row) else "" for row in rows])
    lines = np.array([line for line, _ in numbered_rows], dtype=np.int32)
    is_broken = np.array([any(row[len(header) :]) for row in rows], dtype=bool)
    return replace(table_from_columns(file, header, columns, lines), broken=is_broken)


def table_from_columns(file: str, header: tuple[str, ...], columns: dict[int, TextColumn], lines: Ints) -> Table:
    """Build a table in which no row is broken or hidden."""
    return Table(
        files=(file,),
        sizes=(len(lines),),
        header=header,
        columns=columns,
        lines=lines,
        broken=np.zeros(len(lines), bool),
        hidden=np.zeros(len(lines), bool),
    )


def join_by_header(tables: Sequence[Table]) -> list[Table]:
    """Join the tables that have the same header. The longest result comes first."""
    tables_by_header: dict[tuple[str, ...], list[Table]] = {}
    for table in tables:
        tables_by_header.setdefault(table.header, []).append(table)
    return sorted(map(_concatenate, tables_by_header.values()), key=len, reverse=True)


def join_blocks(blocks: Sequence[Table]) -> Table:
    """Join the consecutive blocks in which one file was read."""
    table = _concatenate(blocks)
    return replace(
        table,
        files=blocks[0].files,
        sizes=(len(table),),
        titles=blocks[0].titles,
        assumed=blocks[-1].assumed,  # The encoding is known best at the file's end.
    )


def _concatenate(tables: Sequence[Table]) -> Table:
    first = tables[0]
    if len(tables) == 1:
        return first
    return replace(
        first,
        files=tuple(file for table in tables for file in table.files),
        sizes=tuple(size for table in tables for size in table.sizes),
        columns={position: concatenated([table.columns[position] for table in tables]) for position in first.columns},
        lines=np.concatenate([table.lines for table in tables]),
        broken=np.concatenate([table.broken for table in tables]),
        hidden=np.concatenate([table.hidden for table in tables]),
        titles=tuple(title for table in tables for title in table.titles),
        assumed=tuple(dict.fromkeys(assumption for table in tables for assumption in table.assumed)),
        packed=all(table.packed for table in tables),
        numeric=frozenset.intersection(*(table.numeric for table in tables)),
    )
