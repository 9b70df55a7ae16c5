"""Give each row's latitude and longitude in degrees, as text, by following a `CoordinateFormat`."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import AxisColumns, AxisPair, CoordinateFormat, PointColumn
from hytasker_core.ingest.mapping.table_cache import cached_by_table
from hytasker_core.ingest.values.numbers import (
    parse_degrees_column,
    parse_hemisphere,
    parse_number_column,
    text_of_numbers,
)
from hytasker_core.ingest.values.points import Point, point_in
from hytasker_core.ingest.values.projections import Projection
from hytasker_core.ingest.values.text import TextColumn, join_cells, map_cells, text_column, unique_with_codes

SAME_PLACE_KM = 0.1
"""Positions that are no farther apart than this count as one place."""
_DECIMALS = 7
"""Decimal places of a degree, which give about a centimetre."""


class CoordinateText(NamedTuple):
    """Two columns of text, with a cell for each row."""

    lat: TextColumn
    lon: TextColumn

    def swapped(self) -> "CoordinateText":
        return CoordinateText(self.lon, self.lat)


@dataclass(frozen=True, eq=False)
class ParsedPoints:
    """A column that holds whole positions. Each distinct cell is parsed once."""

    cells: TextColumn
    cell_of_row: Ints
    lat: TextColumn
    """For each of the `cells`; empty if it is not a point. For a bare pair of numbers, the first number."""
    lon: TextColumn
    is_point: Bools
    is_bare_pair: Bools
    lat_first: bool | None
    """The commonest order among the cells whose format implies an order. None if there are no such cells."""
    projection: str
    """The first projection that any cell names, or an empty string."""
    doubts: list[str]
    """For each of the `cells`, the point's doubt."""


@cached_by_table
def coordinate_text(table: Table, written: CoordinateFormat) -> CoordinateText:
    """Each row's coordinates. Cells such as 5°19'N stay as they are, unless a step must work with their numbers."""
    if written.hemisphere:
        text = coordinate_text(table, replace(written, hemisphere=""))
        lat, lon = in_hemisphere(parse_degrees_column(text.lat), parse_degrees_column(text.lon), written.hemisphere)
        return CoordinateText(text_of_numbers(lat), text_of_numbers(lon))
    text = _in_degrees(table, written.source, written.is_swapped, written.units_per_degree, written.projection)
    if written.is_swapped_after_projection:
        return text.swapped()
    return text


def hemisphere_at(lat: float, lon: float) -> str:
    """NE, NW, SE or SW."""
    north_or_south = "N"
    if lat < 0:
        north_or_south = "S"
    if lon < 0:
        return north_or_south + "W"
    return north_or_south + "E"


def degrees_text(degrees: float, decimals: int = 5) -> str:
    """A coordinate with no trailing zeros, by default to about a metre."""
    return f"{degrees:.{decimals}f}".rstrip("0").rstrip(".")


def in_hemisphere(lat: Floats, lon: Floats, hemisphere: str) -> tuple[Floats, Floats]:
    """Give coordinates the signs of NE, NW, SE or SW. An axis with values below 0 or above 180 is left alone."""
    signed = []
    for values, letter in zip((lat, lon), hemisphere, strict=True):
        if letter in "SW" and not np.any(values < 0) and not np.any(values > 180):
            signed.append(-values)
        else:
            signed.append(values)
    return signed[0], signed[1]


@cached_by_table
def axis_text(table: Table, axis: AxisColumns) -> TextColumn:
    """One coordinate for each row, put together from its parts."""
    text = table.columns[axis.parts[0]]
    if len(axis.parts) > 1:
        text = join_cells([map_cells(table.columns[part], without_unit) for part in axis.parts], " ")
    elif axis.packing:
        text = map_cells(text, lambda cell: _unpacked(cell, axis.packing))
    if axis.side_column is not None:
        return join_cells([text, map_cells(table.columns[axis.side_column], parse_hemisphere)], " ")
    if axis.side:
        return join_cells([text, axis.side], " ")
    return text


def without_unit(cell: str) -> str:
    """The number in a cell of degrees, minutes or seconds. An empty cell is 0."""
    return re.sub(r"[°'\"]|(?<=\d)\.0$", "", cell) or "0"


@cached_by_table
def parsed_points(table: Table, column: int) -> ParsedPoints:
    """Parse a column that holds whole positions."""
    cells, cell_of_row = unique_with_codes(table.columns[column])
    parsed = [point_in(cell) for cell in cells.to_pylist()]
    no_point = Point(lat="", lon="", lat_first=None)
    points = [point or no_point for point in parsed]
    orders = Counter(point.lat_first for point in points if point.lat_first is not None)
    return ParsedPoints(
        cells=cells,
        cell_of_row=cell_of_row,
        lat=text_column([point.lat for point in points]),
        lon=text_column([point.lon for point in points]),
        is_point=np.array([point is not None for point in parsed], bool),
        is_bare_pair=np.array([point.lat_first is None for point in points], bool),
        lat_first=max(orders, key=lambda order: orders[order], default=None),
        projection=next((point.projection for point in points if point.projection), ""),
        doubts=[point.doubt for point in points],
    )


@cached_by_table
def _in_degrees(
    table: Table, source: AxisPair | PointColumn, is_swapped: bool, units_per_degree: float | None, projection: str
) -> CoordinateText:
    if isinstance(source, PointColumn):
        text = _point_text(table, source)
    else:
        text = CoordinateText(axis_text(table, source.lat), axis_text(table, source.lon))
    if is_swapped:
        text = text.swapped()
    if units_per_degree:
        lat = np.round(parse_number_column(text.lat) / units_per_degree, _DECIMALS)
        lon = np.round(parse_number_column(text.lon) / units_per_degree, _DECIMALS)
    elif projection:
        system = Projection.defined_by(projection, table.name)
        lon, lat = system.degrees(parse_degrees_column(text.lon), parse_degrees_column(text.lat))
    else:
        return text
    return CoordinateText(text_of_numbers(lat), text_of_numbers(lon))


@cached_by_table
def _point_text(table: Table, source: PointColumn) -> CoordinateText:
    points = parsed_points(table, source.column)
    is_reversed = pa.array(points.is_bare_pair & source.bare_pairs_are_lon_first)
    lat = pc.if_else(is_reversed, points.lon, points.lat)
    lon = pc.if_else(is_reversed, points.lat, points.lon)
    return CoordinateText(lat.take(points.cell_of_row), lon.take(points.cell_of_row))


def _unpacked(cell: str, packing: str) -> str:
    """Turn 52.2943 in DD.MMSS, or 522943 in DDMMSS, into "52 29 43.0"."""
    match = re.fullmatch(r"(-?)(\d+)[.,]?(\d*)", cell)
    if not match:
        return cell
    sign, digits, decimals = match.groups()
    packed_digits = packing.count("M") + packing.count("S")
    if "." in packing:
        digits += decimals[:packed_digits].ljust(packed_digits, "0")
        decimals = decimals[packed_digits:]
    digits = digits.zfill(packed_digits + 1)
    whole_degrees = digits[:-packed_digits]
    minutes = digits[-packed_digits:][:2]
    seconds = digits[-packed_digits:][2:]
    return sign + " ".join(filter(None, [whole_degrees, minutes, seconds])) + f".{decimals or 0}"
