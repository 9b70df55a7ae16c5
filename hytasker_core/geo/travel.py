"""How far it is from one place to another, and by which way. Solvers see only distances, and figures only lines."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.geo.places import KM_PER_DEGREE, Places

CM_PER_KM = 100_000
NO_WAY = 2**41
"""The distance where there is no way. It is longer than any route may be, and sums of it do not overflow."""


class Mode(StrEnum):
    """How workers get about on streets."""

    WALK = "walk"
    CYCLE = "cycle"
    DRIVE = "drive"

    @property
    def phrase(self) -> str:
        return {Mode.WALK: "on foot", Mode.CYCLE: "by bicycle", Mode.DRIVE: "by car"}[self]

    @property
    def usual_kmh(self) -> float:
        """In town, with its crossings and lights."""
        return {Mode.WALK: 4.5, Mode.CYCLE: 14.0, Mode.DRIVE: 25.0}[self]


class Distance(StrEnum):
    GRID = "grid"
    STRAIGHT = "straight"
    STREETS = "streets"


@dataclass(frozen=True, eq=False)
class Travel(ABC):
    """Distances are whole centimetres, so that sums and ties are exact.

    The way back may be longer than the way there, or missing. On streets, a stop at a third place may even shorten
    it, since one may turn round there or enter private ground.
    """

    distance: ClassVar[Distance]
    places: Places
    doubts: tuple[str, ...] = field(default=(), kw_only=True)
    """Where the distances may not be what the organizer expects."""

    @abstractmethod
    def distances_cm(self, origins: Ints, targets: Ints) -> Ints:
        """From each origin (rows) to each target (columns), or NO_WAY."""

    def line(self, origin: int, target: int) -> Floats:
        """The way to draw, as rows of latitude and longitude, both ends included. It is straight unless overridden."""
        ends = [origin, target]
        return np.column_stack([self.places.lat[ends], self.places.lon[ends]])

    def legs_cm(self, stops: Sequence[int] | Ints) -> Ints:
        """From each stop to the next."""
        places = np.asarray(stops, dtype=np.int64)
        return self.distances_cm(places[:-1], places[1:]).diagonal()

    def line_through(self, stops: Sequence[int] | Ints) -> Floats:
        first, *later = (self.line(origin, target) for origin, target in pairwise(stops))
        return np.vstack([first, *(leg[1:] for leg in later)])


class _FlatTravel(Travel):
    @cached_property
    def _east_and_north_cm(self) -> Ints:
        degrees = np.column_stack([self.places.lon * self.places.lon_scale, self.places.lat])
        return np.rint(degrees * KM_PER_DEGREE * CM_PER_KM).astype(np.int64)

    def _offsets_cm(self, origins: Ints, targets: Ints) -> tuple[Ints, Ints]:
        a, b = self._east_and_north_cm[origins], self._east_and_north_cm[targets]
        return np.abs(a[:, :1] - b[:, 0]), np.abs(a[:, 1:] - b[:, 1])


class GridTravel(_FlatTravel):
    """The paper's Manhattan distance, north–south plus east–west. It has no one way, so a leg is drawn straight."""

    distance = Distance.GRID

    def distances_cm(self, origins: Ints, targets: Ints) -> Ints:
        return np.add(*self._offsets_cm(origins, targets))


class StraightTravel(_FlatTravel):
    """As the crow flies. Rounding up keeps a detour from ever being shorter."""

    distance = Distance.STRAIGHT

    def distances_cm(self, origins: Ints, targets: Ints) -> Ints:
        return np.ceil(np.hypot(*self._offsets_cm(origins, targets))).astype(np.int64)
