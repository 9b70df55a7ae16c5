"""Read the users and the local times of calls whose towers are known."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.issues import Notice
from hytasker_core.base.text import shortened
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RULED_OUT, RowAudit
from hytasker_core.ingest.checks.mobility import rows_of_some_users
from hytasker_core.ingest.checks.people import People, crowd_doubts, drop_nobodies, joined_spellings
from hytasker_core.ingest.checks.repeats import drop_repeats
from hytasker_core.ingest.checks.unused import ruled_out
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.infer.chosen import MissingColumnError
from hytasker_core.ingest.read.calls.call_table import CallTable
from hytasker_core.ingest.read.calls.call_times import local_times
from hytasker_core.ingest.read.calls.path_users import users_of_paths
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.ids import BLANKS
from hytasker_core.model.dataset import Calls


@dataclass(frozen=True, eq=False)
class CallRows:
    user_ids: list[str]
    calls: Calls
    """One for every row, whether kept or not."""
    of_some_users: Ints
    """Kept rows by which to judge how people move."""
    warnings: list[Notice]


def rows_of(tables: Sequence[CallTable], choices: Choices) -> RowAudit:
    rows = RowAudit("Calls", [table.found for table in tables])
    for test in choices.leave_out:
        hits = [(table.found.table, ruled_out(table.found.table, test)) for table in tables]
        if all(hit is None for _, hit in hits):
            raise MissingColumnError(f"{rows.name} has no column for {shortened(test)!r}. {hits[0][0].layout}")
        rows.drop(np.concatenate([np.zeros(len(one), bool) if hit is None else hit for one, hit in hits]), RULED_OUT)
    return rows


def read_calls(
    rows: RowAudit,
    tables: Sequence[CallTable],
    towers: Towers,
    tower: Ints,
    choices: Choices,
    known_day: date | None = None,
    lat_first: bool = True,
) -> CallRows:
    """`lat_first` is how the coordinates of the towers were read."""
    people = People(*rows.ids(Role.USER))
    rows.drop(people.rows_of(BLANKS), "no user")
    seconds, time_doubts = local_times(rows, tables[0].labels[Role.TIME], towers, tower, choices, known_day, lat_first)
    people, path_doubts = _named_by_path(rows, tables, people, seconds, choices)
    column = tables[0].labels[Role.USER]
    people, spelling_doubts = joined_spellings(rows, people, column, choices.join_ids)
    id_doubts = drop_nobodies(rows, people, column, choices)
    calls, some = Calls(people.of_row, tower, seconds), rows_of_some_users(people.of_row, len(people.ids), rows.kept)
    repeat_doubts = drop_repeats(rows, calls, some, choices.keep_repeats)
    some, crowds = crowd_doubts(rows, people, calls, towers, some[rows.kept[some]], column, choices.somebody)
    of_tables = [warning for table in tables for warning in table.warnings]
    warnings = [*of_tables, *path_doubts, *id_doubts, *crowds, *spelling_doubts, *repeat_doubts, *time_doubts]
    return CallRows(people.ids, calls, some, warnings)


def _named_by_path(
    rows: RowAudit, tables: Sequence[CallTable], people: People, seconds: Ints, choices: Choices
) -> tuple[People, Sequence[Notice]]:
    """All files are seen together here, whatever their columns and formats."""
    paths = {file for table in tables if not table.labels[Role.USER] for file in table.found.table.files}
    if not paths:
        return people, ()
    kept = rows.kept & people.rows_of(paths)
    if not (present := np.flatnonzero(np.bincount(people.of_row[kept])).tolist()):
        return people, ()
    choice = choices.calls.columns.get(Role.USER)
    found = users_of_paths([people.ids[at] for at in present], people.of_row[kept], seconds[kept], choice or "")
    rows.assumed.append(("User", found.label))
    names = dict(zip(present, found.names, strict=True))
    is_settled = choice is not None and len(set(found.names)) > 1
    renamed = people.renamed([names.get(at, name) for at, name in enumerate(people.ids)])
    return renamed, () if is_settled else found.warnings
