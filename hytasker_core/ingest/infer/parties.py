"""Tell who the user is in call records that name both the caller and the called party, but only one cell.

That network cell belongs to the operator's subscriber, who on an incoming call is the called party.
"""

import re
from dataclasses import replace

import numpy as np

from hytasker_core.base.issues import Issue
from hytasker_core.ingest.choices import offer_columns
from hytasker_core.ingest.errors import MissingColumnError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.table_sample import TableSample
from hytasker_core.ingest.infer.user_candidates import UserGuess
from hytasker_core.ingest.mapping.column_mapping import IncomingCalls
from hytasker_core.ingest.mapping.columns import Columns, choice_of, column_label
from hytasker_core.ingest.values.categories import truth_of
from hytasker_core.ingest.values.text import TextColumn, sample_cells
from hytasker_core.ingest.vocabulary.call_names import is_of_the_called, is_of_the_caller
from hytasker_core.ingest.vocabulary.roles import Role, roles_among, words_of

_INCOMING = (
    r"(?i)^(in|i)$|incoming|inbound|entrant|eingehend|received|recebid|terminat|被叫|входящ"
    r"|(^|[^a-z]|sms)mtc?([^a-z]|$)"
)
_LONGEST_MARK = 50
_MAX_KINDS = 10
"""A column that gives the calls' direction has fewer different values than this."""
_CLEARLY_MORE = 1.5


def with_incoming_calls(calls: TableSample, users: UserGuess, chosen_called: Columns | None) -> UserGuess:
    """The guess at the users, with the called party as the user of incoming calls if the table is of that kind.

    `chosen_called` is the column chosen for the called party: None if unset, empty for no column.
    """
    if len(users.columns) != 1 or chosen_called == ():
        return users
    table = calls.table
    caller = users.columns[0]
    if chosen_called:
        incoming = _find_direction(calls, caller, chosen_called[0])
        if incoming is None:
            raise MissingColumnError(f"No column of {table.name} says which calls came in. Choose no called party.")
    else:
        incoming = _guess_incoming_calls(calls, caller)
        if incoming is None:
            return users
        users = replace(users, issues=(*users.issues, _question(table, caller, incoming)))
    label = f"{users.label}, or {column_label(table, incoming.called_column)} on incoming calls"
    return replace(users, label=label, incoming=incoming)


def _guess_incoming_calls(calls: TableSample, caller: int) -> IncomingCalls | None:
    header = calls.table.header
    of_the_called = [column for column in calls.table.columns if column != caller and is_of_the_called(header[column])]
    has_two_cells = any(Role.TOWER in roles_among(words_of(header[column])) for column in of_the_called)
    if not of_the_called or not is_of_the_caller(header[caller]) or has_two_cells:
        return None
    incoming = _find_direction(calls, caller, of_the_called[0])
    if incoming is None:
        return None
    # Subscribers are those who make the outgoing calls. See on which side they turn up when a call comes in.
    came_in = np.isin(_sampled_cells(calls, incoming.direction_column), incoming.marks)
    callers = _sampled_cells(calls, caller)
    called = _sampled_cells(calls, incoming.called_column)
    subscribers = callers[~came_in]
    if np.isin(called[came_in], subscribers).sum() < np.isin(callers[came_in], subscribers).sum():
        return None
    return incoming


def _sampled_cells(calls: TableSample, column: int) -> np.ndarray:
    values, codes = calls.values_and_codes(column)
    return np.array(values)[codes]


def _find_direction(calls: TableSample, caller: int, called: int) -> IncomingCalls | None:
    """Find the first column with few distinct values, of which some but not all mark a call as incoming."""
    table = calls.table
    for column, text in table.columns.items():
        if column in (caller, called) or not _has_a_few_kinds(text):
            continue
        kinds, _ = calls.values_and_codes(column)
        marks = [kind for kind in kinds if re.search(_INCOMING, kind[:_LONGEST_MARK])]
        if not marks and re.search("incoming|inbound", table.header[column].lower()):
            marks = list(filter(truth_of, kinds))
        if not marks:
            marks = _kinds_with_few_called(calls, column, caller, called)
        if 0 < len(marks) < len(kinds):
            return IncomingCalls(called_column=called, direction_column=column, marks=tuple(marks))
    return None


def _has_a_few_kinds(text: TextColumn) -> bool:
    return 1 < len(set(sample_cells(text))) < _MAX_KINDS


def _kinds_with_few_called(calls: TableSample, column: int, caller: int, called: int) -> list[str]:
    """Which codes, such as 1 or 2, mean an incoming call. The subscribers are the side with fewer distinct ids."""
    kinds, kind_codes = calls.values_and_codes(column)
    _, caller_codes = calls.values_and_codes(caller)
    _, called_codes = calls.values_and_codes(called)
    called_per_caller = {}
    for code, kind in enumerate(kinds):
        rows = kind_codes == code
        called_per_caller[kind] = len(np.unique(called_codes[rows])) / len(np.unique(caller_codes[rows]))
    has_outgoing_kind = max(called_per_caller.values()) > _CLEARLY_MORE
    if not has_outgoing_kind:
        return []
    return [kind for kind, ratio in called_per_caller.items() if ratio < 1 / _CLEARLY_MORE]


def _question(table: Table, caller: int, incoming: IncomingCalls) -> Issue:
    question = (
        f"In {table.name}, {column_label(table, incoming.direction_column)} marks some calls as incoming. For those, "
        f"{column_label(table, incoming.called_column)} was taken as the user and not {column_label(table, caller)}. "
        "Whose cell is it?"
    )
    user = choice_of(table, (caller,))
    answers = [
        offer_columns("The called party's", user=user, called=choice_of(table, (incoming.called_column,))),
        offer_columns("Always the caller's", user=user, called=""),
    ]
    return Issue("whose-cell", question, answers=answers)
