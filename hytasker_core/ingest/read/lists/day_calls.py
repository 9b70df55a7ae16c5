"""Read the calls of a campaign's day so far, at towers that are already known."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.base.text import listed, shortened
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.report import ImportReport, hidden_warnings, loss_warnings
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.checks.people import People
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns
from hytasker_core.ingest.infer.tower_links import share_known
from hytasker_core.ingest.read.calls.assembly import dataset_of
from hytasker_core.ingest.read.calls.call_rows import read_calls, rows_of
from hytasker_core.ingest.read.calls.importer import read_call_tables, sort_out
from hytasker_core.ingest.read.calls.mapping_retry import tie_doubts
from hytasker_core.ingest.read.lists.day_places import locate_day_calls
from hytasker_core.ingest.read.locating import note_spellings
from hytasker_core.ingest.values.ids import AMBIGUOUS, IdMatcher, PeopleMatcher, leader_of
from hytasker_core.ingest.values.text import sample
from hytasker_core.model.dataset import Calls, Dataset, day_number, day_of

_AS_FOUND = Choices()


def read_day_calls(
    sources: Sequence[Source],
    towers: Towers,
    day: date,
    choices: Choices = _AS_FOUND,
    people: Sequence[str] = (),
) -> tuple[Dataset, ImportReport]:
    """There may be no calls yet. The campaign's `people` get their own ids, however the file spells them."""
    name, files = f"Calls of {day}", [source.name for source in sources]
    tables = read_call_tables(sources, choices, may_be_empty=True)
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

    call_tables, warnings = sort_out(tables, choices, pick_tower, towers, day)
    # Part of a day is too little to choose by how people move.
    warnings += [doubt for table in call_tables for doubt in tie_doubts(table, table.rivals)]
    rows = rows_of(call_tables, choices)
    tower, misplaced = locate_day_calls(rows, towers)
    read = read_calls(rows, call_tables, towers, tower, choices, day)
    callers, unsure = _as_the_campaign_spells(rows, People(read.user_ids, read.calls.user), people)
    calls = replace(read.calls, user=callers.of_row)
    warnings += [*read.warnings, *unsure, *loss_warnings(rows), *hidden_warnings(rows), *misplaced]
    _keep_day(rows, calls.day, day)
    return dataset_of(name, towers, callers.ids, calls, rows, files), ImportReport([rows], warnings)


def _keep_day(rows: RowAudit, days: Ints, day: date) -> None:
    found = days[rows.kept]
    if len(found) and day_number(day) not in found:
        raise HyTaskerError(
            f"{rows.name} has no call on {day}, the day of the campaign. Its calls run from "
            f"{day_of(found.min())} to {day_of(found.max())}. Give that day's file."
        )
    rows.drop(days != day_number(day), "on another day")


def _as_the_campaign_spells(rows: RowAudit, callers: People, people: Sequence[str]) -> tuple[People, list[str]]:
    ids = callers.ids
    found = PeopleMatcher(people).positions(ids)
    note_spellings(rows, ids, found, people)
    respelled = [people[at] if at >= 0 else name for name, at in zip(ids, found, strict=True)]
    unsure = listed([shortened(ids[at]) for at in np.flatnonzero(found == AMBIGUOUS)], 5)
    doubt = (
        f"The calls of {unsure} in {rows.name} count for nobody. Such an id fits several people of the campaign, or "
        "the file also has it in another spelling. Write the ids as the recruit list has them."
    )
    return callers.renamed(respelled), [doubt] * bool(unsure)
