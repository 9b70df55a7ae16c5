"""An operator's dump has dozens of columns. Where names settle the roles, hold only those that may serve."""

import re
from collections.abc import Sequence

from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.formats.request import ColumnFilter
from hytasker_core.ingest.infer.clock_marks import is_zone_name
from hytasker_core.ingest.infer.meanings import meaning_of
from hytasker_core.ingest.infer.parties import is_of_the_called, is_of_the_caller
from hytasker_core.ingest.roles import (
    CELL_PARTS,
    CLOCK_PARTS,
    DATE_PARTS,
    Role,
    columns_called,
    columns_named,
    is_loosely_named,
    is_point,
    plays_no_role,
    roles_among,
)
from hytasker_core.ingest.values.numbers import side_in
from hytasker_core.ingest.values.points import point_in
from hytasker_core.ingest.values.time_words import is_half_of_day

_TELLING = re.compile(r"(?i).*\d:\d\d.*|1\d{9}(\d{3})?|utc.*|gmt.*|[a-z]+/[a-z_/]+|[A-Z]{2,3}T")
_MOST_UNKNOWN = 12


def call_columns(choices: Choices) -> ColumnFilter:
    """Files with the same header are joined, so the first of them decides for all."""
    decided: dict[Sequence[str], Sequence[int]] = {}

    def keep(header: Sequence[str], top: Sequence[Sequence[str]]) -> Sequence[int]:
        if header not in decided:
            roles = roles_among(header)
            is_settled = roles >= {Role.USER, Role.TIME} and roles & {Role.TOWER, Role.LAT}
            is_told = choices.calls.columns or choices.leave_out
            decided[header] = _of_use(header, top) if is_settled and not is_told else range(len(header))
        return decided[header]

    return keep


def _of_use(header: Sequence[str], top: Sequence[Sequence[str]]) -> list[int]:
    parts = columns_called(header, (*CELL_PARTS, *DATE_PARTS, *CLOCK_PARTS))
    user = columns_named(header, Role.USER)[0]
    cells = [{row[at] for row in top if at < len(row)} - {""} for at in range(len(header))]
    # Where the user's column is not plainly one of ids, the people may be in a column with a name of its own.
    is_unsure = is_loosely_named(header[user]) or len(cells[user]) < _MOST_UNKNOWN
    has_parties = is_of_the_caller(header[user])
    return [
        at
        for at, name in enumerate(header)
        if not at
        or at in parts
        or roles_among([name])
        or roles_among(header[max(at - 2, 0) : at]) & {Role.LAT, Role.LON}
        or any(tells(name) for tells in (is_point, is_zone_name, is_of_the_called, meaning_of))
        or (has_parties and 1 < len(cells[at]) < _MOST_UNKNOWN)
        or (is_unsure and not plays_no_role(name))
        or any(map(_may_change_the_reading, sorted(cells[at])[:5]))
    ]


def _may_change_the_reading(cell: str) -> bool:
    cell = cell[:300]
    return bool(_TELLING.fullmatch(cell) or side_in(cell) or is_half_of_day(cell) or point_in(cell))
