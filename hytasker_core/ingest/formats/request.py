"""What the reader of a format is asked for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from hytasker_core.base.limits import Allowance
from hytasker_core.ingest.choices import FileChoices

ColumnFilter: TypeAlias = Callable[[Sequence[str], Sequence[Sequence[str]]], Sequence[int]]
"""Picks, from a header and the first rows, the columns worth holding in memory."""


def every_column(header: Sequence[str], _: Sequence[Sequence[str]]) -> Sequence[int]:
    return range(len(header))


@dataclass(frozen=True)
class TableRequest:
    choices: FileChoices
    for_calls: bool = False
    """A map file may hold both tracks and pins. This asks for what has times, and else for what marks places."""
    keep: ColumnFilter = every_column
    allowance: Allowance = field(default_factory=Allowance)
    is_preview: bool = False
    """Whether only the first rows are wanted."""
