"""A bounding box on the globe."""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.projection import KM_PER_DEGREE, lon_scale_at, lon_shift


class Box(NamedTuple):
    """A box in degrees. East is always more than west, so across the 180th meridian one of them is past ±180."""

    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, lat: Floats, lon: Floats) -> "Box":
        """The smallest box that holds the points."""
        return cls(float(lat.min()), float(lon.min()), float(lat.max()), float(lon.max()))

    @property
    def centre(self) -> tuple[float, float]:
        """The latitude and longitude of the middle."""
        return (self.south + self.north) / 2, (self.west + self.east) / 2

    @property
    def diagonal_km(self) -> float:
        return float(km_apart(np.array(self.south), np.array(self.west), self.north, self.east))

    @property
    def sides_km(self) -> tuple[float, float]:
        """The width from west to east, and the height from south to north."""
        width = (self.east - self.west) * self._lon_scale
        return KM_PER_DEGREE * width, KM_PER_DEGREE * (self.north - self.south)

    @property
    def corners(self) -> Floats:
        """The south-west and the north-east corner, as rows of latitude and longitude."""
        return np.array([(self.south, self.west), (self.north, self.east)])

    @property
    def _lon_scale(self) -> float:
        lat, _ = self.centre
        return float(lon_scale_at(lat))

    def widened(self, km: float) -> "Box":
        """The box with a margin on every side. It stops at the poles, and grows by at most 90 degrees east and west."""
        lat_margin = km / KM_PER_DEGREE
        lon_margin = min(lat_margin / self._lon_scale, 90)
        return Box(
            south=max(self.south - lat_margin, -90),
            west=self.west - lon_margin,
            north=min(self.north + lat_margin, 90),
            east=self.east + lon_margin,
        )

    def intersection(self, other: "Box") -> "Box | None":
        """The part of this box that lies in the other too, or None if there is none."""
        if other.east - other.west > 180:  # A country across the 180th meridian gives its box all longitudes.
            other = other._replace(west=self.west, east=self.east)
        shift = lon_shift(other.centre[1], towards=self.centre[1])
        south = max(self.south, other.south)
        west = max(self.west, other.west + shift)
        north = min(self.north, other.north)
        east = min(self.east, other.east + shift)
        if south < north and west < east:
            return Box(south, west, north, east)
        return None
