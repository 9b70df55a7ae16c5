"""Named points on the globe: the places of tasks and starts, and the towers where calls are seen."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from hytasker_core.base.arrays import Floats

KM_PER_DEGREE = 111.195
_SAME_SPOT_KM = 0.1


@dataclass(frozen=True, eq=False)
class Places:
    """Everything else refers to a place by its position here.

    Longitudes run on past 180 where the places straddle that meridian, so
    that differences, rectangles and maps need no special case.
    """

    noun: ClassVar[str] = "place"
    ids: tuple[str, ...]
    lat: Floats
    lon: Floats

    @classmethod
    def at(cls, ids: Iterable[str], lat: ArrayLike, lon: ArrayLike) -> Self:
        return cls(tuple(ids), np.asarray(lat, dtype=float), _continuous(np.asarray(lon, dtype=float)))

    def followed_by(self, more: "Places") -> "Places":
        if not (len(self) and len(more)):
            return more or self
        lon = more.lon + 360 * np.round((self.lon.mean() - more.lon) / 360)
        return Places((*self.ids, *more.ids), np.append(self.lat, more.lat), np.append(self.lon, lon))

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def index(self) -> dict[str, int]:
        return {place: position for position, place in enumerate(self.ids)}

    @property
    def standard_lon(self) -> Floats:
        return standard_lon(self.lon)

    @cached_property
    def lon_scale(self) -> float:
        """The length of a degree of longitude, as a share of a degree of latitude."""
        return float(np.cos(np.radians(self.lat.mean())))

    def agrees_with(self, other: "Places", ids: Iterable[str]) -> bool:
        """Whether both have these places, at about the same spots."""
        return all(
            name in self.index and name in other.index and self._km_to(other, name) < _SAME_SPOT_KM for name in ids
        )

    def _km_to(self, other: "Places", name: str) -> float:
        there = other.index[name]
        return float(self.km_from(other.lat[there], other.lon[there])[self.index[name]])

    def km_from(self, lat: float, lon: float) -> Floats:
        """As the crow flies, to each place. This finds neighbours; how far a trip is, only `Travel` says."""
        east = ((self.lon - lon + 180) % 360 - 180) * self.lon_scale
        return KM_PER_DEGREE * np.hypot(east, self.lat - lat)


class Towers(Places):
    """The places where calls are seen."""

    noun = "tower"


NO_TOWERS = Towers((), np.zeros(0), np.zeros(0))


def standard_lon(lon: Floats) -> Floats:
    """From -180 to 180, for files that other programs read."""
    return np.where(np.abs(lon) > 180, np.round(lon - np.copysign(360, lon), 10), lon)


def _continuous(lon: Floats) -> Floats:
    """Cut the globe at the widest gap between places."""
    if lon.size == 0:
        return lon
    ordered = np.sort(lon)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    if gaps[-1] >= gaps.max():
        return lon
    return np.where(lon <= ordered[gaps.argmax()], lon + 360, lon)
