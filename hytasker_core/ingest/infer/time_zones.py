"""Find what a table of calls says, outside its times, of the time zone in which they are written."""

import re
from dataclasses import dataclass

from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.columns import Columns, column_label
from hytasker_core.ingest.values.text import cells_at, sample_cells
from hytasker_core.ingest.values.zone_names import parse_zone, zone_mentioned
from hytasker_core.ingest.vocabulary.call_names import is_zone_name, says_local
from hytasker_core.ingest.vocabulary.meanings import Meaning, meaning_of
from hytasker_core.ingest.vocabulary.roles import is_not_of_the_call, squashed, words_of

_PLAIN_ZONE = r"(?i)utc|gmt|[a-z]+/[a-z]|[-+]\d\d:[03]0$"
"""The start of a cell that is recognisable as a zone without a heading."""
_CELLS_TO_JUDGE = 30
_FEW_OFFSETS = 3
"""A column with more different offsets than this may hold delays."""
_FOOT_ROWS = 3


@dataclass(frozen=True)
class ZoneSource:
    """Where the zone of a table's times comes from: a column, or what each of its files says."""

    label: str
    """For the import report."""
    columns: Columns = ()
    file_zones: tuple[str, ...] = ()
    """A zone's name, or an empty string, for each file."""


NO_ZONE = ZoneSource(label="")


def find_zone(table: Table, time_columns: Columns, chosen: Columns | None, taken: Columns) -> ZoneSource:
    """Look in the time columns' names, then for a column of zones, then in each file's title, footer and name.

    `chosen` is the user's choice: None if unset, empty for no column. `taken` are the columns with other roles.
    """
    if chosen == ():
        return NO_ZONE
    if chosen:
        return _in_column(table, chosen[0])
    names = " ".join(table.header[column] for column in time_columns)
    if zone := _zone_in_column_name(names):
        return ZoneSource(f"{zone}, as the column's name says", file_zones=(zone,) * len(table.files))
    if says_local(names):
        return NO_ZONE
    column = _zone_column(table, time_columns, taken)
    if column is not None:
        return _in_column(table, column)
    in_foot = zone_mentioned(_foot(table))
    zones = tuple(
        zone_mentioned(title) or in_foot or _zone_in_file_name(file)
        for title, file in zip(table.titles, table.files, strict=True)
    )
    if not any(zones):
        return NO_ZONE
    return ZoneSource(f"{max(zones)}, as the file's title, foot or name says", file_zones=zones)


def _in_column(table: Table, column: int) -> ZoneSource:
    return ZoneSource(f"the zone in {column_label(table, column)}", columns=(column,))


def _zone_in_column_name(name: str) -> str:
    zone = zone_mentioned(name)
    if not zone and {"utc", "gmt"}.intersection(words_of(name)):
        return "UTC"
    return zone


def _zone_in_file_name(path: str) -> str:
    """UTC or an offset from it, or else an empty string. Other zones' names turn up in file names by chance."""
    zone = zone_mentioned(path.rpartition("/")[2])
    if zone.upper().startswith(("UTC", "GMT")):
        return zone
    return ""


def _zone_column(table: Table, time_columns: Columns, taken: Columns) -> int | None:
    """The first column that holds zones, trying first those whose names say so."""
    others = set(table.columns) - set(taken)
    for column in sorted(others, key=lambda column: not is_zone_name(table.header[column])):
        cells = set(sample_cells(table.columns[column], _CELLS_TO_JUDGE))
        if _holds_zones(table.header[column], cells, follows_the_time=column == max(time_columns) + 1):
            return column
    return None


def _holds_zones(name: str, cells: set[str], *, follows_the_time: bool) -> bool:
    """Bare numbers and short words such as CET or WEST are zones only under a name that says so, or beside the time."""
    if not cells or is_not_of_the_call(name) or meaning_of(name) is Meaning.PROFILE_ZONE:
        return False
    are_few = len(cells) <= _FEW_OFFSETS
    if is_zone_name(name) and (squashed(name) != "offset" or are_few):
        return True
    may_be_delays = not are_few and min(cells).startswith(("+", "-"))
    if not may_be_delays and all(re.match(_PLAIN_ZONE, cell) and parse_zone(cell) for cell in cells):
        return True
    is_placed_like_zones = follows_the_time and (not name or "zone" in name.lower())
    return is_placed_like_zones and all(len(cell) > 2 and cell.isalpha() and parse_zone(cell) for cell in cells)


def _foot(table: Table) -> str:
    """The notes below a table: the first cells of its last rows, if the third cell (second of two) is empty."""
    rows = table.last_rows(_FOOT_ROWS)
    first, *others = (cells_at(text, rows).to_pylist() for text in list(table.columns.values())[:3])
    if not others:
        return ""
    return "\n".join(note for note, later_cell in zip(first, others[-1], strict=True) if not later_cell)
