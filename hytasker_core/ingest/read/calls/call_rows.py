"""Read the rows of tables of calls by their mappings: who made each call, and when on the town's clock.

`audit_calls` starts the record of which rows are kept. The caller then finds each row's tower, and `read_calls` does
the rest.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Notice, is_question
from hytasker_core.base.text import shortened
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RULED_OUT, RowAudit
from hytasker_core.ingest.checks.mobility import rows_of_some_users
from hytasker_core.ingest.checks.path_users import name_users_by_path
from hytasker_core.ingest.checks.people import People, check_busiest_id, drop_placeholders
from hytasker_core.ingest.checks.repeats import drop_repeats
from hytasker_core.ingest.checks.spellings import join_spellings
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.errors import MissingColumnError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import MappedTable
from hytasker_core.ingest.mapping.columns import columns_chosen_by
from hytasker_core.ingest.read.calls.call_times import read_local_times
from hytasker_core.ingest.read.fields import read_fields
from hytasker_core.ingest.values.ids import BLANKS
from hytasker_core.ingest.values.numbers import parse_number, parse_number_column
from hytasker_core.ingest.values.text import cells_equal
from hytasker_core.ingest.vocabulary.roles import Role
from hytasker_core.model.dataset import Calls


@dataclass(frozen=True, eq=False)
class CallRows:
    """The calls read from the rows, with any warnings and questions about them."""

    user_ids: list[str]
    calls: Calls
    """A call for every row, whether kept or not."""
    sample: Ints
    """The indices of the kept rows of a sample of users, for checking how people move."""
    issues: list[Notice]


def audit_calls(tables: Sequence[MappedTable], leave_out: Sequence[str]) -> RowAudit:
    """Start the audit of all the tables' rows, and drop each row that matches a test in `leave_out`.

    A test is like is_mock=true or accuracy>1000. It is refused if it is malformed, or if no table has its column.
    """
    rows = RowAudit("Calls", [read_fields(table) for table in tables])
    for test in leave_out:
        results = [_rows_passing(table.table, test) for table in tables]
        if all(result is None for result in results):
            raise MissingColumnError(f"{rows.name} has no column for {shortened(test)!r}. {tables[0].table.layout}")
        passes = []
        for table, result in zip(tables, results, strict=True):
            if result is None:
                passes.append(np.zeros(len(table.table), bool))
            else:
                passes.append(result)
        rows.drop(np.concatenate(passes), RULED_OUT)
    return rows


def _rows_passing(table: Table, test: str) -> Bools | None:
    """Which rows pass a test. None if the table lacks its column."""
    match = re.fullmatch(r"(?P<column>[^=>]+)(?P<sign>[=>])(?P<value>.*)", test, re.DOTALL)
    if not match or (match["sign"] == ">" and np.isnan(parse_number(match["value"]))):
        raise HyTaskerError(f"Rows cannot be left out by {shortened(test)!r}. Give COLUMN=VALUE or COLUMN>NUMBER.")
    try:
        text = table.columns[columns_chosen_by(table, match["column"].strip())[0]]
    except (MissingColumnError, IndexError):
        return None
    if match["sign"] == "=":
        return cells_equal(text, match["value"].strip())
    return parse_number_column(text) > parse_number(match["value"])


def read_calls(
    rows: RowAudit,
    tables: Sequence[MappedTable],
    towers: Towers,
    tower_of_row: Ints,
    choices: Choices,
    *,
    known_day: date | None = None,
    lat_first: bool = True,
) -> CallRows:
    """Read each row's user and local time, and drop the rows that lack either or that repeat others.

    `known_day` is the date, if the calls cover one day still in progress. `lat_first` is whether the towers'
    coordinates were read latitude first.
    """
    labels = tables[0].mapping.labels
    people = People(*rows.ids(Role.USER))
    is_settled = all(table.mapping.is_sealed for table in tables) and len(rows.files) == 1
    if is_settled:
        choices = _taking_as_written(choices, people)
    rows.drop(people.rows_of(BLANKS), "no user")
    seconds, time_issues = read_local_times(
        rows, labels[Role.TIME], towers, tower_of_row, choices, known_day=known_day, lat_first=lat_first
    )
    people, path_issues = _name_after_paths(rows, tables, people, seconds, choices, known_day)
    people, spelling_issues = join_spellings(rows, people, labels[Role.USER], choices.join_ids)
    placeholder_issues = drop_placeholders(rows, people, labels[Role.USER], choices)

    calls = Calls(people.of_row, tower_of_row, seconds)
    sample = rows_of_some_users(people.of_row, len(people.ids), rows.kept)
    repeat_issues = drop_repeats(rows, calls, sample, choices.keep_repeats)
    sample = sample[rows.kept[sample]]
    sample, busiest_issues = check_busiest_id(rows, people, calls, towers, sample, labels[Role.USER], choices.somebody)
    issues = [issue for table in tables for issue in table.mapping.issues]
    issues += [*path_issues, *placeholder_issues, *busiest_issues, *spelling_issues, *repeat_issues, *time_issues]
    if is_settled:
        issues = [issue for issue in issues if not is_question(issue)]
    return CallRows(people.ids, calls, sample, issues)


def _taking_as_written(choices: Choices, people: People) -> Choices:
    """The choices that keep every row and id as it is, except where the user says otherwise."""
    keep_repeats = choices.keep_repeats is not False
    return replace(choices, keep_repeats=keep_repeats, join_ids=bool(choices.join_ids), somebody=tuple(people.ids))


def _name_after_paths(
    rows: RowAudit,
    tables: Sequence[MappedTable],
    people: People,
    seconds: Ints,
    choices: Choices,
    known_day: date | None,
) -> tuple[People, Sequence[Notice]]:
    """Give proper ids to the users of tables with no user column, whose ids so far are their files' whole paths.

    All such files are seen together here, whatever their columns and formats.
    """
    paths = {file for table in tables if Role.USER not in table.mapping.columns for file in table.table.files}
    if not paths:
        return people, ()
    goes_by_path = rows.kept & people.rows_of(paths)
    user_of_call = people.of_row[goes_by_path]
    users = np.flatnonzero(np.bincount(user_of_call)).tolist()
    if not users:
        return people, ()
    choice = choices.calls.columns.get(Role.USER)
    used_paths = [people.ids[user] for user in users]
    naming = name_users_by_path(used_paths, user_of_call, seconds[goes_by_path], choice, is_one_day=bool(known_day))
    rows.assumed.append(("User", naming.label))
    people = people.renamed(dict(zip(used_paths, naming.names, strict=True)))
    if choice is not None and naming.user_count > 1:
        return people, ()
    return people, naming.issues
