"""Find the rest of a coordinate whose minutes, seconds or side of the globe are elsewhere in the file.

An axis is `Role.LAT` or `Role.LON`. A side is north, south, east or west.
"""

import re
from dataclasses import replace

from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import AxisColumns
from hytasker_core.ingest.mapping.columns import Columns, nearest_first
from hytasker_core.ingest.mapping.coordinate_text import axis_text, without_unit
from hytasker_core.ingest.values.numbers import compass_letter, parse_hemisphere, parse_number
from hytasker_core.ingest.values.text import sample_cells
from hytasker_core.ingest.vocabulary.coordinate_names import (
    MINUTE_WORDS,
    NEGATIVE_LETTER,
    PACKED_DEGREES,
    SECOND_WORDS,
    mentions_axis_and_unit,
    mentions_axis_or_hemisphere,
    name_says_negative,
    title_says_negative,
)
from hytasker_core.ingest.vocabulary.roles import Role, spaced_name

_SIDES = {Role.LAT: set("NS"), Role.LON: set("EW")}
_OTHER_AXIS = {Role.LAT: Role.LON, Role.LON: Role.LAT}
_NEGATIVE_SIDE = {Role.LAT: "south", Role.LON: "west"}
_WHOLE_DEGREES = r"-?\d{1,3}(\.0)?°?"
_CELLS_TO_JUDGE = 50


def find_axis_columns(table: Table, column: int, axis: Role) -> tuple[AxisColumns, str]:
    """How the coordinate with its degrees in `column` is written, and any remark to add to its label."""
    written = AxisColumns(_parts(table, column, axis))
    if len(written.parts) == 1:
        written = replace(written, packing=_packing(table.header[column]))
    cells = sample_cells(axis_text(table, written), _CELLS_TO_JUDGE)
    if any(map(compass_letter, cells)):
        return written, ""
    side_column = _side_column(table, written.parts, axis)
    if side_column is not None:
        return replace(written, side_column=side_column), ""
    is_signed = any(cell.startswith("-") for cell in cells)
    if name_says_negative(table.header[column], axis, is_signed=is_signed):
        evidence = "its name"
    elif not is_signed and title_says_negative(table.titles[0], axis):
        evidence = "the title"
    else:
        return written, ""
    return replace(written, side=NEGATIVE_LETTER[axis]), f" ({_NEGATIVE_SIDE[axis]}, as {evidence} says)"


def _parts(table: Table, column: int, axis: Role) -> Columns:
    """The column of degrees, and if those are whole, any columns of minutes and seconds."""
    parts: Columns = (column,)
    if all(re.fullmatch(_WHOLE_DEGREES, cell) for cell in sample_cells(table.columns[column], _CELLS_TO_JUDGE)):
        for unit_pattern in (MINUTE_WORDS, SECOND_WORDS):
            part = _next_part(table, parts, axis, unit_pattern)
            if part is None:
                break
            parts += (part,)
    return parts


def _next_part(table: Table, parts: Columns, axis: Role, unit_pattern: str) -> int | None:
    """A column of numbers up to 60: one named for the axis and the unit, or the next if its name is just the unit."""
    others = [column for column in table.columns if column not in parts]
    candidates = [column for column in others if mentions_axis_and_unit(table.header[column], axis, unit_pattern)]
    next_column = parts[-1] + 1
    if next_column in others and re.fullmatch(f"|{unit_pattern}", spaced_name(table.header[next_column])):
        candidates.append(next_column)
    for column in sorted(candidates, key=lambda column: abs(column - next_column)):
        cells = sample_cells(table.columns[column], _CELLS_TO_JUDGE)
        if cells and all(0 <= parse_number(without_unit(cell)) <= 60 for cell in cells):
            return column
    return None


def _packing(name: str) -> str:
    """How a column's name says that its digits run together, such as DD.MMSS, or an empty string."""
    match = PACKED_DEGREES.search(name)
    if not match:
        return ""
    point, seconds = match.groups()
    packing = "DDMM"
    if point == ".":
        packing = "DD.MM"
    if seconds:
        packing += "SS"
    return packing


def _side_column(table: Table, parts: Columns, axis: Role) -> int | None:
    """The column that gives a coordinate's side.

    Cells alone are not enough: S may be a size, and West a region. The column must be named for the axis or the
    hemisphere, or else directly follow the coordinate and have either no name or a counterpart for the other axis.
    """
    axis_width = len(parts) + 1
    for column in nearest_first(set(table.columns) - set(parts), parts[-1]):
        name = table.header[column]
        is_named = mentions_axis_or_hemisphere(name, axis)
        if not (is_named or column == max(parts) + 1) or not _holds_sides(table, column, axis):
            continue
        matches = (column + axis_width, column - axis_width)
        if is_named or not name or any(_holds_sides(table, match, _OTHER_AXIS[axis]) for match in matches):
            return column
    return None


def _holds_sides(table: Table, column: int, axis: Role) -> bool:
    if column not in table.columns:
        return False
    sides = {parse_hemisphere(cell) for cell in sample_cells(table.columns[column], _CELLS_TO_JUDGE)}
    return bool(sides) and sides <= _SIDES[axis]
