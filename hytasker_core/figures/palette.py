"""The colours and shapes of every figure. Colours are Okabe and Ito's, which colour-blind readers tell apart."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, count

from hytasker_core.geo.scenery import Layer
from hytasker_core.methods.table import METHODS
from hytasker_core.model.outcome import Status

BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, PURPLE, GREY, SAND = "#56B4E9", "#CC79A7", "#8A8F98", "#A6761D"
INK = "currentColor"
"""Dark on a light page and light on a dark one."""
PRINT_INK = "#1F2328"

Outline = tuple[tuple[float, float], ...]


def _around(radii: list[float], corners: int, turn: float = 0) -> Outline:
    angles = (2 * math.pi * (corner / corners + turn) for corner in range(corners))
    return tuple(
        (round(radii[n % len(radii)] * math.sin(angle), 3), round(radii[n % len(radii)] * math.cos(angle), 3))
        for n, angle in enumerate(angles)
    )


_ARM = ((0, 0.3), (0.58, 0.88), (0.88, 0.58))
SHAPES: dict[str, Outline] = {
    "circle": _around([1], 32),
    "square": _around([1.25], 4, 1 / 8),
    "diamond": _around([1.2], 4),
    "triangle": _around([1.25], 3),
    "star": _around([1.25, 0.55], 10),
    "cross": tuple(
        point for turn in range(4) for point in ([(x, y), (y, -x), (-x, -y), (-y, x)][turn] for x, y in _ARM)
    ),
    "line": ((-1.1, 0.16), (1.1, 0.16), (1.1, -0.16), (-1.1, -0.16)),
}


@dataclass(frozen=True)
class Symbol:
    label: str
    shape: str
    colour: str
    hollow: bool = False
    size: float = 1.0
    digits: str | None = None
    """The colour of a count written inside. With None, the count stands beside the symbol."""
    opacity: float = 1.0


STATUS_SYMBOLS = {
    Status.OPPORTUNISTIC: Symbol("Done by a recruit, in passing, for a flat reward", "circle", BLUE, digits="#FFFFFF"),
    Status.PARTICIPATORY: Symbol("Done by a sent worker, paid by the km", "square", ORANGE, digits="#000000"),
    Status.UNDONE: Symbol("Not done", "cross", INK),
}
TOWER = Symbol("Tower with no task", "circle", GREY, size=0.3)
PEOPLE_TO_RECRUIT = Symbol("Where people to recruit are", "circle", SKY, size=1.25, opacity=0.4)
PEOPLE_TO_SEND = Symbol("Where most people to send are", "circle", ORANGE, size=1.25, opacity=0.4)
RECRUIT = Symbol("A recruit's usual tower", "star", GREEN, size=0.8)
HIRED_RECRUIT = Symbol("A recruit's base", "triangle", BLUE, size=0.5)
"""Among results, where it pairs with the start of a route."""
CHOSEN = Symbol("Chosen", "circle", VERMILION, hollow=True, size=1.4)
ROUTE = Symbol("Route", "line", VERMILION)
ROUTE_COLOURS = (VERMILION, "#7B4FB8", "#00838F", "#B5307A", SAND, "#5B7F1E", "#5D6BD8", "#6B6F76")
ROUTE_END = Symbol("Route's end", "star", VERMILION, size=0.9)
ROUTE_START = Symbol("A sent worker's start", "triangle", VERMILION, size=0.55)


@dataclass(frozen=True)
class Paint:
    """How a layer of scenery is drawn: in pale greys that leave colour to the campaign."""

    light: str
    dark: str
    metres: float = 0
    """A line's width on the ground."""
    least_pixels: float = 0
    until_metres_per_pixel: float = 1e9
    """Further out, it would be a blur."""

    def pixels(self, metres_per_pixel: float) -> float:
        return min(max(self.metres / metres_per_pixel, self.least_pixels), self.metres)


_LAND, _WATER = ("#F8F8F5", "#23252C"), ("#CCDDE8", "#17314A")
SCENERY_PAINT = {
    Layer.LAND: Paint(*_LAND),
    Layer.GREEN: Paint("#E0EBD9", "#232F29"),
    Layer.WATER: Paint(*_WATER),
    Layer.PIERS: Paint(*_LAND),
    Layer.STREAMS: Paint(*_WATER, 5, 0.8, 40),
    Layer.PATHS: Paint("#E2E2DF", "#2F3139", 2, 0.5, 9),
    Layer.RAILS: Paint("#D5D3D8", "#35363F", 2, 0.5, 40),
    Layer.LANES: Paint("#D5D6D8", "#383B44", 6, 0.6, 70),
    Layer.ROADS: Paint("#C4C6CA", "#444853", 9, 0.9, 300),
    Layer.MAIN_ROADS: Paint("#B7BAC0", "#545965", 12, 1.3),
}

_METHOD_COLOURS = (PURPLE, ORANGE, GREEN, BLUE, GREY, SAND, SKY, VERMILION)
DULL_TO_VIVID = ("#A9ADB5", "#A99BC0", "#A87FD0", "#A552DB", "#9A12E8")


def method_numbers(methods: Sequence[str]) -> dict[str, int]:
    """A built-in method keeps its colour and marker in every chart. A user's own takes one that the chart has free."""
    numbers = {method: number for number, method in enumerate(METHODS) if method in methods}
    spare = chain(reversed(range(len(METHODS))), count(len(METHODS)))
    free = (number for number in spare if number not in numbers.values())
    return numbers | {method: next(free) for method in methods if method not in METHODS}


def method_colour(number: int) -> str:
    return _METHOD_COLOURS[number % len(_METHOD_COLOURS)]


def graded_symbols(labels: Sequence[str], ramp: Sequence[str], sizes: tuple[float, float]) -> list[Symbol]:
    """Steps that change in size as well as colour, so that they read without colour too."""
    step = (sizes[1] - sizes[0]) / (len(labels) - 1)
    return [
        Symbol(label, "circle", colour, size=sizes[0] + number * step, digits=_readable_on(colour))
        for number, (label, colour) in enumerate(zip(labels, ramp, strict=True))
    ]


def _readable_on(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return "#000000" if 0.3 * red + 0.59 * green + 0.11 * blue > 140 else "#FFFFFF"
