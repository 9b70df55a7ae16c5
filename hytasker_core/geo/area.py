"""Choose the part of a large data set that a campaign runs on, by days and by place.

The data is phone calls, each seen at a tower: a named point with a latitude and a longitude.
"""

import math
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Day
from hytasker_core.base.issues import Issue, Option, Remedy
from hytasker_core.base.text import shortened
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers
from hytasker_core.geo.projection import KM_PER_DEGREE, lon_scale_at

RANGES = {"busiest": (1, 100_000), "radius_km": (0.1, 20_000.0), "merge_km": (0.01, 100.0)}
"""The least and the most that each of these fields of an `Area` may be."""
_BOX_STEPS_PER_DEGREE = 1e4
"""A box around towers is rounded outwards to four decimals."""
_EDGE_TOLERANCE_DEGREES = 1e-9


@dataclass(frozen=True)
class Area:
    """The days and the towers to keep of a large data set.

    Each step applies only if it is given, in this order: days, box, centre, merging, busiest. `Area()` keeps all.

    Parameters
    ----------
    from_day : date or str, optional
        The first day to keep, such as "2024-03-04".
    to_day : date or str, optional
        The last day to keep.
    box : tuple of four floats, optional
        Keep only the towers within this south, west, north and east, in degrees. Across the 180th meridian, west is
        more than east.
    centre : tuple of two floats, optional
        Keep only the towers within `radius_km` of this latitude and longitude.
    radius_km : float, default 10
        The radius around `centre`, from 0.1 to 20,000. It is ignored without a centre.
    merge_km : float, optional
        Merge the places in each square cell of this side into one tower, from 0.01 to 100. This suits GPS points.
    busiest : int, optional
        Keep only this many towers, those with the most calls, from 1 to 100,000.

    Raises
    ------
    HyTaskerError
        If a value is of the wrong type or out of its range.

    Examples
    --------
    >>> from hytasker_core import Area, load
    >>> area = Area(centre=(5.33, -4.02), radius_km=5, busiest=100, from_day="2024-03-04")
    >>> dataset = load("calls.csv", "towers.csv", area=area)  # doctest: +SKIP
    """

    from_day: date | None = None
    to_day: date | None = None
    box: tuple[float, float, float, float] | None = None
    centre: tuple[float, float] | None = None
    radius_km: float = 10.0
    merge_km: float | None = None
    busiest: int | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None:
                object.__setattr__(self, name, _convert_field(name, value))
        self._check_ranges()
        if self.from_day and self.to_day and self.from_day > self.to_day:
            raise HyTaskerError(f"The first day, {self.from_day}, is after the last, {self.to_day}. Swap them.")
        if self.centre:
            _check_point(*self.centre)
        if self.box:
            south, west, north, east = self.box
            _check_point(south, west)
            _check_point(north, east)
            if south > north:
                raise HyTaskerError("The box has its south above its north. Give south, west, north and east.")

    def _check_ranges(self) -> None:
        for name, (least, most) in RANGES.items():
            value = getattr(self, name)
            if value is not None and not least <= value <= most:
                message = f"The area's {name} cannot be {value}. Give {least:g} to {most:,g}"
                raise HyTaskerError(Issue("area-out-of-range", message, Remedy.naming(name), "."))

    @classmethod
    def around(cls, towers: Towers) -> "Area":
        """A box that just holds the towers."""
        south = _round_down(towers.lat.min())
        west = _round_down(towers.standard_lon[towers.lon.argmin()])
        north = _round_up(towers.lat.max())
        east = _round_up(towers.standard_lon[towers.lon.argmax()])
        return cls(box=(south, west, north, east))

    @property
    def options(self) -> tuple[Option, ...]:
        """The name and value of each field that narrows the data. The area that keeps everything has none."""
        values = {name: value for name, value in vars(self).items() if value}
        if not self.centre:
            values.pop("radius_km", None)
        return tuple(Option(name, value) for name, value in values.items())

    @property
    def described(self) -> str:
        """The area in words, such as "the 100 busiest towers within 5 km of 5.33, -4.02, on all days"."""
        return f"{self._describe_towers()}, {self._describe_days()}"

    def _describe_towers(self) -> str:
        how_many = "all"
        if self.busiest:
            how_many = f"the {self.busiest:,} busiest"
        what = "towers"
        if self.merge_km:
            what = f"cells of {self.merge_km:g} km"
        words = [how_many, what]
        if self.box:
            words.append("in the box from {:g}, {:g} to {:g}, {:g}".format(*self.box))
        if self.centre:
            words.append("within {:g} km of {:g}, {:g}".format(self.radius_km, *self.centre))
        return " ".join(words)

    def _describe_days(self) -> str:
        words = []
        if self.from_day:
            words.append(f"from {self.from_day}")
        if self.to_day:
            words.append(f"to {self.to_day}")
        return " ".join(words) or "on all days"

    def holds(self, towers: Towers) -> Bools:
        """Whether each tower lies within the box and within the circle. Either test is skipped if it is not set."""
        is_inside = np.ones(len(towers), bool)
        if self.box:
            south, west, north, east = self.box
            width = east - west
            if east < west:
                width += 360
            is_inside &= (towers.lat >= south) & (towers.lat <= north)
            is_inside &= (towers.lon - west) % 360 <= width + _EDGE_TOLERANCE_DEGREES
        if self.centre:
            is_inside &= km_apart(towers.lat, towers.lon, *self.centre) <= self.radius_km
        return is_inside


def _convert_field(name: str, value: Any) -> Any:
    """Give the value of one of `Area`'s fields in that field's type, or refuse it."""
    if name in ("from_day", "to_day"):
        return Day(f"The area's {name}", "").read(value)
    if name == "box":
        return _convert_degrees(name, value, count=4)
    if name == "centre":
        return _convert_degrees(name, value, count=2)
    if name == "busiest":
        with suppress(TypeError, ValueError, OverflowError):
            if float(value).is_integer():
                return int(float(value))
        raise _wrong_type_error(name, "a whole number", value)
    with suppress(TypeError, ValueError, OverflowError):
        return float(value)
    raise _wrong_type_error(name, "a number", value)


def _convert_degrees(name: str, value: Any, count: int) -> tuple[float, ...]:
    if not isinstance(value, str):
        with suppress(TypeError, ValueError, OverflowError):
            degrees = tuple(map(float, value))
            if len(degrees) == count:
                return degrees
    raise _wrong_type_error(name, f"{count} numbers", value)


def _wrong_type_error(name: str, expected: str, value: object) -> HyTaskerError:
    return HyTaskerError(f"The area's {name} must be {expected}, not {shortened(repr(value))}.")


def _check_point(lat: float, lon: float) -> None:
    if not (abs(lat) <= 90 and abs(lon) <= 360):
        raise HyTaskerError(f"There is no place at {lat:g}, {lon:g}. Give the latitude first, in degrees.")


def _round_down(degrees: float) -> float:
    return math.floor(degrees * _BOX_STEPS_PER_DEGREE) / _BOX_STEPS_PER_DEGREE


def _round_up(degrees: float) -> float:
    return math.ceil(degrees * _BOX_STEPS_PER_DEGREE) / _BOX_STEPS_PER_DEGREE


EVERYWHERE = Area()
"""The area that keeps all days and all towers."""


def cells_of(towers: Towers, km: float) -> Ints:
    """Give each tower the number of its square cell of side `km`, counting only the cells that hold towers.

    The grid is fixed to the globe, so no choice of area shifts it.
    """
    row = np.floor(towers.lat * KM_PER_DEGREE / km)
    # One scale for each degree of latitude keeps a city's columns straight.
    lon_scale = lon_scale_at(np.rint((row + 0.5) * km / KM_PER_DEGREE))
    column = np.floor(towers.standard_lon * lon_scale * KM_PER_DEGREE / km)
    cell, _ = pd.factorize(row + 1j * column)  # A complex number holds the pair as one key.
    return cell


def merge_towers(towers: Towers, calls: Ints, km: float) -> tuple[Towers, Ints]:
    """Merge the towers of each cell of side `km` into one, at the mean position of its calls.

    `calls` is each tower's count of calls. Gives the new towers, and each old tower's index among them. A cell of
    several towers is named after its busiest: "T12+3" is T12 and three more.
    """
    cell = cells_of(towers, km)
    cell_has_calls = np.bincount(cell, calls) > 0
    weight = np.where(cell_has_calls[cell], calls, 1)
    lat = _mean_by_cell(towers.lat, cell, weight)
    lon = _mean_by_cell(towers.standard_lon, cell, weight)
    by_calls = busiest_first(towers, calls)
    _, first_of_cell = np.unique(cell[by_calls], return_index=True)
    ids = []
    for busiest, tower_count in zip(by_calls[first_of_cell], np.bincount(cell), strict=True):
        name = towers.ids[busiest]
        if tower_count > 1:
            name += f"+{tower_count - 1}"
            while name in towers.index:
                name += "+"
        ids.append(name)
    return Towers.at(ids, lat, lon), cell


def _mean_by_cell(degrees: Floats, cell: Ints, weight: Ints) -> Floats:
    return np.round(np.bincount(cell, weight * degrees) / np.bincount(cell, weight), 6)


def busiest_first(towers: Towers, calls: Ints) -> Ints:
    """Order the towers by their counts of calls, the busiest first.

    Ties are broken by latitude and longitude, so that the result does not depend on the order of a file's rows.
    """
    return np.lexsort((towers.lon, towers.lat, -calls))
