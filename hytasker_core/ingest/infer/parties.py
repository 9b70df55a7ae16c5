"""Call records that name the caller and the called, with one cell: it is that of whichever is the subscriber."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.base.arrays import Bools, by_row
from hytasker_core.base.issues import Issue
from hytasker_core.ingest.choices import choosing_columns
from hytasker_core.ingest.infer.chosen import Columns, MissingColumnError, choice_of, label_of
from hytasker_core.ingest.infer.table_sample import Glimpse
from hytasker_core.ingest.roles import Role, roles_among, squashed, words_of
from hytasker_core.ingest.values.categories import truth_of
from hytasker_core.ingest.values.text import Text, distinct, sample, spelled
from hytasker_core.ingest.vocabulary import PER_CALLED, PER_CALLER

_INCOMING = (
    r"(?i)^(in|i)$|incoming|inbound|entrant|eingehend|received|recebid|terminat|被叫|входящ"
    r"|(^|[^a-z]|sms)mtc?([^a-z]|$)"
)
_MOST_KINDS = 10
_CLEARLY = 1.5


def is_of_the_caller(name: str) -> bool:
    return bool(PER_CALLER.intersection((*words_of(name), squashed(name)))) or words_of(name)[:1] == ["a"]


def is_of_the_called(name: str) -> bool:
    words = words_of(name)
    return bool(PER_CALLED.intersection((*words, squashed(name)))) or words[:1] in (["b"], ["to"], ["dest"], ["term"])


def incoming_calls(glimpse: Glimpse, caller: int, told: Columns | None) -> tuple[Text, Columns, list[Issue]] | None:
    """The subscriber of each call, the called party's column and the direction's, and doubts. None if all is plain."""
    table = glimpse.table
    others = [at for at in table.columns if at != caller and is_of_the_called(table.header[at])]
    called = told if told is not None else tuple(others[:1]) * is_of_the_caller(table.header[caller])
    has_two_cells = any(Role.TOWER in roles_among(words_of(table.header[at])) for at in others)
    if not called or (has_two_cells and not told):
        return None
    if (found := _direction(glimpse, caller, called[0])) is None:
        if told:
            raise MissingColumnError(f"No column of {table.name} says which calls came in. Choose no called party.")
        return None
    direction, is_incoming = found
    text = pc.if_else(pa.array(is_incoming), spelled(table.columns[called[0]]), spelled(table.columns[caller]))
    if told:
        return text, (*called, direction), []
    # Subscribers are those who make the outgoing calls. See on which side they turn up when a call comes in.
    came_in = is_incoming[glimpse.rows]
    callers, callees = (
        np.array(names)[codes] for names, codes in (glimpse.of(table.columns[at]) for at in (caller, *called))
    )
    as_caller, as_called = (np.isin(side[came_in], callers[~came_in]).sum() for side in (callers, callees))
    if as_called < as_caller:
        return None
    own, other = choice_of(table, (caller,)), choice_of(table, called)
    question = (
        f"In {table.name}, {label_of(table, (direction,))} marks some calls as incoming. For those, "
        f"{label_of(table, called)} was taken as the user and not {label_of(table, (caller,))}. Whose cell is it?"
    )
    answers = [
        choosing_columns("The called party's", user=own, called=other),
        choosing_columns("Always the caller's", user=own, called=""),
    ]
    return text, (*called, direction), [Issue("whose-cell", question, answers=answers)]


def _direction(glimpse: Glimpse, caller: int, called: int) -> tuple[int, Bools] | None:
    """The column that marks incoming calls, and which. Codes such as 1 and 2 go by the side that has fewer ids."""
    table = glimpse.table
    callers, callees = (glimpse.of(table.columns[at])[1] for at in (caller, called))

    def fewness(rows: Bools) -> float:
        return len(np.unique(callees[rows])) / len(np.unique(callers[rows]))

    for at, column in table.columns.items():
        if at in (caller, called) or not 1 < len(set(sample(column))) < _MOST_KINDS:
            continue
        kinds, kind = glimpse.of(column)
        incoming = [name for name in kinds if re.search(_INCOMING, name[:50])]
        if not incoming and re.search("incoming|inbound", table.header[at].lower()):
            incoming = list(filter(truth_of, kinds))
        if not incoming and max(few := [fewness(kind == number) for number in range(len(kinds))]) > _CLEARLY:
            incoming = [name for name, ratio in zip(kinds, few, strict=True) if ratio < 1 / _CLEARLY]
        if 0 < len(incoming) < len(kinds):
            values, codes = distinct(column)
            return at, by_row(np.isin(values.to_pylist(), incoming), codes)
    return None
