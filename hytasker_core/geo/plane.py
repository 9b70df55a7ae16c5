"""A flat map in metres, on which shapes around one town are measured and cut."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.lines import Lines
from hytasker_core.geo.places import KM_PER_DEGREE, Places

Shape: TypeAlias = Any
"""A shapely geometry on a `Plane`."""
Shapes: TypeAlias = NDArray[np.object_]


@dataclass(frozen=True)
class Plane:
    lat: float
    lon: float

    @classmethod
    def around(cls, places: Places) -> "Plane":
        return cls(float(places.lat.mean()), float(places.lon.mean()))

    @cached_property
    def _metres_per_degree(self) -> Floats:
        return 1000 * KM_PER_DEGREE * np.array([1, np.cos(np.radians(self.lat))])

    def flat(self, points: Floats) -> Floats:
        """Rows of latitude and longitude, as metres east and north."""
        return ((points - (self.lat, self.lon)) * self._metres_per_degree)[..., ::-1]

    def degrees(self, metres: Floats) -> Floats:
        return metres[..., ::-1] / self._metres_per_degree + (self.lat, self.lon)

    def rectangle(self, corners: Floats) -> Shape:
        return shapely.box(*self.flat(corners).ravel())

    def shapes(self, lines: Lines) -> Shapes:
        return shapely.linestrings(self.flat(lines.points), indices=lines.line_of_point)

    def lines(self, shapes: Shapes) -> Lines:
        return Lines(self.degrees(shapely.get_coordinates(shapes)), shapely.get_num_coordinates(shapes).astype(int))
