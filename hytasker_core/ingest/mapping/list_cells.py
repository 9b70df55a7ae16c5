"""Clean the cells of a list that people filled in, where "n/a" or a dash stands for no answer."""

from collections.abc import Collection
from dataclasses import replace

from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.values.answers import says_nothing
from hytasker_core.ingest.values.text import TextColumn, map_cells


def without_non_answers(text: TextColumn, meant: Collection[str] = ()) -> TextColumn:
    """Trim each cell, and empty those that say nothing. Cells among `meant`, such as a real id NA, are kept."""
    kept = frozenset(meant)

    def cleaned(cell: str) -> str:
        if says_nothing(cell) and cell not in kept:
            return ""
        return cell.strip()

    return map_cells(text, cleaned)


def cleaned_coordinate_table(table: Table, columns: Collection[int]) -> Table:
    """A list's table with only these columns, cleaned so that coordinates can be read. N is kept, as it means north."""
    cleaned = {column: without_non_answers(text, ["N"]) for column, text in table.columns.items() if column in columns}
    header = [""] * len(table.header)
    for column in columns:
        header[column] = table.header[column]
    return replace(table, header=tuple(header), columns=cleaned)
