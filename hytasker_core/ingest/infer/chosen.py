"""The columns that a user has named, and how columns are named back to them."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Remedy
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.choices import FILE_NAME, FOLDER_NAME, JOINT, choosing_columns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.text import folded

Columns: TypeAlias = tuple[int, ...]
"""The columns that together fill one role; mostly one."""


class MissingColumnError(HyTaskerError):
    """A table lacks something that its kind must have."""


def chosen_columns(table: Table, choices: Mapping[str, str], roles: Sequence[Role]) -> dict[Role, Columns]:
    """An empty choice says that no column has that role."""
    if unknown := [role for role in choices if role not in roles]:
        raise HyTaskerError(f"A column of {table.name} cannot be {shortened(unknown[0])!r}. Roles: {listed(roles)}.")
    return {Role(role): columns_chosen_by(table, choice) for role, choice in choices.items()}


def columns_chosen_by(table: Table, choice: str) -> Columns:
    if choice in ("", FILE_NAME, FOLDER_NAME):
        return ()
    spellings = {str(at + 1): at for at in range(len(table.header))}
    for labels in ([f"column {number}" for number in spellings], map(folded, table.labels), table.labels):
        spellings |= {label: at for at, label in enumerate(labels)}
    for parts in ([choice], [part.strip() for part in choice.split(JOINT)]):
        found = [spellings.get(part, spellings.get(folded(part))) for part in parts]
        if None not in found:
            return tuple(at for at in found if at is not None)
    raise MissingColumnError(f"{table.name} has no column {shortened(choice)!r}. {table.layout}")


def choice_of(table: Table, columns: Columns) -> str:
    """What a user would say to choose these columns."""
    return JOINT.join(table.labels[at] if table.header[at] == table.labels[at] else str(at + 1) for at in columns)


def column_answer(table: Table, role: Role, columns: Columns) -> Remedy:
    label = f"Column {label_of(table, columns).removeprefix('column ')}"
    return choosing_columns(label, **{role.value: choice_of(table, columns)})


def label_of(table: Table, columns: Columns) -> str:
    return " + ".join(shortened(table.labels[at]) for at in columns)
