"""Whether each user id is one person: neither a stand-in for no id, nor one of two spellings."""

import re
from collections import defaultdict
from collections.abc import Sequence, Set
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from hytasker_core.base.arrays import Bools, Ints, by_row
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import PLACEHOLDER, ROWS_TO_SAMPLE, RowAudit
from hytasker_core.ingest.checks.mobility import conduct_of
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.values.categories import NOBODY
from hytasker_core.ingest.values.text import Text, matching, text_of
from hytasker_core.model.dataset import Calls

_GAPS_APART = 20
_LEAST_USERS, _LEAST_CALLS = 6, 30
_BUSIER, _CROWD_TIMES, _CROWD_SHARE = 1.2, 4, 0.05
"""Times the calls of the next busiest at which an id is looked at, and at which it is doubted with that share."""


@dataclass(frozen=True, eq=False)
class People:
    ids: list[str]
    of_row: Ints

    def rows_of(self, names: Set[str]) -> Bools:
        return by_row(np.fromiter(map(names.__contains__, self.ids), bool, len(self.ids)), self.of_row)

    def renamed(self, names: Sequence[str]) -> "People":
        """Those who get the same name become one."""
        numbers, ids = pd.factorize(np.array(names, object))
        return People(list(ids), by_row(numbers.astype(np.int32), self.of_row))


def drop_nobodies(rows: RowAudit, people: People, column: str, choices: Choices) -> list[Notice]:
    """Drop the calls of ids such as NULL."""
    names = text_of(people.ids)
    is_odd = matching(names, f"{NOBODY}|^0$")
    if is_odd.any():  # Among initials NA is somebody, and so is 0 among small numbers.
        is_odd &= ~matching(names, "^0$") | ("0" in people.ids and _is_apart_from_zero(people.ids))
        is_odd &= ~matching(names, "^NA$") | (matching(names, "^[A-Z]{2}$").sum() == 1)
    odd = [
        name for at in np.flatnonzero(is_odd) if (name := people.ids[at]) not in (*choices.somebody, *choices.nobody)
    ]
    before = rows.count
    doubts: list[Notice] = []
    if gone := {*odd, *choices.nobody}:
        rows.drop(people.rows_of(gone), PLACEHOLDER)
    if odd and rows.count < before:
        finding = f"holds {listed([repr(shortened(name)) for name in odd], 3)}, taken to mean no user"
        doubts.append(_who(rows, column, f"{finding}, which leaves out {counted(before - rows.count, 'call')}", odd))
    if (is_rounded := matching(names, r"^\d([.,]\d+)?[eE]\+\d+$")).any():
        rounded = people.ids[is_rounded.argmax()]
        doubts.append(
            f"In {rows.name}, {column} has ids such as {rounded}. They were rounded, as numbers are in a spreadsheet, "
            "so different people may count as one. Export the column as text."
        )
    return doubts


def _is_apart_from_zero(ids: Sequence[str]) -> bool:
    """Whether the other ids are not numbers that count up from 0, or a sample of such."""
    numbers = sorted(int(name) for name in ids if re.fullmatch(r"[1-9]\d{0,17}", name))
    return not numbers or numbers[0] > _GAPS_APART * max((numbers[-1] - numbers[0]) / len(numbers), 1)


def crowd_doubts(
    rows: RowAudit, people: People, calls: Calls, towers: Towers, others: Ints, column: str, somebody: Sequence[str]
) -> tuple[Ints, list[Notice]]:
    """Issue the busiest id if it is too busy to be one person, or alone jumps about. Give the `others` without it."""
    counts = np.bincount(people.of_row[rows.some_kept()], minlength=_LEAST_USERS)
    second, most = np.partition(counts, -2)[-2:]
    if not column or most < max(_LEAST_CALLS, _BUSIER * second) or np.count_nonzero(counts) < _LEAST_USERS:
        return others, []
    name, share = people.ids[busiest := int(counts.argmax())], most / counts.sum()
    others = others[people.of_row[others] != busiest]
    user_lists = np.flatnonzero(rows.kept & (people.of_row == busiest))[:ROWS_TO_SAMPLE]
    jumps = conduct_of(calls[user_lists], towers).jumps_about and not conduct_of(calls[others], towers).jumps_about
    if name in somebody or not (jumps or (share >= _CROWD_SHARE and most >= _CROWD_TIMES * second)):
        return others, []
    why = "and it alone jumps across town" if jumps else "far more than any other id"
    return others, [_who(rows, column, f"holds {shortened(name)!r} on {share:.0%} of the rows, {why}", [name])]


def _who(rows: RowAudit, column: str, finding: str, ids: Sequence[str]) -> Issue:
    answers = [
        Remedy.setting("A missing id", nobody=tuple(ids[:5])),
        Remedy.setting("A person", somebody=tuple(ids[:5])),
    ]
    return Issue(
        "missing-id", f"In {rows.name}, {column} {finding}. Is that a missing id or a person?", answers=answers
    )


def joined_spellings(rows: RowAudit, people: People, column: str, told: bool | None) -> tuple[People, list[Notice]]:
    """100.0 is 100. So are 0100 and +100 where no one file has both, which shows that a program changed them."""
    names = text_of(people.ids)
    if told is False:
        return people, []
    is_float = matching(names, r"^\d+\.0+$")
    if is_float.any() and (told or matching(names, r"^\d+$").any()):
        example = people.ids[is_float.argmax()]
        rows.assumed.append(("Ids", f"{example} and the like are whole numbers that a program gave a decimal point"))
        people = people.renamed(
            [name.partition(".")[0] if hit else name for name, hit in zip(people.ids, is_float, strict=True)]
        )
    twins = _twins(text_of(people.ids) if is_float.any() else names)
    if not twins:
        return people, []
    files = _files_of(rows, people, [at for group in twins for at in group])
    is_join = told or not any(
        len(set().union(*(files[at] for at in group))) < sum(len(files[at]) for at in group) for group in twins
    )
    one, other = (repr(shortened(people.ids[at])) for at in twins[0][:2])
    question = (
        f"In {rows.name}, {column or 'the user'} has both {one} and {other}, which count as "
        f"{'one user' if is_join else 'two users'}{f', like {len(twins) - 1:,} more such pairs' * (len(twins) > 1)}. "
        "Are they the same person?"
    )
    answers = [Remedy.setting("The same", join_ids=True), Remedy.setting("Different people", join_ids=False)]
    doubts: list[Notice] = [] if told else [Issue("spellings-of-an-id", question, answers=answers)]
    return (_as_one(people, twins) if is_join else people), doubts


def _twins(ids: Text) -> list[list[int]]:
    """Groups of ids that differ only in capitals, or in a plus or zeros before them."""
    plain = pc.ascii_lower(pc.ascii_ltrim(ids, "'+0"))
    if plain.equals(ids) or len(pc.unique(plain)) == len(ids):
        return []
    groups = defaultdict(list)
    for at, name in enumerate(plain.to_pylist()):
        groups[name].append(at)
    twins = [group for name, group in groups.items() if name and len(group) > 1]
    # Short random codes differ by a capital by chance.
    are_codes = np.mean(matching(ids, "[a-z][A-Z]")) > 0.25
    return [] if are_codes else twins


def _files_of(rows: RowAudit, people: People, users: Sequence[int]) -> dict[int, set[int]]:
    found = np.flatnonzero(np.isin(people.of_row, users))
    files: dict[int, set[int]] = {user: set() for user in users}
    for pair in np.unique(people.of_row[found].astype(np.int64) * len(rows.files) + rows.file_of(found)).tolist():
        files[pair // len(rows.files)].add(pair % len(rows.files))
    return files


def _as_one(people: People, twins: Sequence[Sequence[int]]) -> People:
    """Programs take zeros and signs away, so the longest spelling is the first."""
    names = [*people.ids]
    for group in twins:
        fullest = max((people.ids[at] for at in group), key=len)
        for at in group:
            names[at] = fullest
    return people.renamed(names)
