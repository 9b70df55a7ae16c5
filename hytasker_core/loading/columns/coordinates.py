"""Find a table's coordinates, and which of the two is the latitude."""

import itertools
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.city.globe import nearest
from hytasker_core.city.places import Towers
from hytasker_core.loading.choices import Answer, QuestionError
from hytasker_core.loading.columns.chosen import Columns, label_of
from hytasker_core.loading.roles import Role, columns_named, is_point, plays_no_role, roles_among, squashed
from hytasker_core.loading.tables.table import Table
from hytasker_core.loading.values.numbers import column_of_degrees, compass_letter, degrees
from hytasker_core.loading.values.text import Text, equal, joined, mapped, picked, sample, spread
from hytasker_core.loading.values.zones import share_on_land

_HALF = r"[-+−]?\d+[.,]\d+ ?°? ?[NSEWO]?"
_POINT = re.compile(rf"(?i)(?:SRID=\d+;)?(?:POINT ?)?[(\[]? ?({_HALF})(?: ?[,;/] ?| +)({_HALF}) ?[)\]]?")
_MOSTLY, _HARDLY = 0.6, 0.2


@dataclass(frozen=True)
class Coordinates:
    lat: Text
    lon: Text
    labels: tuple[str, str]
    columns: Columns
    lat_first: bool = True
    """Whether the latitude stands before the longitude in the file."""
    is_named: bool = False
    reason: str = ""
    warnings: tuple[str, ...] = ()

    @property
    def fields(self) -> dict[Role, Text]:
        return {Role.LAT: self.lat, Role.LON: self.lon}

    @property
    def assumed(self) -> list[tuple[str, str]]:
        return [("Latitude", self.labels[0] + self.reason), ("Longitude", self.labels[1])]

    def swapped(self) -> "Coordinates":
        return replace(self, lat=self.lon, lon=self.lat, labels=self.labels[::-1], lat_first=not self.lat_first)


def find_coordinates(table: Table, chosen: Mapping[Role, Columns], *, decimals: int) -> Coordinates | None:
    """By name, or else by content: two columns side by side with at least so many decimals."""
    lat, lon = (chosen.get(role, columns_named(table.header, role))[:1] for role in (Role.LAT, Role.LON))
    if lat and lon and lat[0] != lon[0]:
        return replace(_pair(table, lat[0], lon[0]), is_named=True)
    if () in (chosen.get(Role.LAT), chosen.get(Role.LON)):
        return None
    free = [at for at in table.columns if not plays_no_role(table.header[at])]
    for at in [*lat, *free]:
        if _share([_POINT.fullmatch(value) for value in sample(table.columns[at])]) > _MOSTLY:
            return _point(table, at)
    precise = [
        at
        for at in free
        if roles_among([table.header[at]]) <= {Role.LAT, Role.LON}
        and _share([_is_precise(value, decimals) for value in sample(table.columns[at])]) > _MOSTLY
    ]
    pairs = [_pair(table, *two) for two in itertools.pairwise(precise)]
    return min(pairs, key=lambda pair: not _are_degrees(*_sampled(pair)), default=None)


def oriented(name: str, pair: Coordinates, lat_first: bool | None, near: Towers | None = None) -> Coordinates:
    """Settle which is which. Names are believed unless they put the places where nobody lives.

    `near` are towers that the places should be among.
    """
    lat, lon = _sampled(pair)
    if not len(lat):
        return pair
    if not _are_degrees(lat, lon) and not _are_degrees(lon, lat):
        raise HyTaskerError(
            f"{name} has coordinates such as {lat[0]:.10g}, {lon[0]:.10g}, which are not degrees and may be "
            "metres. Convert them to latitude and longitude (WGS 84)."
        )
    if lat_first is not None:
        return replace(pair if lat_first == pair.lat_first else pair.swapped(), reason=" (as told)")
    is_right, reason = _proof(pair, lat, lon, near)
    if is_right is None:
        is_right, reason = _likelihood(lat, lon), "the other order is at sea or on polar ice"
        if pair.is_named and is_right is False and np.median(lat) > -60:
            doubt = (
                f"{name} puts its places at sea. If its coordinates are swapped, say so ({_flag(not pair.lat_first)})."
            )
            return replace(pair, warnings=(doubt,))
    if pair.is_named and is_right is not False:
        return pair
    if is_right is None:
        raise _question(name, lat[0], lon[0])
    settled = replace(pair if is_right else pair.swapped(), reason=f" ({reason})")
    swap = f"In {name}, {pair.labels[0]} and {pair.labels[1]} are swapped: {reason}. They were swapped back."
    return replace(settled, warnings=(swap,) if pair.is_named else ())


def _proof(pair: Coordinates, lat: Floats, lon: Floats, near: Towers | None) -> tuple[bool | None, str]:
    letters = {compass_letter(value) for value in sample(pair.lat)} - {""}
    if letters and (letters <= set("NS") or not letters & set("NS")):
        return letters <= set("NS"), "by the compass letters"
    if _are_degrees(lat, lon) != _are_degrees(lon, lat):
        return _are_degrees(lat, lon), "no latitude is above 90"
    if near is not None:
        as_given, swapped = (np.median(nearest(near, *order)[1]) for order in ((lat, lon), (lon, lat)))
        return bool(as_given <= 10 * swapped), "the other order is far from every tower"
    return None, ""


def _likelihood(lat: Floats, lon: Floats) -> bool | None:
    as_given, swapped = share_on_land(lat, lon), share_on_land(lon, lat)
    if max(as_given, swapped) > _MOSTLY and min(as_given, swapped) < _HARDLY:
        return as_given > swapped
    return None


def _question(name: str, first: float, second: float) -> QuestionError:
    return QuestionError(
        f"{name} has places such as {first:g}, {second:g}, and nothing tells which is which. "
        "Does the latitude or the longitude come first?",
        "lat_first",
        Answer(f"Latitude first: {_place(first, second)}", _flag(True), True),
        Answer(f"Longitude first: {_place(second, first)}", _flag(False), False),
    )


def _flag(lat_first: bool) -> str:
    return "--lat-first" if lat_first else "--lon-first"


def _place(lat: float, lon: float) -> str:
    return f"{abs(lat):.1f}°{'NS'[int(lat < 0)]} {abs(lon):.1f}°{'EW'[int(lon < 0)]}"


def _pair(table: Table, lat: int, lon: int) -> Coordinates:
    labels = (label_of(table, (lat,)), label_of(table, (lon,)))
    return Coordinates(_with_letter(table, lat), _with_letter(table, lon), labels, (lat, lon), lat < lon)


def _with_letter(table: Table, at: int) -> Text:
    """The hemisphere may stand in the column's name, or in the next column."""
    if named := re.search(r"° ?([SW])\b|\(([SW])\)", table.header[at]):
        return joined([table.columns[at], named[1] or named[2]], " ")
    beside = table.columns.get(at + 1)
    letters = set() if beside is None else set(sample(beside))
    if letters and (letters <= set("NS") or letters <= set("EW")) and _is_hemisphere(table.header[at + 1]):
        return joined([table.columns[at], beside], " ")
    return table.columns[at]


def _is_hemisphere(name: str) -> bool:
    return bool(re.fullmatch(r"|ns|ew|(lat|lon|hem).*", squashed(name)))


def _point(table: Table, at: int) -> Coordinates:
    column, name, label = table.columns[at], squashed(table.header[at]), label_of(table, (at,))
    first, second = (
        mapped(column, lambda text, half=half: match[half] if (match := _POINT.fullmatch(text)) else "")  # type: ignore[misc]
        for half in (1, 2)
    )
    pair = Coordinates(first, second, (f"first number of {label}", f"second number of {label}"), (at,))
    if "POINT" in sample(column)[0].upper() or (is_point(name) and re.search("l(on|ng).*lat", name)):
        return replace(pair.swapped(), is_named=True)
    return replace(pair, is_named=is_point(name) and "lat" in name)


def _sampled(pair: Coordinates) -> tuple[Floats, Floats]:
    filled = np.flatnonzero(~equal(pair.lat, "") & ~equal(pair.lat, "0"))
    lat, lon = (column_of_degrees(picked(text, filled[spread(len(filled))])) for text in (pair.lat, pair.lon))
    known = np.isfinite(lat) & np.isfinite(lon) & ((lat != 0) | (lon != 0))
    return lat[known], lon[known]


def _are_degrees(lat: Floats, lon: Floats) -> bool:
    return _share(((np.abs(lat) <= 90) & (np.abs(lon) <= 360)).tolist()) > _MOSTLY


def _is_precise(value: str, decimals: int) -> bool:
    size = degrees(value)
    return bool(np.isfinite(size) and ":" not in value and round(size, decimals - 1) != size)


def _share(hits: list[object]) -> float:
    return sum(map(bool, hits)) / max(len(hits), 1)
