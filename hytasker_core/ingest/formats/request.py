"""`TableRequest`: the options that every format's reader is given."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from hytasker_core.base.limits import Allowance
from hytasker_core.ingest.choices import FileChoices

ColumnFilter: TypeAlias = Callable[[Sequence[str], Sequence[Sequence[str]]], Sequence[int]]
"""Takes a header and the first rows, and returns the positions of the columns that are worth holding in memory."""


def every_column(header: Sequence[str], _first_rows: Sequence[Sequence[str]]) -> Sequence[int]:
    """The column filter that leaves nothing out."""
    return range(len(header))


@dataclass(frozen=True)
class TableRequest:
    """How to read files into tables."""

    choices: FileChoices
    """What the user has said of the files, such as their encoding and separator."""
    for_calls: bool = False
    """Whether calls (records of who was where, and when) are asked for, rather than a list of places.

    A map file may hold both tracks and pins, and this decides which of them are read.
    """
    keep: ColumnFilter = every_column
    """Chooses the columns to keep."""
    allowance: Allowance = field(default_factory=Allowance)
    """Counts the files, bytes, rows and cells read so far against the import's limits."""
    is_preview: bool = False
    """Whether only the first rows are needed."""
