"""Read the calls of a campaign's day so far, at towers that are already known."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import listed
from hytasker_core.city.dataset import Calls, Dataset, day_number, day_of
from hytasker_core.city.towers import Towers
from hytasker_core.loading.area import leader_of
from hytasker_core.loading.call_rows import read_calls
from hytasker_core.loading.call_table import call_columns
from hytasker_core.loading.choices import Choices
from hytasker_core.loading.columns.chosen import Columns
from hytasker_core.loading.columns.links import share_known
from hytasker_core.loading.importer import sort_out
from hytasker_core.loading.locating import locate
from hytasker_core.loading.narrowing import dataset_of
from hytasker_core.loading.report import ImportReport, loss_warnings
from hytasker_core.loading.roles import Role
from hytasker_core.loading.rows import Rows
from hytasker_core.loading.source import Source
from hytasker_core.loading.tables.reader import read_tables
from hytasker_core.loading.tables.table import Table
from hytasker_core.loading.values.ids import IdMatcher
from hytasker_core.loading.values.text import sample

_TOO_MANY_TO_BE_CHANCE = 20
_AS_FOUND = Choices()


def read_day_calls(
    sources: Sequence[Source],
    towers: Towers,
    day: date,
    choices: Choices = _AS_FOUND,
) -> tuple[Dataset, ImportReport]:
    """Calls go to a tower by its id, or else to the nearest if they carry coordinates. There may be none yet."""
    name, files = f"Calls of {day}", [source.name for source in sources]
    tables = read_tables(sources, choices.calls, keep=call_columns(choices), may_be_empty=True)
    tables = [table for table in tables if any(sample(column, 1) for column in table.columns.values())]
    if not tables:
        nothing = np.zeros(0, np.int64)
        empty = Dataset.in_order(name, towers, [], Calls(nothing, nothing, nothing), files)
        return empty, ImportReport([], [f"There are no calls yet in {listed(files) or 'any file'}."])
    matcher = IdMatcher([*towers.ids, *{*map(leader_of, towers.ids)} - {*towers.ids}])

    def pick_tower(table: Table, options: Sequence[Columns]) -> Columns:
        # With no header the user comes first by custom, so among equals a later column wins.
        ordered = options if any(table.header) else [*options[1:], options[0]]
        return max(ordered, key=lambda columns: round(share_known(table, columns, matcher), 1))

    call_tables, warnings = sort_out(tables, choices, pick_tower, towers)
    rows = Rows("Calls", [table.found for table in call_tables])
    tower = locate(rows, towers)
    if sum(drop.count for drop in rows.faults) >= _TOO_MANY_TO_BE_CHANCE:
        rows.require_some(f"Give each call a tower of the campaign, such as {towers.ids[0]}, or its coordinates.")
    user_ids, calls, doubts = read_calls(rows, call_tables, towers, tower, choices, day)
    warnings += [*doubts, *loss_warnings(rows), *_merging_warnings(rows, towers)]
    _keep_day(rows, calls.day, day)
    return dataset_of(name, towers, user_ids, calls, rows, files), ImportReport([rows], warnings)


def _keep_day(rows: Rows, days: Ints, day: date) -> None:
    found = days[rows.kept]
    if len(found) and day_number(day) not in found:
        raise HyTaskerError(
            f"{rows.name} has no call on {day}, the day of the campaign. Its calls run from "
            f"{day_of(found.min())} to {day_of(found.max())}. Give that day's file."
        )
    rows.drop(days != day_number(day), "on another day")


def _merging_warnings(rows: Rows, towers: Towers) -> list[str]:
    if Role.LAT in rows.fields or not rows.faults or all(leader_of(name) == name for name in towers.ids):
        return []
    return [
        "The campaign's towers are merged cells, and an id alone finds only the place that a cell is named after. "
        "Add each call's latitude and longitude to count the others."
    ]
