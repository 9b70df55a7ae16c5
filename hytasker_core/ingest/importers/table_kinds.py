"""Tell the table of towers from the tables of calls. People often hand in both together, or the wrong way round."""

from collections.abc import Sequence

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Notice
from hytasker_core.base.source import Source
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.formats.reader import read_tables, read_tables_of
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.tower_mapping import TowerGuess, infer_towers, looks_like_towers


def classify_tables(
    given_as_calls: list[Table], tower_source: Source | None, choices: Choices
) -> tuple[list[Table], TowerGuess | None, list[Notice]]:
    """The tables of calls, any towers, and a warning of each further table of places, which is not used.

    The towers come from their own file, or else from the first table among the calls with places and no times.
    """
    of_places = [table for table in given_as_calls if looks_like_towers(table)]
    of_calls = [table for table in given_as_calls if table not in of_places]
    if tower_source is None:
        if of_places and of_calls:
            return of_calls, infer_towers(of_places[0], choices), _not_used(of_places[1:])
        return given_as_calls, None, []

    given_as_towers = read_tables_of("towers", tower_source, choices.towers)
    fitting = [table for table in given_as_towers if looks_like_towers(table)]
    if not of_calls and not fitting:
        raise HyTaskerError(
            f"{of_places[0].name} has places and no times, so it looks like the tower table. Swap the two files."
        )
    tower_table = (fitting or given_as_towers)[0]
    others = [table for table in (*fitting, *of_places) if table.files != tower_table.files]
    return of_calls or given_as_calls, infer_towers(tower_table, choices), _not_used(others)


def workbook_with_towers(calls: Sequence[Source], choices: Choices) -> Source | None:
    """The one file of calls, if it must be opened again for its towers since the two sheets are read differently."""
    if len(calls) > 1:
        return None
    if choices.towers.worksheet or choices.towers.header_line is not None:
        return calls[0]
    if choices.calls.worksheet and any(map(looks_like_towers, read_tables(calls, TableRequest(choices.towers)))):
        return calls[0]
    return None


def _not_used(tables: Sequence[Table]) -> list[Notice]:
    return [f"{table.name} also lists places, and was not used." for table in tables]
