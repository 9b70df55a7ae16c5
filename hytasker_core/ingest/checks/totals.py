"""Find the rows of totals in a table of towers, tasks or volunteers.

A label alone proves nothing: Sum is a name, and Total a petrol station. So the rest of the row must bear it out.
"""

import math
import re
from collections.abc import Mapping

import numpy as np

from hytasker_core.base.arrays import Bools
from hytasker_core.base.text import shortened
from hytasker_core.ingest.audit.row_audit import BLANK, TOTAL, RowAudit
from hytasker_core.ingest.values.numbers import parse_number, parse_number_column
from hytasker_core.ingest.vocabulary.roles import Role
from hytasker_core.ingest.vocabulary.totals import AVERAGE, LIKE_A_TOTAL, ONLY_A_SUM, ONLY_A_TOTAL, WITH_A_TOTAL

_ROUNDING = 1e-4
"""The share by which a total may be out."""


def drop_totals(rows: RowAudit, may_be_bare: Bools | None = None) -> list[str]:
    """Drop the labelled rows whose figures add up the others, and warn of a last row that may be a total too.

    Where `may_be_bare` holds, a row needs no place, so a label such as "Total" with any figures or none is enough.
    """
    labelled_rows = rows.labelled(LIKE_A_TOTAL, np.flatnonzero(rows.kept))
    is_data = rows.kept.copy()
    is_data[labelled_rows] = False
    is_total = np.zeros(len(rows), bool)
    for row in labelled_rows.tolist():
        label = _label_of(rows, row)
        figures = _figures_in(rows, row, label)
        is_bare = may_be_bare is not None and may_be_bare[row] and re.search(WITH_A_TOTAL, label)
        is_total[row] = figures is not None and bool(is_bare or _add_up(rows, is_data, figures, label))
    rows.drop(is_total, TOTAL)
    return _doubt_of_last_row(rows)


def _doubt_of_last_row(rows: RowAudit) -> list[str]:
    """A warning if the last row has the label of a total or the figures of one, or stands apart like a footnote."""
    if not rows.count:
        return []
    row = int(np.flatnonzero(rows.kept)[-1])
    label = _label_of(rows, row)
    figures = _figures_in(rows, row, label)
    is_above = rows.kept & (np.arange(len(rows)) < row)
    is_like_a_sum = figures is not None and (re.search(ONLY_A_SUM, label) or _add_up(rows, is_above, figures, label))
    is_like_a_note = figures == {} and row > 0 and rows.reason_of(row - 1) == BLANK
    if label and (is_like_a_sum or is_like_a_note or re.search(ONLY_A_TOTAL, label)):
        finding = f"In {rows.name}, {rows.where(row)} says {shortened(label)!r}, and was kept."
        return [f"{finding} Delete it if it is a total or a note."]
    return []


def _label_of(rows: RowAudit, row: int) -> str:
    """The cell that names a row as a total, or else the first that has words."""
    words = [cell for cell in rows.labels(row) if cell and math.isnan(parse_number(cell))]
    totals = [cell for cell in words if re.search(LIKE_A_TOTAL, cell)]
    return [*totals, *words, ""][0]


def _figures_in(rows: RowAudit, row: int, label: str) -> dict[Role, float] | None:
    """The numbers in a row's cells, or None if any but its label holds something else."""
    cells = {role: column[row].as_py() for role, column in rows.fields.items()}
    figures = {role: parse_number(cell) for role, cell in cells.items() if cell and cell != label}
    if any(map(math.isnan, figures.values())):
        return None
    return figures


def _add_up(rows: RowAudit, is_data: Bools, figures: Mapping[Role, float], label: str) -> bool:
    """Whether a row has figures, and each is the sum of its column, or the mean if the label says so."""
    for role, figure in figures.items():
        numbers = parse_number_column(rows.fields[role])[is_data]
        numbers = numbers[np.isfinite(numbers)]
        if len(numbers) < 2:
            return False
        expected = numbers.sum()
        if re.search(AVERAGE, label):
            expected = numbers.mean()
        if not math.isclose(figure, expected, rel_tol=_ROUNDING):
            return False
    return bool(figures)
