"""Join user ids that are one id in two spellings, such as 100 and 100.0, or 0100 and +100.

"Variants" are ids that differ only in case, or in leading zeros, plus signs or apostrophes. A group of variants is a
list of positions among the users' ids.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import compress

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import shortened
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.checks.people import People
from hytasker_core.ingest.values.text import TextColumn, cells_matching, text_column

_MIXED_CASE_SHARE = 0.25
"""If more of the ids than this mix their case, they are random codes, which differ by a capital by chance."""


def join_spellings(rows: RowAudit, people: People, label: str, join_ids: bool | None) -> tuple[People, list[Notice]]:
    """The people with their spellings joined, and a question unless the user has settled it by `join_ids`.

    Variants are joined if no single file has two variants of one id, which shows that a program changed them. `label`
    is how messages name the column of users. Removing decimal points is recorded in `rows.assumed`.
    """
    if join_ids is False:
        return people, []
    ids = text_column(people.ids)
    has_point = cells_matching(ids, r"^\d+\.0+$")
    if has_point.any() and (join_ids or cells_matching(ids, r"^\d+$").any()):
        example = people.ids[has_point.argmax()]
        rows.assumed.append(("Ids", f"{example} and the like are whole numbers that a program gave a decimal point"))
        people = people.renamed({name: name.partition(".")[0] for name in compress(people.ids, has_point)})
        ids = text_column(people.ids)

    groups = _variant_groups(ids)
    if not groups:
        return people, []
    if join_ids:
        return _joined(people, groups), []
    if _any_file_has_two_variants(rows, people, groups):
        return people, [_question(rows, people, label, groups, "two users")]
    return _joined(people, groups), [_question(rows, people, label, groups, "one user")]


def _variant_groups(ids: TextColumn) -> list[list[int]]:
    plain_ids = pc.ascii_lower(pc.ascii_ltrim(ids, "'+0"))
    if plain_ids.equals(ids) or len(pc.unique(plain_ids)) == len(ids):
        return []
    if np.mean(cells_matching(ids, "[a-z][A-Z]")) > _MIXED_CASE_SHARE:
        return []
    groups = defaultdict(list)
    for user, plain_id in enumerate(plain_ids.to_pylist()):
        groups[plain_id].append(user)
    return [group for plain_id, group in groups.items() if plain_id and len(group) > 1]


def _any_file_has_two_variants(rows: RowAudit, people: People, groups: Sequence[Sequence[int]]) -> bool:
    group_of_user = {user: number for number, group in enumerate(groups) for user in group}
    variant_rows = np.flatnonzero(np.isin(people.of_row, list(group_of_user)))
    seen = pd.DataFrame({"user": people.of_row[variant_rows], "file": rows.file_of(variant_rows)}).drop_duplicates()
    seen["group"] = seen["user"].map(group_of_user)
    return bool(seen.duplicated(["group", "file"]).any())


def _joined(people: People, groups: Sequence[Sequence[int]]) -> People:
    """Merge each group under its longest spelling, which is the original, since programs strip zeros and signs."""
    spellings = [[people.ids[user] for user in group] for group in groups]
    return people.renamed({name: max(names, key=len) for names in spellings for name in names})


def _question(rows: RowAudit, people: People, label: str, groups: Sequence[Sequence[int]], outcome: str) -> Issue:
    first, second = (repr(shortened(people.ids[user])) for user in groups[0][:2])
    if len(groups) > 1:
        outcome += f", like {len(groups) - 1:,} more such pairs"
    question = (
        f"In {rows.name}, {label or 'the user'} has both {first} and {second}, which count as {outcome}. "
        "Are they the same person?"
    )
    answers = [Remedy.setting("The same", join_ids=True), Remedy.setting("Different people", join_ids=False)]
    return Issue("spellings-of-an-id", question, answers=answers)
