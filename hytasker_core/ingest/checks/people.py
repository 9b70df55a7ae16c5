"""Check that each user id is a person, and not a placeholder such as NULL that stands for no id.

Throughout, `rows` records which rows of calls are kept, and `label` is how messages name the column of users.
"""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import compress

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Ints, look_up
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import PLACEHOLDER, ROWS_TO_SAMPLE, RowAudit
from hytasker_core.ingest.checks.mobility import mobility_of
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.values.categories import PLACEHOLDER_ID_PATTERN
from hytasker_core.ingest.values.text import TextColumn, cells_matching, text_column
from hytasker_core.model.dataset import Calls

_ROUNDED_ID = r"^\d([.,]\d+)?[eE]\+\d+$"
_GAPS_FROM_ZERO = 20
"""0 is a placeholder if the lowest positive id is more than this many times the mean gap between ids."""
_MIN_USERS = 6
_MIN_CALLS = 30
_BUSIER_TIMES = 1.2
"""The busiest id is looked at if it has this many times the calls of the next."""
_CROWD_TIMES = 4
_CROWD_SHARE = 0.05
"""With this share of all calls, and `_CROWD_TIMES` times the calls of the next id, an id is too busy for one person."""
_MAX_IDS_IN_AN_ANSWER = 5


@dataclass(frozen=True, eq=False)
class People:
    """The users of some rows of calls."""

    ids: list[str]
    of_row: Ints
    """Each row's user, as a position in `ids`."""

    def rows_of(self, names: Set[str]) -> Bools:
        """Which rows belong to any of these ids."""
        is_named = np.fromiter(map(names.__contains__, self.ids), bool, len(self.ids))
        return look_up(is_named, self.of_row)

    def renamed(self, new_ids: Mapping[str, str]) -> "People":
        """The same people, some under new ids, which are given by the old. People who get the same id are merged."""
        numbers, ids = pd.factorize(np.array([new_ids.get(name, name) for name in self.ids], object))
        return People(list(ids), look_up(numbers.astype(np.int32), self.of_row))


def drop_placeholders(rows: RowAudit, people: People, label: str, choices: Choices) -> list[Notice]:
    """Drop the calls of ids such as NULL, and ask whether that is right. Also warn of ids that were rounded."""
    ids = text_column(people.ids)
    answered = (*choices.somebody, *choices.nobody)
    suspects = [name for name in compress(people.ids, _look_like_placeholders(ids, people.ids)) if name not in answered]
    kept_before = rows.count
    if placeholders := {*suspects, *choices.nobody}:
        rows.drop(people.rows_of(placeholders), PLACEHOLDER)

    issues: list[Notice] = []
    if suspects and rows.count < kept_before:
        examples = listed([repr(shortened(name)) for name in suspects], 3)
        lost = counted(kept_before - rows.count, "call")
        issues.append(
            _question(rows, label, f"holds {examples}, taken to mean no user, which leaves out {lost}", suspects)
        )
    is_rounded = cells_matching(ids, _ROUNDED_ID)
    if is_rounded.any():
        issues.append(
            f"In {rows.name}, {label} has ids such as {people.ids[is_rounded.argmax()]}. They were rounded, as "
            "numbers are in a spreadsheet, so different people may count as one. Export the column as text."
        )
    return issues


def _look_like_placeholders(ids: TextColumn, id_list: Sequence[str]) -> Bools:
    """Which ids seem to be placeholders. NA is a real id among initials, and so is 0 among small numbers."""
    is_placeholder = cells_matching(ids, f"{PLACEHOLDER_ID_PATTERN}|^0$")
    if not is_placeholder.any():
        return is_placeholder
    if "0" in id_list and _count_up_from_zero(id_list):
        is_placeholder &= ~cells_matching(ids, "^0$")
    if cells_matching(ids, "^[A-Z]{2}$").sum() > 1:
        is_placeholder &= ~cells_matching(ids, "^NA$")
    return is_placeholder


def _count_up_from_zero(ids: Sequence[str]) -> bool:
    """Whether the ids are numbers that count up from 0, or a sample of such a series."""
    numbers = sorted(int(name) for name in ids if re.fullmatch(r"[1-9]\d{0,17}", name))
    if not numbers:
        return False
    usual_gap = max((numbers[-1] - numbers[0]) / len(numbers), 1)
    return numbers[0] <= _GAPS_FROM_ZERO * usual_gap


def check_busiest_id(
    rows: RowAudit, people: People, calls: Calls, towers: Towers, sample: Ints, label: str, real_ids: Sequence[str]
) -> tuple[Ints, list[Notice]]:
    """Ask about the busiest id if it is too busy to be one person, or is the only one that jumps across town.

    `calls` has one call for every row, and `sample` is the rows of some users. Returns the sample, without the busiest
    id if that id stands out, and any question. `real_ids` are confirmed as people, and are never asked about.
    """
    counts = np.bincount(people.of_row[rows.some_kept()], minlength=_MIN_USERS)
    second_most, most = np.partition(counts, -2)[-2:]
    stands_out = most >= max(_MIN_CALLS, _BUSIER_TIMES * second_most) and np.count_nonzero(counts) >= _MIN_USERS
    if not label or not stands_out:
        return sample, []
    busiest = int(counts.argmax())
    name = people.ids[busiest]
    others = sample[people.of_row[sample] != busiest]
    if name in real_ids:
        return others, []

    share = most / counts.sum()
    rows_of_busiest = np.flatnonzero(rows.kept & (people.of_row == busiest))[:ROWS_TO_SAMPLE]
    if mobility_of(calls[rows_of_busiest], towers).jumps_about and not mobility_of(calls[others], towers).jumps_about:
        reason = "and it alone jumps across town"
    elif share >= _CROWD_SHARE and most >= _CROWD_TIMES * second_most:
        reason = "far more than any other id"
    else:
        return others, []
    return others, [_question(rows, label, f"holds {shortened(name)!r} on {share:.0%} of the rows, {reason}", [name])]


def _question(rows: RowAudit, label: str, finding: str, ids: Sequence[str]) -> Issue:
    named = tuple(ids[:_MAX_IDS_IN_AN_ANSWER])
    answers = [Remedy.setting("A missing id", nobody=named), Remedy.setting("A person", somebody=named)]
    return Issue("missing-id", f"In {rows.name}, {label} {finding}. Is that a missing id or a person?", answers=answers)
