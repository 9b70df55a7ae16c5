"""Find a table's coordinates."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Notice
from hytasker_core.base.text import counted, shortened
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns, label_of
from hytasker_core.ingest.infer.degree_parts import is_part, whole_coordinate
from hytasker_core.ingest.roles import Role, columns_named, is_aside, is_point, plays_no_role, roles_among, squashed
from hytasker_core.ingest.values.numbers import column_of_degrees, degrees
from hytasker_core.ingest.values.points import Point, is_link_with_no_position, point_in
from hytasker_core.ingest.values.projections import code_in
from hytasker_core.ingest.values.text import Text, distinct, equal, picked, sample, spread, text_of

MOSTLY = 0.6
_CELLS_TO_JUDGE = 40
_NAMES_A_PROJECTION = re.compile(r".*(srid|epsg|crs|srs|projection|spatialref|datum|coord\w*sys).*")
_OPEN_THE_LINK = "Open each link in a browser, and paste the long address that it leads to, or the coordinates."


@dataclass(frozen=True)
class Coordinates:
    lat: Text
    lon: Text
    labels: tuple[str, str]
    columns: Columns
    """The latitude's, the longitude's, and those of their other parts. One column may hold both."""
    lat_first: bool = True
    """Whether the latitude stands before the longitude in the file."""
    is_named: bool = False
    reason: str = ""
    warnings: tuple[Notice, ...] = ()
    projection: str = ""
    """The code of the one that the file names, if it does."""

    @property
    def fields(self) -> dict[Role, Text]:
        return {Role.LAT: self.lat, Role.LON: self.lon}

    @property
    def assumed(self) -> list[tuple[str, str]]:
        return [("Latitude", self.labels[0] + self.reason), ("Longitude", self.labels[1])]

    def swapped(self) -> "Coordinates":
        return replace(self, lat=self.lon, lon=self.lat, labels=self.labels[::-1], lat_first=not self.lat_first)

    @cached_property
    def sampled(self) -> tuple[Floats, Floats]:
        filled = np.flatnonzero(~equal(self.lat, "") & ~equal(self.lat, "0"))
        lat, lon = (column_of_degrees(picked(text, filled[spread(len(filled))])) for text in (self.lat, self.lon))
        known = np.isfinite(lat) & np.isfinite(lon) & ((lat != 0) | (lon != 0))
        return lat[known], lon[known]


def find_coordinates(table: Table, chosen: Mapping[Role, Columns], *, decimals: int) -> Coordinates | None:
    """By name; else in one cell; else two columns side by side with at least so many decimals."""
    if () in (chosen.get(Role.LAT), chosen.get(Role.LON)):
        return None
    lat, lon = (chosen.get(role, _named(table, role))[:1] for role in (Role.LAT, Role.LON))
    points = (at for at in (*chosen.get(Role.LAT, ()), *_point_columns(table)) if _holds_points(table, at))
    if lat and lon and lat[0] != lon[0]:
        is_poor = Role.LAT not in chosen and (is_aside(table.header[lat[0]]) or not sample(table.columns[lat[0]], 1))
        better = next((at for at in points if not is_aside(table.header[at])), None) if is_poor else None
        return _with_projection(table, _pair(table, lat[0], lon[0], True) if better is None else _point(table, better))
    if (at := next(points, None)) is not None:
        return _with_projection(table, _point(table, at))
    precise = [
        at
        for at in table.columns
        if not plays_no_role(table.header[at])
        and roles_among([table.header[at]]) <= {Role.LAT, Role.LON}
        and _share([_is_precise(value, decimals) for value in sample(table.columns[at])]) > MOSTLY
    ]
    pairs = [_pair(table, *two) for two in itertools.pairwise(precise)]
    return min(pairs, key=lambda pair: not are_degrees(*pair.sampled), default=None)


def other_positions(table: Table, pair: Coordinates | None) -> Iterator[Columns]:
    """The latitude and longitude columns of each position that a table gives beside `pair`."""
    used = set(pair.columns if pair else ())
    named = zip(*([at for at in _named(table, role) if at not in used] for role in (Role.LAT, Role.LON)), strict=False)
    yield from named
    yield from ((at, at) for at in _point_columns(table) if at not in used and _holds_points(table, at))


def are_degrees(lat: Floats, lon: Floats) -> bool:
    return _share(((np.abs(lat) <= 90) & (np.abs(lon) <= 360)).tolist()) > MOSTLY


def _named(table: Table, role: Role) -> list[int]:
    named = [at for at in columns_named(table.header, role) if at in table.columns]
    return [at for at in named if not is_part(table.header[at])] or named


def _point_columns(table: Table) -> list[int]:
    free = [at for at in table.columns if not plays_no_role(table.header[at])]
    return sorted(free, key=lambda at: is_aside(table.header[at]))


def _holds_points(table: Table, at: int) -> bool:
    cells = sample(table.columns[at], _CELLS_TO_JUDGE)
    return _share([point_in(cell) or is_link_with_no_position(cell) for cell in cells]) > MOSTLY


def _pair(table: Table, lat: int, lon: int, is_named: bool = False) -> Coordinates:
    (north, up, why_north), (east, across, why_east) = (
        whole_coordinate(table, at, axis if is_named else _axis_beside(table, at, axis))
        for at, axis in ((lat, Role.LAT), (lon, Role.LON))
    )
    labels = (label_of(table, up) + why_north, label_of(table, across) + why_east)
    return Coordinates(north, east, labels, (lat, lon, *up[1:], *across[1:]), lat < lon, is_named)


def _axis_beside(table: Table, at: int, likely: Role) -> Role:
    """With no names, a letter in the next column tells which coordinate this is."""
    letters = set(sample(table.columns[at + 1], _CELLS_TO_JUDGE)) if at + 1 in table.columns else set()
    return likely if not letters else Role.LAT if letters <= set("NS") else Role.LON if letters <= set("EW") else likely


def _point(table: Table, at: int) -> Coordinates:
    label = label_of(table, (at,))
    values, codes = distinct(table.columns[at])
    cells = values.to_pylist()
    points = list(map(point_in, cells))
    links = np.array([not point and is_link_with_no_position(cell) for cell, point in zip(cells, points, strict=True)])
    doubts: tuple[str, ...] = ()
    if links.any():
        doubt = (
            f"In {table.name}, {label} has {counted(int(links[codes].sum()), 'short link')} or search by name, such "
            f"as {shortened(cells[links.argmax()], 60)}, which cannot be resolved offline. {_OPEN_THE_LINK}"
        )
        if not any(points):
            raise HyTaskerError(doubt)
        doubts = (doubt,)
    known = list(filter(None, points))
    lat_first = _is_lat_first(known, squashed(table.header[at]))
    halves = [_halves(point, lat_first) for point in points]
    lat, lon = (text_of([half[side] for half in halves]).take(codes) for side in (0, 1))
    order = ("second", "first") if lat_first is False else ("first", "second")
    labels = (f"{order[0]} number of {label}", f"{order[1]} number of {label}")
    projection = next((point.projection for point in known if point.projection), "")
    return Coordinates(
        lat, lon, labels, (at, at), lat_first is not False, lat_first is not None, "", doubts, projection
    )


def _is_lat_first(points: list[Point], name: str) -> bool | None:
    """By the commonest form of the cells, or else by the column's name. None where neither tells."""
    if by_form := Counter(point.lat_first for point in points if point.lat_first is not None).most_common(1):
        return by_form[0][0]
    if re.search("l(on|ng).*lat", name):
        return False
    if re.search("lat.*l(on|ng)", name) or (re.search("gps|geopoint", name) and is_point(name)):
        return True
    return None


def _halves(point: Point | None, lat_first: bool | None) -> tuple[str, str]:
    """A bare pair of numbers follows the order of its column."""
    if point is None:
        return "", ""
    return (point.lon, point.lat) if point.lat_first is None and lat_first is False else (point.lat, point.lon)


def _with_projection(table: Table, pair: Coordinates) -> Coordinates:
    """Its code may stand in a column of its own, in the coordinates' names, or in the title."""
    if pair.projection or "Projection" in dict(table.assumed):
        return pair
    for at, column in table.columns.items():
        if _NAMES_A_PROJECTION.fullmatch(squashed(table.header[at])) and at not in pair.columns:
            codes = {code_in(cell) for cell in sample(column)}
            if len(codes) == 1 and "" not in codes:
                return replace(pair, projection=codes.pop(), columns=(*pair.columns, at))
    said = re.search(r"(?i)epsg\D{0,2}(\d{4,5})", f"{table.header[pair.columns[0]]} {table.titles[0]}")
    return replace(pair, projection=code_in(said[1])) if said else pair


def _is_precise(value: str, decimals: int) -> bool:
    size = degrees(value)
    return bool(np.isfinite(size) and ":" not in value and value.count("-") < 2 and round(size, decimals - 1) != size)


def _share(hits: list[object]) -> float:
    return sum(map(bool, hits)) / max(len(hits), 1)
