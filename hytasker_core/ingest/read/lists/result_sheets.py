"""Read a sheet of results: for each row a task, a mark under done, and whatever else was written beside them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import time

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import LIST_ROWS, Limit
from hytasker_core.base.text import from_cell, shortened
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.roles import squashed
from hytasker_core.ingest.values.amounts import clock, is_surely_a_clock, yes_or_no

_COLUMNS = {
    "done": r"(is|task)?(done|completed?|ticked|finished)(yn|yesno|x)?|fait|hecho|feito|erledigt",
    "task": r"task(id)?|tache|tarea|tarefa",
    "name": r"(task|place|stop)?name|nom|nombre|nome|place",
    "person": r"worker(id)?|person|user(id)?|volunteer",
}
_OF_A_HANDOUT = {"stop", "workername"}
"""The other columns that we write into a worker's own sheet."""
TICKED_BEFORE = "ticked_before"
"""The route sheet's copy of the ticks that we wrote under done. It tells them from those that were filled in."""
_ONLY_OF_A_ROUTE_SHEET = {"round", squashed(TICKED_BEFORE)}
_OF_A_ROUTE_SHEET = _OF_A_HANDOUT | _ONLY_OF_A_ROUTE_SHEET | {"tower", "lat", "lon", "km", "arrival", "pay"}
ENDS_OF_A_ROUTE = ("start", "end")
"""The names of a route sheet's rows that are no tasks."""
_DASHES = ("-", "–", "—")
_KEPT_TEXT = Limit(2_000_000, "letters of readings and remarks", "Check that it is the right file.")


@dataclass(frozen=True)
class Row:
    where: str
    """Such as "line 3", for messages."""
    person: str
    task: str
    name: str
    is_done: bool | None
    """None for a blank."""
    at: time | None
    """The time, if that is what stands under done."""
    cells: dict[str, str]
    """By heading, the columns that are none of ours: readings, remarks and the like."""
    was_ticked: bool | None
    """Whether the row had our own tick when it was downloaded. None if the sheet does not tell."""


@dataclass(frozen=True)
class FilledSheet:
    name: str
    rows: tuple[Row, ...]
    is_route_sheet: bool
    """Whether it is the sheet of all routes, in which we mark what was known to be done."""


def is_a_result_sheet(table: Table) -> bool:
    columns = _columns(table)
    return "done" in columns and ("task" in columns or "name" in columns)


def filled_sheet(table: Table) -> FilledSheet:
    LIST_ROWS.check(len(table), table.name)
    headings = set(map(squashed, table.header))
    is_route_sheet = "km" in headings and bool(headings & _ONLY_OF_A_ROUTE_SHEET)
    rows = tuple(_rows(table, _OF_A_ROUTE_SHEET if is_route_sheet else _OF_A_HANDOUT))
    _KEPT_TEXT.check(sum(len(text) for row in rows for text in row.cells.values()), table.name)
    return FilledSheet(table.name, rows, is_route_sheet)


def _columns(table: Table) -> dict[str, int]:
    """The position of the first column of each role."""
    found: dict[str, int] = {}
    for position, heading in enumerate(map(squashed, table.header)):
        for role, pattern in _COLUMNS.items():
            if re.fullmatch(pattern, heading):
                found.setdefault(role, position)
    return found


def _rows(table: Table, our_headings: set[str]) -> Iterator[Row]:
    texts = {at: [from_cell(cell.strip()) for cell in column.to_pylist()] for at, column in table.columns.items()}
    roles = _columns(table)
    others = {
        from_cell(label): at
        for at, label in enumerate(table.labels)
        if at not in roles.values() and squashed(table.header[at]) not in our_headings
    }
    our_ticks = next((texts[at] for at in texts if squashed(table.header[at]) == squashed(TICKED_BEFORE)), None)
    for row, line in enumerate(table.lines):
        where = f"{table.wording.row} {line}"
        if table.broken[row]:
            raise HyTaskerError(f"In {table.name}, {where} has {table.wording.broken}. Mend that row.")
        done, task, name, person = (texts[roles[role]][row] if role in roles else "" for role in _COLUMNS)
        if done and {done, task or name} <= set(table.header):  # Sheets that were joined repeat the header.
            continue
        cells = {heading: texts[position][row] for heading, position in others.items()}
        is_done = None
        if done and (task or name not in ("", *ENDS_OF_A_ROUTE)):
            is_done = _mark(done, f"In {table.name}, {where}")
        at = clock(done) if is_surely_a_clock(done) else None
        was_ticked = None if our_ticks is None else bool(our_ticks[row])
        yield Row(where, person, task, name, is_done, at, cells, was_ticked)


def _mark(text: str, where: str) -> bool:
    if is_surely_a_clock(text):
        return True
    is_done = False if text in _DASHES else yes_or_no(text)
    if is_done is None:
        raise HyTaskerError(
            f'{where} has "{shortened(text)}" under done, which is neither yes nor no. '
            "Write x or yes for a task that is done, and no or nothing for the others."
        )
    return is_done
