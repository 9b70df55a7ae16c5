"""What a map shows, apart from how it is drawn. The web map and the print figure both draw a `Scene`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.city.places import Places
from hytasker_core.city.scenery import Scenery
from hytasker_core.figures.palette import Symbol

_LEAST_SPAN_DEGREES = 0.005
_MOST_TOOLTIP_LINES = 12


@dataclass(frozen=True)
class Mark:
    """Symbols side by side at a place, each with its count."""

    place: int
    symbols: tuple[tuple[Symbol, int], ...]
    tooltip: tuple[str, ...] = ()
    """Plain text. The first line is the heading."""
    scale: float = 1.0
    lift: float = 0.0
    """How far above the place it stands, in symbol heights."""


@dataclass(frozen=True, eq=False)
class Line:
    points: Floats
    """Rows of latitude and longitude, in the direction of travel."""
    symbol: Symbol
    tooltip: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Scene:
    """Marks are drawn in order, the last on top. Places without a mark show as small dots."""

    places: Places
    marks: tuple[Mark, ...] = ()
    lines: tuple[Line, ...] = ()
    legend: tuple[Symbol, ...] = ()
    title: str = ""
    subtitle: str = ""
    spaced_by: Ints | None = None
    """Symbols are sized to fit between these places; by default, between all."""
    dot_size: float = 1.0
    scenery: Scenery | None = None
    has_made_up_people: bool = False

    @property
    def label(self) -> str:
        """What is made up. It stands on the map itself, so that no screenshot or bare figure lacks it."""
        is_made_up = {"town": self.scenery and self.scenery.is_made_up, "people": self.has_made_up_people}
        things = " and ".join(thing for thing, holds in is_made_up.items() if holds)
        return things and f"Made-up {things}"

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """South, west, north and east around all places, the same for every scene of a city."""
        lat, lon = self.places.lat, self.places.lon
        pad_lat, pad_lon = (max(_LEAST_SPAN_DEGREES - float(np.ptp(axis)), 0) / 2 for axis in (lat, lon))
        return lat.min() - pad_lat, lon.min() - pad_lon, lat.max() + pad_lat, lon.max() + pad_lon

    @property
    def spacing_degrees(self) -> float:
        """The usual gap between neighbouring marks, in degrees of latitude."""
        spots = np.column_stack([self.places.lat, self.places.lon * self.places.lon_scale])
        spots = np.unique(spots if self.spaced_by is None else spots[self.spaced_by], axis=0)
        return float(np.median(KDTree(spots).query(spots, k=2)[0][:, 1])) if len(spots) > 1 else 1.0

    @property
    def bare_places(self) -> Ints:
        marked = [mark.place for mark in self.marks if not mark.lift and not mark.symbols[0][0].hollow]
        return np.setdiff1d(np.arange(len(self.places)), marked)


def tooltip(heading: str, lines: Sequence[str]) -> tuple[str, ...]:
    rest = len(lines) - _MOST_TOOLTIP_LINES
    return (heading, *lines[:_MOST_TOOLTIP_LINES], *([f"and {rest:,} more"] if rest > 0 else []))


def joint_legend(scenes: Iterable[Scene]) -> tuple[Symbol, ...]:
    return tuple(dict.fromkeys(symbol for scene in scenes for symbol in scene.legend))
