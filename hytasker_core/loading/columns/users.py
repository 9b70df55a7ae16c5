"""Find the column that says who made a call."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hytasker_core.base.text import shortened
from hytasker_core.loading.choices import FILE_NAME, Answer, QuestionError
from hytasker_core.loading.columns.chosen import Columns, label_of
from hytasker_core.loading.columns.links import could_be_id, ids_in
from hytasker_core.loading.roles import CELL_PARTS, Role, columns_called, columns_named
from hytasker_core.loading.tables.table import Table
from hytasker_core.loading.values.text import Text, distinct, text_of

_MOST_ANSWERS = 8


@dataclass(frozen=True)
class Users:
    text: Text
    label: str
    columns: Columns
    warnings: tuple[str, ...] = ()


def find_users(table: Table, chosen: Mapping[Role, Columns], taken: Columns) -> Users:
    """By name; else the one column that is left; else each file is one user."""
    named = [(at,) for at in columns_named(table.header, Role.USER) if at not in taken]
    if Role.USER in chosen or named:
        columns = chosen[Role.USER] if Role.USER in chosen else named[0]
        return Users(ids_in(table, columns), label_of(table, columns), columns) if columns else _by_file(table)
    taken = (*taken, *(at for at in columns_called(table.header, CELL_PARTS) if at is not None))
    free = [at for at in table.columns if at not in taken and could_be_id(table, at)]
    left = [at for at in free if repeats(table, at)] or free
    if not left:
        return _by_file(table)
    labels = [label_of(table, (at,)) for at in left]
    if any(table.header) and (len(left) > 1 or len(table.files) > 1 or not repeats(table, left[0])):
        answers = [
            Answer(f"Column {label.removeprefix('column ')}", f'--column "user={label}"', table.labels[at])
            for label, at in zip(labels, left, strict=True)
        ]
        by_file = Answer("Each file is one user", f'--column "user={FILE_NAME}"', FILE_NAME)
        question = f"Which column of {table.name} tells one user from another?"
        raise QuestionError(question, Role.USER, *answers[:_MOST_ANSWERS], by_file)
    doubt = (
        f"In {table.name}, {labels[0]} was taken as the user, though no name says so. "
        "If that is wrong, choose another (--column user=NUMBER)."
    )
    is_plain = (left[0] == 0 and not any(table.header)) or (len(left) == 1 and len(table.files) == 1)
    return Users(table.columns[left[0]], labels[0], (left[0],), () if is_plain else (doubt,))


def repeats(table: Table, at: int) -> bool:
    """Tell an id of users or places from one of rows."""
    return len(distinct(table.columns[at])[0]) < 0.95 * len(table)


def _by_file(table: Table) -> Users:
    paths = [re.sub(r"(\.[A-Za-z][A-Za-z0-9]{1,6}){1,2}$", "", file) for file in table.files]
    # Take the one part of the path that tells the files apart, the last if several do.
    parts = [list(part) for part in zip(*(path.split("/")[::-1] for path in paths), strict=False)]
    users = next((part for part in parts if len(set(part)) == len(set(paths))), paths)
    alone = (
        f"{table.name} has no user column, so all its calls count as those of one user, {shortened(users[0])}. "
        "Give a file for each user, or a column of user ids."
    )
    text = text_of(users).take(np.repeat(np.arange(len(users)), table.sizes))
    return Users(text, "the name of each file", (), (alone,) if len(users) == 1 else ())
