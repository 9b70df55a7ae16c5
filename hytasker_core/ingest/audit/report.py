"""What an import assumed, kept and dropped."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hytasker_core.base.issues import Notice
from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.base.text import counted, listed
from hytasker_core.ingest.audit.row_audit import RowAudit

_MANY_DROPPED = 0.05


@dataclass(frozen=True)
class ImportReport:
    """`str(report)` is the whole report as plain text."""

    parts: Sequence[RowAudit]
    notices: Sequence[Notice] = ()
    notes: Sequence[Notice] = ()

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.notices))

    def __str__(self) -> str:
        return self.text(str)

    def text(self, show: Callable[[Notice], str]) -> str:
        """The whole report, with each note and warning as `show` words it."""
        blocks = [_described(rows) for rows in self.parts]
        if self.notes:
            blocks.append("\n".join(map(show, self.notes)))
        if self.warnings:
            blocks.append("\n".join(f"Warning: {show(notice)}" for notice in self.notices))
        return "\n\n".join(blocks)

    @property
    def rows_dropped(self) -> int:
        return sum(drop.count for rows in self.parts for drop in rows.dropped)

    @property
    def summary(self) -> str:
        return " ".join(f"{rows.name}: {tally(rows)}." for rows in reversed(self.parts))

    def dropped_csv(self) -> bytes:
        """Each dropped row's file, line, reason and the cells that were read from it."""
        tables = [rows.dropped_table() for rows in reversed(self.parts)]
        return as_spreadsheet(pd.concat(tables) if tables else pd.DataFrame(columns=["file", "line", "reason"]))


def assumptions(rows: RowAudit) -> dict[str, str]:
    """Files that differ give several answers to one point."""
    answers: dict[str, list[str]] = {}
    for point, answer in dict.fromkeys(rows.assumed):
        answers.setdefault(point, []).append(answer)
    return {point: listed(several, 4) for point, several in answers.items()}


def tally(rows: RowAudit) -> str:
    return f"{counted(len(rows), 'row')} read = {rows.count:,} kept + {len(rows) - rows.count:,} dropped"


def loss_warnings(rows: RowAudit, tolerated: float = _MANY_DROPPED) -> list[str]:
    """Say so where more than a share of the rows that were meant as data is lost."""
    lost = sum(drop.count for drop in rows.faults)
    meant = lost + rows.count
    if lost <= tolerated * meant:
        return []
    reasons = "; ".join(f"{drop.reason}, such as {drop.examples[0]}" for drop in rows.faults)
    return [f"{lost:,} of {counted(meant, 'row')} in {rows.name} cannot be used: {reasons}."]


def hidden_lines(rows: RowAudit) -> str:
    """Name the rows that a workbook hides, if there are any."""
    found = np.flatnonzero(rows.hidden)
    return listed([rows.where(row) for row in found[:5]] + [f"{len(found) - 5:,} more"] * (len(found) > 5))


def hidden_warnings(rows: RowAudit) -> list[str]:
    """For calls and towers, where a row is mostly hidden by a filter that was left on."""
    lines = hidden_lines(rows)
    return [f"Rows that are hidden in {rows.name} were read too: {lines}. Delete any that do not count."] * bool(lines)


def _described(rows: RowAudit) -> str:
    points = assumptions(rows)
    width = max(map(len, points), default=0)
    return "\n".join(
        [
            f"{rows.title}: {rows.name}",
            *(f"  {point:<{width}}  {answer}" for point, answer in points.items()),
            f"  {tally(rows)}",
            *(f"    {drop}" for drop in rows.dropped),
        ]
    )
