"""How far it is from one place to another, and by which way. Solvers see only distances, and figures only lines."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.city.places import KM_PER_DEGREE, Places

CM_PER_KM = 100_000
NO_WAY = 2**41
"""The distance where there is no way. It is longer than any route may be, and sums of it do not overflow."""


@dataclass(frozen=True, eq=False)
class Travel(ABC):
    """Distances are whole centimetres, so that sums and ties are exact.

    The way back may be longer than the way there, or missing. Each is the shortest way: the searches for routes are
    exact only if no detour through a third place is shorter.
    """

    places: Places

    @abstractmethod
    def distances_cm(self, origins: Ints, targets: Ints) -> Ints:
        """From each origin (rows) to each target (columns), or NO_WAY."""

    @abstractmethod
    def line(self, origin: int, target: int) -> Floats:
        """The way to draw, as rows of latitude and longitude, both ends included."""

    def legs_cm(self, stops: Sequence[int] | Ints) -> Ints:
        """From each stop to the next."""
        places = np.asarray(stops, dtype=np.int64)
        return self.distances_cm(places[:-1], places[1:]).diagonal()

    def line_through(self, stops: Sequence[int] | Ints) -> Floats:
        first, *later = (self.line(origin, target) for origin, target in pairwise(stops))
        return np.vstack([first, *(leg[1:] for leg in later)])


class GridTravel(Travel):
    """The paper's Manhattan distance, north–south plus east–west. It has no one way, so a leg is drawn straight."""

    @cached_property
    def _east_and_north_cm(self) -> Ints:
        degrees = np.column_stack([self.places.lon * self.places.lon_scale, self.places.lat])
        return np.rint(degrees * KM_PER_DEGREE * CM_PER_KM).astype(np.int64)

    def distances_cm(self, origins: Ints, targets: Ints) -> Ints:
        a, b = self._east_and_north_cm[origins], self._east_and_north_cm[targets]
        return np.abs(a[:, :1] - b[:, 0]) + np.abs(a[:, 1:] - b[:, 1])

    def line(self, origin: int, target: int) -> Floats:
        ends = [origin, target]
        return np.column_stack([self.places.lat[ends], self.places.lon[ends]])
