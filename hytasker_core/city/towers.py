"""Towers and the distances between them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hytasker_core.base.arrays import Floats, Ints

KM_PER_DEGREE = 111.195
CM_PER_KM = 100_000


@dataclass(frozen=True, eq=False)
class Towers:
    """Places where calls are made. Everything else refers to a tower by its position here.

    Longitudes run on past 180 where the towers straddle that meridian, so
    that differences, rectangles and maps need no special case.
    """

    ids: tuple[str, ...]
    lat: Floats
    lon: Floats

    @classmethod
    def at(cls, ids: Iterable[str], lat: ArrayLike, lon: ArrayLike) -> "Towers":
        return cls(tuple(ids), np.asarray(lat, dtype=float), _continuous(np.asarray(lon, dtype=float)))

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def index(self) -> dict[str, int]:
        return {tower: position for position, tower in enumerate(self.ids)}

    @property
    def standard_lon(self) -> Floats:
        """Longitudes from -180 to 180, for files that other programs read."""
        return np.where(self.lon > 180, np.round(self.lon - 360, 10), self.lon)

    @cached_property
    def lon_scale(self) -> float:
        """The length of a degree of longitude, as a share of a degree of latitude."""
        return float(np.cos(np.radians(self.lat.mean())))

    @cached_property
    def grid_cm(self) -> Ints:
        """East and north in whole centimetres, so that sums and ties of distances are exact."""
        degrees = np.column_stack([self.lon * self.lon_scale, self.lat])
        return np.rint(degrees * KM_PER_DEGREE * CM_PER_KM).astype(np.int64)

    def distances_cm(self, origins: Ints, targets: Ints) -> Ints:
        """Manhattan distance from each origin (rows) to each target (columns)."""
        a, b = self.grid_cm[origins], self.grid_cm[targets]
        return np.abs(a[:, :1] - b[:, 0]) + np.abs(a[:, 1:] - b[:, 1])

    def km_from(self, lat: float, lon: float) -> Floats:
        """Straight-line distance from a point to each tower."""
        east = ((self.lon - lon + 180) % 360 - 180) * self.lon_scale
        return KM_PER_DEGREE * np.hypot(east, self.lat - lat)


def _continuous(lon: Floats) -> Floats:
    """Cut the globe at the widest gap between towers."""
    if lon.size == 0:
        return lon
    ordered = np.sort(lon)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    if gaps[-1] >= gaps.max():
        return lon
    return np.where(lon <= ordered[gaps.argmax()], lon + 360, lon)
