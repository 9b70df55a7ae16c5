"""Find the rows of totals in a table of towers, tasks or volunteers.

A label alone proves nothing: Sum is a name, and Total a petrol station. So the rest of the row must bear it out.
"""

import math
import re
from collections.abc import Mapping

import numpy as np

from hytasker_core.base.arrays import Bools
from hytasker_core.ingest.audit.row_audit import TOTAL, RowAudit
from hytasker_core.ingest.values.numbers import parse_number, parse_number_column
from hytasker_core.ingest.vocabulary.roles import Role
from hytasker_core.ingest.vocabulary.totals import AVERAGE, LIKE_A_TOTAL, ONLY_A_SUM, ONLY_A_TOTAL, STARTS_AS_A_TOTAL

_ROUNDING = 1e-4
"""The share by which a total may be out."""


def drop_totals(rows: RowAudit, may_be_bare: Bools | None = None) -> list[str]:
    """Drop the labelled rows whose figures add up the others, and warn of a last row that is kept despite its label.

    Where `may_be_bare` holds, a row needs no place, so a label such as "Total" with any figures or none is enough.
    """
    is_labelled = np.zeros(len(rows), bool)
    is_labelled[rows.labelled(LIKE_A_TOTAL, np.flatnonzero(rows.kept))] = True
    is_data = rows.kept & ~is_labelled
    is_total = np.zeros(len(rows), bool)
    warnings = []
    for row in np.flatnonzero(is_labelled).tolist():
        label = next(cell for cell in rows.labels(row) if re.search(LIKE_A_TOTAL, cell))
        cells = {role: column[row].as_py() for role, column in rows.fields.items()}
        figures = {role: parse_number(cell) for role, cell in cells.items() if cell and cell != label}
        has_only_figures = not any(map(math.isnan, figures.values()))
        is_bare = may_be_bare is not None and may_be_bare[row] and re.search(STARTS_AS_A_TOTAL, label)
        is_total[row] = has_only_figures and bool(is_bare or _add_up(rows, is_data, figures, label))
        is_doubtful = re.search(ONLY_A_TOTAL, label) or (has_only_figures and re.search(ONLY_A_SUM, label))
        if is_doubtful and not is_total[row] and not is_data[row:].any():
            warnings = [f"In {rows.name}, {rows.where(row)} says {label!r}, and was kept. Delete it if it is a total."]
    rows.drop(is_total, TOTAL)
    return warnings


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
