"""What a map shows, apart from how it is drawn. The web map and the print figure both draw a `Scene`."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.figures.palette import SHAPES, Symbol
from hytasker_core.geo.places import Places
from hytasker_core.geo.scenery import Scenery

_LEAST_SPAN_DEGREES = 0.005
_MOST_TOOLTIP_LINES = 12
_MOST_DOTS_KEPT_CLEAR = 300
_COUNTED_SCALE, _GAP = 1.15, 0.04
_DOT_RADIUS = 0.15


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


class Glyph(NamedTuple):
    """One symbol of a mark, before it is nudged. Lengths are in symbol widths, east and north of its place."""

    mark: int
    symbol: Symbol
    amount: int
    scale: float
    centre: tuple[float, float]
    box: tuple[float, float, float, float]
    """Left, bottom, right and top of all its ink."""


@dataclass(frozen=True, eq=False)
class Line:
    points: Floats
    """Rows of latitude and longitude, in the direction of travel."""
    symbol: Symbol
    tooltip: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Patch:
    """A tinted area."""

    rings: tuple[Floats, ...]
    """Each has rows of latitude and longitude. Outlines run against the clock, and holes with it."""
    colour: str
    opacity: float


@dataclass(frozen=True, eq=False)
class Scene:
    """Where marks crowd, the last keep their places. Places without a mark show as small dots."""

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
    patches: tuple[Patch, ...] = ()
    """They lie under all else, the first lowest."""
    symbol_size: float = 1.0
    towers: int | None = None
    """How many of the places are towers, if not all. Only those show as dots."""
    frame: Places | None = None
    """What the map opens on, if not its places."""

    @property
    def label(self) -> str:
        """What is made up. It stands on the map itself, so that no screenshot or bare figure lacks it."""
        is_made_up = {"town": self.scenery and self.scenery.is_made_up, "people": self.has_made_up_people}
        things = " and ".join(thing for thing, holds in is_made_up.items() if holds)
        return things and f"Made-up {things}"

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """South, west, north and east around all places, the same for every scene of a city."""
        lat, lon = (self.frame or self.places).lat, (self.frame or self.places).lon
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
        return np.setdiff1d(np.arange(len(self.places) if self.towers is None else self.towers), marked)

    @property
    def dot_radius(self) -> float:
        """In symbol widths."""
        return _DOT_RADIUS * self.dot_size

    @property
    def keeps_dots_clear(self) -> bool:
        """Thousands of dots are mere background."""
        return len(self.bare_places) <= _MOST_DOTS_KEPT_CLEAR

    @property
    def glyphs(self) -> list[Glyph]:
        """Those that keep their places come first."""
        return [glyph for at in reversed(range(len(self.marks))) for glyph in _side_by_side(at, self.marks[at])]


def _side_by_side(at: int, mark: Mark) -> Iterator[Glyph]:
    sizes = [mark.scale * (_COUNTED_SCALE if count > 1 and symbol.digits else 1) for symbol, count in mark.symbols]
    boxes = [[size * edge for edge in _ink(*pair)] for pair, size in zip(mark.symbols, sizes, strict=True)]
    x = sum(left - right for left, _, right, _ in boxes[:-1]) / 2
    for (symbol, count), size, (left, low, right, high) in zip(mark.symbols, sizes, boxes, strict=True):
        box = x + left, mark.lift + low, x + right, mark.lift + high
        yield Glyph(at, symbol, int(count), size, (x, mark.lift), box)
        x += right - left


@cache
def _ink(symbol: Symbol, count: int) -> tuple[float, float, float, float]:
    across, up = np.array(SHAPES[symbol.shape]).T * symbol.size / 2
    left, low, right, high = map(float, (across.min(), up.min(), across.max(), up.max()))
    if count > 1 and not symbol.digits:  # The count stands at its upper right.
        right, high = 0.5 + 0.45 * len(str(count)) ** 0.7, 0.75
    return left - _GAP, low - _GAP, right + _GAP, high + _GAP


def tooltip(heading: str, lines: Sequence[str]) -> tuple[str, ...]:
    rest = len(lines) - _MOST_TOOLTIP_LINES
    return (heading, *lines[:_MOST_TOOLTIP_LINES], *([f"and {rest:,} more"] if rest > 0 else []))


def joint_legend(scenes: Iterable[Scene]) -> tuple[Symbol, ...]:
    return tuple(dict.fromkeys(symbol for scene in scenes for symbol in scene.legend))
