"""Turn the role that a user gives one column of a `TableView` into the choices that read the table so."""

from collections.abc import Sequence
from dataclasses import replace

from hytasker_core.ingest.audit.table_view import ColumnView, TableView
from hytasker_core.ingest.choices import COLUMN_JOINER, FileChoices
from hytasker_core.ingest.vocabulary.roles import Role

_OTHER_AXIS = {Role.LAT: Role.LON, Role.LON: Role.LAT, Role.END_LAT: Role.END_LON, Role.END_LON: Role.END_LAT}


def with_roles(
    choices: FileChoices, view: TableView, column: ColumnView, roles: Sequence[Role], *, joins: bool = False
) -> FileChoices:
    """The choices under which a column has these roles, or none. With `joins`, other columns keep them too.

    A role that the column gives up for another is looked for elsewhere. One that it just gives up has no column.
    """
    chosen = dict(choices.columns)
    for role in column.roles:
        rest = [other for other in view.columns_with(role) if other != column]
        if rest and role not in _OTHER_AXIS:
            chosen[role] = _choice_of(rest)
        elif roles:
            chosen.pop(role, None)
        else:
            chosen[role] = ""
    for role in roles:
        chosen[role] = column.choice
        if joins:
            chosen[role] = _choice_of([other for other in view.columns if role in other.roles or other == column])
    if len(roles) == 1 and roles[0] in _OTHER_AXIS:
        chosen |= _other_axis(view, column, roles[0])
    return replace(choices, columns={str(role): choice for role, choice in chosen.items()})


def _other_axis(view: TableView, column: ColumnView, axis: Role) -> dict[str, str]:
    """Fix the other coordinate where it is, so that no guess undoes the choice. If this column had it, they swap."""
    other_axis = _OTHER_AXIS[axis]
    partners = view.columns_with(other_axis)
    if column in partners:
        partners = view.columns_with(axis)
    if not partners:
        return {}
    if len(partners[0].roles) > 1:  # A column of whole positions cannot give just one coordinate.
        return {other_axis: ""}
    return {other_axis: partners[0].choice}


def _choice_of(columns: Sequence[ColumnView]) -> str:
    return COLUMN_JOINER.join(column.choice for column in columns)
