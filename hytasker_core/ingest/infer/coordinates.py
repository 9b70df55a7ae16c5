"""Find the columns in which a table gives positions: two of coordinates, or one of whole points.

Their unit, order and hemisphere are settled afterwards, by `orientation`. Throughout, `chosen` holds the columns that
the user chose for some roles; an empty choice says that no column has the role.
"""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import compress, pairwise

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted, shortened
from hytasker_core.ingest.formats.shapes import DOUBT, doubts_of_rows
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.coordinate_guess import CoordinateGuess, are_degrees, are_mostly_true
from hytasker_core.ingest.infer.degree_parts import find_axis_columns
from hytasker_core.ingest.mapping.column_mapping import AxisPair, CoordinateFormat, PointColumn
from hytasker_core.ingest.mapping.columns import Columns, column_label, label_of
from hytasker_core.ingest.mapping.coordinate_text import ParsedPoints, parsed_points
from hytasker_core.ingest.values.numbers import parse_degrees
from hytasker_core.ingest.values.points import is_link_with_no_position, point_in
from hytasker_core.ingest.values.projections import code_in
from hytasker_core.ingest.values.text import sample_cells
from hytasker_core.ingest.vocabulary.coordinate_names import (
    grid_axis_in_name,
    is_part_of_coordinate,
    is_projection_name,
    name_says_lat_first,
)
from hytasker_core.ingest.vocabulary.roles import Role, columns_named, is_not_of_the_call, plays_no_role, roles_among

_CELLS_TO_JUDGE = 40
_MAX_DOUBTS = 6
"""A folder of map files may have some for each file."""
_LEAST_METRES = 1000


def find_coordinates(table: Table, chosen: Mapping[Role, Columns], *, decimals: int) -> CoordinateGuess | None:
    """Find positions by name; else in one cell; else in two neighbouring columns with at least `decimals` places."""
    if () in (chosen.get(Role.LAT), chosen.get(Role.LON)):
        return None
    guess = _as_chosen(table, chosen) or _by_name_or_cells(table, decimals)
    if guess is None:
        return None
    doubts = [doubt for topic, doubt in table.assumed if topic == DOUBT]
    if isinstance(guess.format.source, PointColumn):
        points = parsed_points(table, guess.columns[0])
        doubts += doubts_of_rows(table, points.doubts, points.cell_of_row)
    warnings = [f"{table.name}: {doubt}." for doubt in doubts[:_MAX_DOUBTS]]
    return _with_named_projection(replace(guess, issues=(*guess.issues, *warnings)))


def _as_chosen(table: Table, chosen: Mapping[Role, Columns]) -> CoordinateGuess | None:
    """The guess for the user's columns. If they chose only one, it holds whole positions, or a name gives the other."""
    picked = {axis: chosen[axis][0] for axis in (Role.LAT, Role.LON) if axis in chosen}
    columns = list(picked.values())
    if len(set(columns)) == 1 and (len(columns) == 2 or _holds_points(table, columns[0])):
        return _in_one_column(table, columns[0])
    if not picked:
        return None
    named = [*_columns_of_axis(table, Role.LAT)[:1], *_columns_of_axis(table, Role.LON)[:1]]
    for axis in (Role.LAT, Role.LON):
        if others := [column for column in (*_columns_of_axis(table, axis), *named) if column not in columns]:
            picked.setdefault(axis, others[0])
    if len(picked) < 2:
        return None
    return replace(_in_two_columns(table, picked[Role.LAT], picked[Role.LON], is_named=True), is_chosen=True)


def _by_name_or_cells(table: Table, decimals: int) -> CoordinateGuess | None:
    lat = _columns_of_axis(table, Role.LAT)
    lon = _columns_of_axis(table, Role.LON)
    point_columns = (column for column in _possible_point_columns(table) if _holds_points(table, column))
    if lat and lon:
        if _is_aside_or_empty(table, lat[0]):
            for column in point_columns:
                if not is_not_of_the_call(table.header[column]):
                    return _in_one_column(table, column)
        return _in_two_columns(table, lat[0], lon[0], is_named=True)
    point_column = next(point_columns, None)
    if point_column is not None:
        return _in_one_column(table, point_column)
    return _among_unnamed(table, decimals)


def other_positions(table: Table, used: Collection[int]) -> Iterator[Columns]:
    """The latitude's and the longitude's column of each position that a table gives outside the `used` columns."""
    lats = [column for column in _columns_of_axis(table, Role.LAT) if column not in used]
    lons = [column for column in _columns_of_axis(table, Role.LON) if column not in used]
    yield from zip(lats, lons, strict=False)
    for column in _possible_point_columns(table):
        if column not in used and _holds_points(table, column):
            yield column, column


def _columns_of_axis(table: Table, axis: Role) -> list[int]:
    """The columns named for the latitude or the longitude. Columns of minutes and the like are a last resort."""
    named = [column for column in columns_named(table.header, axis) if column in table.columns]
    if not named:
        named = [column for column in table.columns if _holds_grid_axis(table, column, axis)]
    return [column for column in named if not is_part_of_coordinate(table.header[column])] or named


def _holds_grid_axis(table: Table, column: int, axis: Role) -> bool:
    """Whether a column holds metres, under a name such as "OS X" that would say too little by itself."""
    if grid_axis_in_name(table.header[column]) is not axis:
        return False
    cells = sample_cells(table.columns[column], _CELLS_TO_JUDGE)
    return are_mostly_true([abs(parse_degrees(cell)) > _LEAST_METRES for cell in cells])


def _is_aside_or_empty(table: Table, column: int) -> bool:
    """Whether a column is of some other place, such as a home, or holds nothing."""
    return is_not_of_the_call(table.header[column]) or not sample_cells(table.columns[column], 1)


def _possible_point_columns(table: Table) -> list[int]:
    """The columns whose names do not rule out a position. Those of a home or the like come last."""
    possible = [column for column in table.columns if not plays_no_role(table.header[column])]
    return sorted(possible, key=lambda column: is_not_of_the_call(table.header[column]))


def _holds_points(table: Table, column: int) -> bool:
    cells = sample_cells(table.columns[column], _CELLS_TO_JUDGE)
    return are_mostly_true([point_in(cell) or is_link_with_no_position(cell) for cell in cells])


def _among_unnamed(table: Table, decimals: int) -> CoordinateGuess | None:
    """The first two neighbours among the columns of precise numbers, preferring those in the range of degrees."""
    precise = []
    for column, text in table.columns.items():
        name = table.header[column]
        may_be_coordinate = not plays_no_role(name) and roles_among([name]) <= {Role.LAT, Role.LON}
        if may_be_coordinate and are_mostly_true([_has_decimals(cell, decimals) for cell in sample_cells(text)]):
            precise.append(column)
    guesses = [_in_two_columns(table, lat, lon, is_named=False) for lat, lon in pairwise(precise)]
    return min(guesses, key=lambda guess: not are_degrees(*guess.sampled), default=None)


def _has_decimals(cell: str, decimals: int) -> bool:
    """Whether a cell is a number with at least `decimals` places. Clock times and dates can pass for degrees."""
    value = parse_degrees(cell)
    is_time_or_date = ":" in cell or cell.count("-") >= 2
    return bool(np.isfinite(value) and not is_time_or_date and round(value, decimals - 1) != value)


def _in_two_columns(table: Table, lat_column: int, lon_column: int, *, is_named: bool) -> CoordinateGuess:
    first_axis = Role.LAT
    second_axis = Role.LON
    if not is_named:
        first_axis = _axis_by_next_column(table, lat_column) or first_axis
        second_axis = _axis_by_next_column(table, lon_column) or second_axis
    lat, lat_remark = find_axis_columns(table, lat_column, first_axis)
    lon, lon_remark = find_axis_columns(table, lon_column, second_axis)
    return CoordinateGuess(
        table=table,
        format=CoordinateFormat(AxisPair(lat, lon), lat_first=lat_column < lon_column),
        columns=(lat_column, lon_column, *lat.columns[1:], *lon.columns[1:]),
        lat_label=label_of(table, lat.columns) + lat_remark,
        lon_label=label_of(table, lon.columns) + lon_remark,
        is_named=is_named,
    )


def _axis_by_next_column(table: Table, column: int) -> Role | None:
    """Which coordinate a column is, if the next one holds compass letters."""
    if column + 1 not in table.columns:
        return None
    letters = set(sample_cells(table.columns[column + 1], _CELLS_TO_JUDGE))
    if letters and letters <= set("NS"):
        return Role.LAT
    if letters and letters <= set("EW"):
        return Role.LON
    return None


def _in_one_column(table: Table, column: int) -> CoordinateGuess:
    """The guess for a column of points. Bare pairs follow the order of its other cells, or else of its name."""
    points = parsed_points(table, column)
    lat_first = points.lat_first
    if lat_first is None:
        lat_first = name_says_lat_first(table.header[column])
    is_lon_first = lat_first is False
    label = column_label(table, column)
    number_labels = [f"first number of {label}", f"second number of {label}"]
    if is_lon_first:
        number_labels.reverse()
    return CoordinateGuess(
        table=table,
        format=CoordinateFormat(PointColumn(column, is_lon_first), lat_first=not is_lon_first),
        columns=(column, column),
        lat_label=number_labels[0],
        lon_label=number_labels[1],
        is_named=lat_first is not None,
        issues=_short_link_warnings(table, column, points),
        named_projection=points.projection,
    )


def _short_link_warnings(table: Table, column: int, points: ParsedPoints) -> tuple[str, ...]:
    """Warn of map links that hold no position. Raises if the column has such links and no position at all."""
    cells = points.cells.to_pylist()
    is_link = np.zeros(len(cells), bool)
    is_link[~points.is_point] = [is_link_with_no_position(cell) for cell in compress(cells, ~points.is_point)]
    if not is_link.any():
        return ()
    links = counted(int(is_link[points.cell_of_row].sum()), "short link")
    warning = (
        f"In {table.name}, {column_label(table, column)} has {links} or search by name, such "
        f"as {shortened(cells[is_link.argmax()], 60)}, which cannot be resolved offline. "
        "Open each link in a browser, and paste the long address that it leads to, or the coordinates."
    )
    if not points.is_point.any():
        raise HyTaskerError(warning)
    return (warning,)


def _with_named_projection(guess: CoordinateGuess) -> CoordinateGuess:
    """Look for a projection's code in a column of its own, in the coordinates' name, and in the title."""
    table = guess.table
    is_converted_already = "Projection" in dict(table.assumed)
    if guess.named_projection or is_converted_already:
        return guess
    for column, text in table.columns.items():
        if is_projection_name(table.header[column]) and column not in guess.columns:
            codes = {code_in(cell) for cell in sample_cells(text)}
            if len(codes) == 1 and "" not in codes:
                return replace(guess, named_projection=codes.pop(), columns=(*guess.columns, column))
    if match := re.search(r"(?i)epsg\D{0,2}(\d{4,5})", f"{table.header[guess.columns[0]]} {table.titles[0]}"):
        return replace(guess, named_projection=code_in(match[1]))
    return guess
