"""Refer to a table's columns: as a user names them, and as messages name them back.

A column is its position in the header, from 0. A role is what a column is for, such as "user" or "lat".
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Remedy
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.choices import COLUMN_JOINER, FILE_NAME, FOLDER_NAME, offer_columns
from hytasker_core.ingest.errors import MissingColumnError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.values.text import TextColumn, folded, join_cells
from hytasker_core.ingest.vocabulary.roles import Role

Columns: TypeAlias = tuple[int, ...]
"""The columns that together fill one role; mostly one."""

ONE_USER = "(one user)"
"""Chosen in place of a user column where all the files are one user's."""
UNKNOWN_TOWERS = frozenset({"-1", "-1.0"})
"""What operators write in a column of towers for a call whose antenna was not recorded."""


def chosen_columns(table: Table, choices: Mapping[str, str], roles: Sequence[Role]) -> dict[Role, Columns]:
    """The columns that a user chose, by role. Raises for an unknown column, or a role that is not in `roles`."""
    if unknown := [role for role in choices if role not in roles]:
        raise HyTaskerError(f"A column of {table.name} cannot be {shortened(unknown[0])!r}. Roles: {listed(roles)}.")
    return {Role(role): columns_chosen_by(table, choice) for role, choice in choices.items()}


def offered_for(table: Table, chosen: Mapping[Role, Columns], *roles: Role) -> Table:
    """The table in which to search for these roles. Columns that a user gave only other roles keep just their names."""
    own = {column for role in roles for column in chosen.get(role, ())}
    withheld = {column for columns in chosen.values() for column in columns} - own
    if not withheld:
        return table
    return replace(table, columns={column: text for column, text in table.columns.items() if column not in withheld})


def columns_chosen_by(table: Table, choice: str) -> Columns:
    """The columns that a choice names, by name or by number from 1, alone or as in "a+b".

    An empty choice, and one that names users by path, give no columns. An unknown name raises `MissingColumnError`.
    """
    if choice in ("", FILE_NAME, FOLDER_NAME, ONE_USER):
        return ()
    spellings = _spellings(table)
    for parts in ([choice], [part.strip() for part in choice.split(COLUMN_JOINER)]):
        found = [spellings.get(part, spellings.get(folded(part))) for part in parts]
        if None not in found:
            return tuple(column for column in found if column is not None)
    raise MissingColumnError(f"{table.name} has no column {shortened(choice)!r}. {table.layout}")


def _spellings(table: Table) -> dict[str, int]:
    """Map each accepted name or number of a column to its position. In a clash, the more exact spelling wins."""
    numbers = [str(column + 1) for column in range(len(table.header))]
    spellings = {}
    for names in (numbers, [f"column {number}" for number in numbers], map(folded, table.labels), table.labels):
        for column, name in enumerate(names):
            spellings[name] = column
    return spellings


def choice_of(table: Table, columns: Columns) -> str:
    """What a user would say to choose these columns: their names, or numbers where a name is missing or repeated."""
    parts = []
    for column in columns:
        if table.header[column] == table.labels[column]:
            parts.append(table.header[column])
        else:
            parts.append(str(column + 1))
    return COLUMN_JOINER.join(parts)


def column_answer(table: Table, role: Role, columns: Columns) -> Remedy:
    """The answer to a question that gives a role to these columns of a table of calls."""
    label = f"Column {label_of(table, columns).removeprefix('column ')}"
    return offer_columns(label, **{role.value: choice_of(table, columns)})


def label_of(table: Table, columns: Columns) -> str:
    """How messages name columns that together fill a role."""
    return " + ".join(column_label(table, column) for column in columns)


def column_label(table: Table, column: int) -> str:
    """How messages name one column."""
    return shortened(table.labels[column])


def joined_cells(table: Table, columns: Columns, between: str = "-") -> TextColumn:
    """Each row's cells in these columns, as one text. By default they are joined as the parts of an id are."""
    return join_cells([table.columns[column] for column in columns], between)


def nearest_first(columns: Iterable[int], anchor: int) -> list[int]:
    """Sort columns by distance from `anchor`, favouring the right: the next two come before its left neighbour."""
    return sorted(columns, key=lambda column: abs(column - anchor - 0.6))
