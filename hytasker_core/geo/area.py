"""The part of a large data set that a campaign runs on."""

import math
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Day
from hytasker_core.base.issues import Issue, Option, Remedy
from hytasker_core.base.text import shortened
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import KM_PER_DEGREE, Towers

RANGES = {"busiest": (1, 100_000), "radius_km": (0.1, 20_000.0), "merge_km": (0.01, 100.0)}


@dataclass(frozen=True)
class Area:
    """Where and when. Each step applies only if given, in this order: days, box, centre, merging, busiest."""

    from_day: date | None = None
    to_day: date | None = None
    box: tuple[float, float, float, float] | None = None
    """South, west, north and east, in degrees."""
    centre: tuple[float, float] | None = None
    """Latitude and longitude. Only towers within `radius_km` of it are kept."""
    radius_km: float = 10.0
    merge_km: float | None = None
    """The side of the square cells in which near places become one tower."""
    busiest: int | None = None
    """Keep only so many towers, those with the most calls."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None:
                object.__setattr__(self, name, _in_its_type(name, value))
        for name, (least, most) in RANGES.items():
            if (value := getattr(self, name)) is not None and not least <= value <= most:
                message = f"The area's {name} cannot be {value}. Give {least:g} to {most:,g}"
                raise HyTaskerError(Issue("area-out-of-range", message, Remedy.naming(name), "."))
        if self.from_day and self.to_day and self.from_day > self.to_day:
            raise HyTaskerError(f"The first day, {self.from_day}, is after the last, {self.to_day}. Swap them.")
        for lat, lon in filter(None, [self.centre, *([self.box[:2], self.box[2:]] if self.box else [])]):
            if not (abs(lat) <= 90 and abs(lon) <= 360):
                raise HyTaskerError(f"There is no place at {lat:g}, {lon:g}. Give the latitude first, in degrees.")
        if self.box and self.box[0] > self.box[2]:
            raise HyTaskerError("The box has its south above its north. Give south, west, north and east.")

    @classmethod
    def around(cls, towers: Towers) -> "Area":
        """A box that just holds the towers."""
        south, north = math.floor(towers.lat.min() * 1e4) / 1e4, math.ceil(towers.lat.max() * 1e4) / 1e4
        west = math.floor(towers.standard_lon[towers.lon.argmin()] * 1e4) / 1e4
        east = math.ceil(towers.standard_lon[towers.lon.argmax()] * 1e4) / 1e4
        return cls(box=(south, west, north, east))

    @property
    def options(self) -> tuple[Option, ...]:
        """The fields that narrow the data. The area that keeps everything has none."""
        given = {name: value for name, value in vars(self).items() if value}
        if not self.centre:
            given.pop("radius_km", None)
        return tuple(Option(name, value) for name, value in given.items())

    @property
    def described(self) -> str:
        """The same area in words."""
        parts = [f"the {self.busiest:,} busiest " if self.busiest else "all "]
        parts.append(f"cells of {self.merge_km:g} km" if self.merge_km else "towers")
        if self.box:
            parts.append(" in the box from {:g}, {:g} to {:g}, {:g}".format(*self.box))
        if self.centre:
            parts.append(" within {:g} km of {:g}, {:g}".format(self.radius_km, *self.centre))
        days = [f" {word} {day}" for word, day in (("from", self.from_day), ("to", self.to_day)) if day]
        return "".join([*parts, ",", *(days or [" on all days"])])

    def holds(self, towers: Towers) -> Bools:
        inside = np.ones(len(towers), bool)
        if self.box:
            south, west, north, east = self.box
            width = east - west if east >= west else east - west + 360
            inside &= (towers.lat >= south) & (towers.lat <= north) & ((towers.lon - west) % 360 <= width + 1e-9)
        if self.centre:
            inside &= km_apart(towers.lat, towers.lon, *self.centre) <= self.radius_km
        return inside


def _in_its_type(name: str, value: Any) -> Any:
    if name in ("from_day", "to_day"):
        return Day(f"The area's {name}", "").read(value)
    size = {"box": 4, "centre": 2}.get(name)
    with suppress(TypeError, ValueError, OverflowError):
        if size and not isinstance(value, str) and len(degrees := tuple(map(float, value))) == size:
            return degrees
        if not size and (name != "busiest" or float(value).is_integer()):
            return int(float(value)) if name == "busiest" else float(value)
    wanted = f"{size} numbers" if size else "a whole number" if name == "busiest" else "a number"
    raise HyTaskerError(f"The area's {name} must be {wanted}, not {shortened(repr(value))}.")


EVERYWHERE = Area()


def cells_of(towers: Towers, km: float) -> Ints:
    """Number the squares that hold towers. The grid is fixed to the globe, so no choice of area shifts it."""
    row = np.floor(towers.lat * KM_PER_DEGREE / km)
    # One scale for each degree of latitude keeps a city's columns straight.
    scale = np.cos(np.radians(np.rint((row + 0.5) * km / KM_PER_DEGREE)))
    column = np.floor(towers.standard_lon * scale * KM_PER_DEGREE / km)
    return pd.factorize(row + 1j * column)[0]


def merged(towers: Towers, calls: Ints, km: float) -> tuple[Towers, Ints]:
    """One tower for each cell, at the mean position of its calls, and each old tower's new number.

    A cell of several places is named after its busiest: "T12+3" is T12 and three more.
    """
    cell = cells_of(towers, km)
    weight = np.where(np.bincount(cell, calls)[cell] > 0, calls, 1)
    lat, lon = (
        np.round(np.bincount(cell, weight * at) / np.bincount(cell, weight), 6)
        for at in (towers.lat, towers.standard_lon)
    )
    order = by_calls(towers, calls)
    leaders = order[np.unique(cell[order], return_index=True)[1]]
    ids = []
    for leader, size in zip(leaders, np.bincount(cell), strict=True):
        name = towers.ids[leader] + (f"+{size - 1}" if size > 1 else "")
        while size > 1 and name in towers.index:
            name += "+"
        ids.append(name)
    return Towers.at(ids, lat, lon), cell


def by_calls(towers: Towers, calls: Ints) -> Ints:
    """The busiest first. Ties go by position, so that the order of a file's rows plays no part."""
    return np.lexsort((towers.lon, towers.lat, -calls))
