"""Save memory on wide tables of calls: an operator's dump has dozens of columns, and few are of use.

Where names already settle which columns hold the user, the time and the place, only the possibly useful ones are kept.
"""

import re
from collections.abc import Sequence

from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.formats.request import ColumnFilter
from hytasker_core.ingest.values.numbers import parse_hemisphere
from hytasker_core.ingest.values.points import point_in
from hytasker_core.ingest.values.time_words import is_am_or_pm
from hytasker_core.ingest.vocabulary.call_names import is_of_the_called, is_of_the_caller, is_zone_name
from hytasker_core.ingest.vocabulary.meanings import meaning_of
from hytasker_core.ingest.vocabulary.roles import (
    Role,
    columns_named,
    columns_of_parts,
    has_no_sure_role,
    is_point,
    plays_no_role,
    roles_among,
)
from hytasker_core.ingest.vocabulary.word_lists import CELL_PARTS, CLOCK_PARTS, DATE_PARTS

_TIME_OR_ZONE = re.compile(r"(?i).*\d:\d\d.*|1\d{9}(\d{3})?|utc.*|gmt.*|[a-z]+/[a-z_/]+|[A-Z]{2,3}T")
_FEW_VALUES = 12
"""A column with fewer different values in its first rows may hold kinds of something, and not ids."""
_CELLS_TO_JUDGE = 5
_LONGEST_CELL = 300


def call_column_filter(choices: Choices) -> ColumnFilter:
    """A filter that picks the columns to hold, from a file's header and first rows.

    Files with the same header are joined, so the first of them decides for all.
    """
    held_by_header: dict[Sequence[str], Sequence[int]] = {}

    def columns_to_hold(header: Sequence[str], first_rows: Sequence[Sequence[str]]) -> Sequence[int]:
        if header not in held_by_header:
            roles = roles_among(header)
            is_settled = roles >= {Role.USER, Role.TIME} and roles & {Role.TOWER, Role.LAT}
            if is_settled and not choices.calls.columns and not choices.leave_out:
                held_by_header[header] = _useful_columns(header, first_rows)
            else:
                held_by_header[header] = range(len(header))
        return held_by_header[header]

    return columns_to_hold


def _useful_columns(header: Sequence[str], first_rows: Sequence[Sequence[str]]) -> list[int]:
    parts = columns_of_parts(header, (*CELL_PARTS, *DATE_PARTS, *CLOCK_PARTS))
    user = columns_named(header, Role.USER)[0]
    values = [{row[column] for row in first_rows if column < len(row)} - {""} for column in range(len(header))]
    # Where the user's column is not plainly one of ids, the people may be in a column with a name of its own.
    is_user_unsure = has_no_sure_role(header[user]) or len(values[user]) < _FEW_VALUES
    has_caller = is_of_the_caller(header[user])

    useful = [0]  # The first column shows which rows are totals.
    for column in range(1, len(header)):
        name = header[column]
        follows_a_coordinate = roles_among(header[max(column - 2, 0) : column]) & {Role.LAT, Role.LON}
        may_mark_incoming_calls = has_caller and 1 < len(values[column]) < _FEW_VALUES
        may_hold_users = is_user_unsure and not plays_no_role(name)
        if (
            column in parts
            or _has_a_known_name(name)
            or follows_a_coordinate
            or may_mark_incoming_calls
            or may_hold_users
            or any(map(_bears_on_time_or_place, sorted(values[column])[:_CELLS_TO_JUDGE]))
        ):
            useful.append(column)
    return useful


def _has_a_known_name(name: str) -> bool:
    return bool(
        roles_among([name]) or is_point(name) or is_zone_name(name) or is_of_the_called(name) or meaning_of(name)
    )


def _bears_on_time_or_place(cell: str) -> bool:
    cell = cell[:_LONGEST_CELL]
    return bool(_TIME_OR_ZONE.fullmatch(cell) or parse_hemisphere(cell) or is_am_or_pm(cell) or point_in(cell))
