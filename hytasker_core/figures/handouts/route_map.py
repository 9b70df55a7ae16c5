"""One worker's map as SVG, which prints sharply and needs no network."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from hytasker_core.base.arrays import Floats
from hytasker_core.figures.maps.spacing import nudges
from hytasker_core.figures.maps.svg import as_html
from hytasker_core.figures.palette import BLUE, GREEN, PRINT_INK, SCENERY_PAINT, VERMILION
from hytasker_core.geo.plane import Plane
from hytasker_core.geo.scenery import Layer, Scenery
from hytasker_core.reports.handouts.content import Stop

_WIDTH, _HEIGHTS, _MARGIN = 520, (300, 440), 34
_LEAST_METRES = 400
_MARK = 21
_ARROW, _BETWEEN_ARROWS = 4.5, 55
_DARKER = {Layer.PATHS: "#CFCFCB", Layer.LANES: "#C3C5C9", Layer.ROADS: "#B0B3B9", Layer.MAIN_ROADS: "#A0A4AC"}
"""Here streets are what one finds the way by, and on paper."""


@dataclass(frozen=True)
class _Frame:
    plane: Plane
    metres_per_unit: float
    height: int

    @classmethod
    def around(cls, points: Floats) -> "_Frame":
        plane = Plane(*((points.min(axis=0) + points.max(axis=0)) / 2).tolist())
        across, up = np.maximum(np.ptp(plane.flat(points), axis=0), _LEAST_METRES / 2)
        scale = max(across / (_WIDTH - 2 * _MARGIN), up / (_HEIGHTS[1] - 2 * _MARGIN), _LEAST_METRES / _WIDTH)
        return cls(plane, float(scale), max(round(up / scale) + 2 * _MARGIN, _HEIGHTS[0]))

    def at(self, points: Floats) -> Floats:
        return self.plane.flat(points) * (1, -1) / self.metres_per_unit + (_WIDTH / 2, self.height / 2)


def route_map(stops: Sequence[Stop], legs: Sequence[Floats], scenery: Scenery | None, *, is_route: bool) -> str:
    spots = np.array([stop.spot for stop in stops])
    frame, colour = _Frame.around(np.vstack([spots, *legs])), VERMILION if is_route else BLUE
    parts = [f'<rect width="100%" height="100%" fill="{SCENERY_PAINT[Layer.LAND].light}"/>']
    parts += _ground(scenery, frame) if scenery else ()
    if legs:
        way = frame.at(np.vstack(legs))
        parts += [
            _path([way], f'stroke="{ink}" stroke-width="{width}"') for ink, width in (("#fff", 5.5), (colour, 2.8))
        ]
        parts += [_path(list(_arrows(way)), f'stroke="{colour}" stroke-width="2"')] * is_route
    parts += [*_marks(stops, frame.at(spots), frame.height), _scale_bar(frame)]
    credit = as_html(scenery.credit if scenery else "No street file was given")
    parts.append(f'<text x="{_WIDTH - 5}" y="{frame.height - 5}" class="small" text-anchor="end">{credit}</text>')
    return f'<svg class="map" role="img" aria-label="Map" viewBox="0 0 {_WIDTH} {frame.height}">{"".join(parts)}</svg>'


def _ground(scenery: Scenery, frame: _Frame) -> Iterator[str]:
    box = -10, -10, _WIDTH + 10, frame.height + 10
    for layer, paint in SCENERY_PAINT.items():
        if not (lines := scenery.layers.get(layer)) or frame.metres_per_unit > paint.until_metres_per_pixel:
            continue
        shapes = shapely.linestrings(frame.at(lines.points), indices=lines.line_of_point)
        shapes = shapes[shapely.intersects(shapely.box(*box), shapely.envelope(shapes))]
        seen = shapes if layer.is_area else shapely.get_parts(shapely.clip_by_rect(shapes, *box))
        drawn = [shapely.get_coordinates(line) for line in shapely.simplify(seen, 0.25, preserve_topology=False)]
        ink, width = _DARKER.get(layer, paint.light), paint.pixels(frame.metres_per_unit)
        yield _path(drawn, f'style="fill:{ink}"' if layer.is_area else f'stroke="{ink}" stroke-width="{width:.1f}"')


def _path(lines: Sequence[Floats], paint: str) -> str:
    steps = ("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line.tolist()) for line in lines if len(line) > 1)
    return f'<path d="{"".join(steps)}" {paint}/>'


def _arrows(way: Floats) -> Iterator[Floats]:
    along = np.append(0, np.hypot(*np.diff(way, axis=0).T).cumsum())
    for middle in np.arange(_BETWEEN_ARROWS / 2, along[-1], _BETWEEN_ARROWS):
        back, tip = np.column_stack([np.interp([middle - _ARROW, middle], along, axis) for axis in way.T])
        across = (tip - back)[::-1] * (0.9, -0.9)
        yield np.array([back + across, tip, back - across])


def _marks(stops: Sequence[Stop], spots: Floats, height: int) -> Iterator[str]:
    """A dot at each stop, and its number as near to it as there is room."""
    shown = [at for at, stop in enumerate(stops) if stop.task or not at or stop.spot != stops[0].spot]
    halves = np.array([(0.55 if stops[at].task else 1.05, 0.55) for at in shown])
    centres = spots[shown] / _MARK
    boxes, room = np.hstack([centres - halves, centres + halves]), np.array([0, 0, _WIDTH, height]) / _MARK
    moved = _MARK * (centres + nudges(boxes, np.empty((0, 4)), room))
    for (x, y), (left, top) in zip(spots[shown], moved, strict=True):
        yield f'<path d="M{x:.1f},{y:.1f} {left:.1f},{top:.1f}" stroke="{PRINT_INK}"/>'
        yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.2"/>'
    for at, (x, y), (half, _) in zip(shown, moved, halves, strict=True):
        stop, width = stops[at], (2 * half - 0.1) * _MARK
        label, fill, ink = (stop.number, "#fff", PRINT_INK) if stop.task else ("End" if at else "Start", GREEN, "#fff")
        yield (
            f'<rect x="{x - width / 2:.1f}" y="{y - _MARK / 2:.1f}" width="{width:.1f}" height="{_MARK}" '
            f'rx="{_MARK / 2}" fill="{fill}" stroke="{PRINT_INK}" stroke-width="1.3"/>'
            f'<text x="{x:.1f}" y="{y + 4.5:.1f}" class="number" fill="{ink}">{label}</text>'
        )


def _scale_bar(frame: _Frame) -> str:
    most = frame.metres_per_unit * _WIDTH / 5
    power = 10 ** math.floor(math.log10(most))
    metres = max(step * power for step in (1, 2, 5) if step * power <= most)
    label, low = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m", frame.height - 8
    return (
        f'<path d="M8,{low - 4}v4h{metres / frame.metres_per_unit:.1f}v-4" stroke="{PRINT_INK}" stroke-width="1.3"/>'
        f'<text x="13" y="{low - 4}" class="small">{label}</text><text x="8" y="16" class="small">↑ North</text>'
    )
