"""Read what workers send back: sheets with a column of marks, and GPS tracks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeAlias

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import from_cell, shortened
from hytasker_core.city.dataset import SECONDS_PER_DAY, day_of
from hytasker_core.city.globe import km_apart
from hytasker_core.loading.choices import NO_CHOICES
from hytasker_core.loading.files.archives import unpack
from hytasker_core.loading.files.formats import Format
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.limits import LIST_ROWS, Allowance
from hytasker_core.loading.roles import squashed
from hytasker_core.loading.tables.reader import read_tables
from hytasker_core.loading.tables.request import Request
from hytasker_core.loading.tables.table import Table
from hytasker_core.loading.values.amounts import is_surely_a_clock, yes_or_no
from hytasker_core.loading.values.numbers import column_of_degrees
from hytasker_core.loading.values.time_kinds import rough_seconds
from hytasker_core.loading.values.times import UNREADABLE

_LONGEST_STEP_KM = 0.2
"""Across a longer gap, nothing says which way the worker went."""
_COLUMNS = {
    "done": r"(is|task)?(done|completed?|ticked|finished)(yn|yesno|x)?|fait|hecho|feito|erledigt",
    "task": r"task(id)?|tache|tarea|tarefa",
    "name": r"(task|place|stop)?name|nom|nombre|nome|place",
    "person": r"worker(id)?|person|user(id)?|volunteer",
}


@dataclass(frozen=True)
class Mark:
    where: str
    person: str
    task: str
    name: str
    is_done: bool


@dataclass(frozen=True)
class FilledSheet:
    name: str
    marks: tuple[Mark, ...]
    """Only the rows that say yes or no."""


@dataclass(frozen=True, eq=False)
class Track:
    name: str
    lines: list[Floats]
    day: date


Returned: TypeAlias = FilledSheet | Track


def read_returns(sources: Sequence[Source]) -> list[Returned]:
    found: list[Returned] = []
    for member in unpack(sources, Allowance()):
        tables = read_tables([member.source], Request(NO_CHOICES, for_calls=True))
        found += [_track(tables[0])] if member.format is Format.GPX else _sheets(tables)
    if not found:
        raise HyTaskerError("There are no results in these files. Give filled-in sheets, or GPX tracks.")
    return found


def _sheets(tables: list[Table]) -> list[FilledSheet]:
    fitting = [table for table in tables if {"done"} < _columns(table).keys() & {"done", "task", "name"}]
    if not fitting:
        raise HyTaskerError(
            f"{tables[0].name} is no sheet of results. {tables[0].layout} It needs the columns task and done, "
            "as in a hand-out's results.csv. A track must be a GPX file."
        )
    return [FilledSheet(table.name, tuple(_marks(table))) for table in fitting]


def _columns(table: Table) -> dict[str, int]:
    names = list(enumerate(map(squashed, table.header)))[::-1]
    return {key: at for key, pattern in _COLUMNS.items() for at, name in names if re.fullmatch(pattern, name)}


def _marks(table: Table) -> Iterator[Mark]:
    LIST_ROWS.check(len(table), table.name)
    cells = {key: table.columns[at].to_pylist() for key, at in _columns(table).items()}
    for row, line in enumerate(table.lines):
        where = f"{table.wording.row} {line}"
        done, task, name, person = (from_cell(cells[key][row].strip()) if key in cells else "" for key in _COLUMNS)
        if table.broken[row]:
            raise HyTaskerError(f"In {table.name}, {where} has {table.wording.broken}. Mend that row.")
        if not done or not (task if "task" in cells else name) or {done, task or name} <= {*table.header}:
            continue
        is_done = True if is_surely_a_clock(done) else False if done in ("-", "–", "—") else yes_or_no(done)
        if is_done is None:
            raise HyTaskerError(
                f'In {table.name}, {where} has "{shortened(done)}" under done, which is neither yes nor no. '
                "Write x or yes for a task that is done, and no or nothing for the others."
            )
        yield Mark(where, person, task, name, is_done)


def _track(table: Table) -> Track:
    track, lat, lon, times = table.columns.values()
    points, seconds = np.column_stack([column_of_degrees(lat), column_of_degrees(lon)]), rough_seconds(times)
    is_sound = (np.abs(points) <= (90, 180)).all(axis=1) & (seconds != UNREADABLE)
    if not is_sound.any():
        raise HyTaskerError(
            f"{table.name} has no points with times, so it is a planned route and not a record of a walk. "
            "Export the recorded track from the phone, or tick the tasks off."
        )
    points, names = points[is_sound], np.array(track.to_pylist())[is_sound]
    is_joined = (km_apart(*points[:-1].T, *points[1:].T) <= _LONGEST_STEP_KM) & (names[:-1] == names[1:])
    day = day_of(int(np.median(seconds[is_sound])) // SECONDS_PER_DAY)
    return Track(table.name, np.split(points, np.flatnonzero(~is_joined | (table.header[0] != "track")) + 1), day)
