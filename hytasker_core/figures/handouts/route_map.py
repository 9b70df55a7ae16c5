"""The map on a worker's hand-out as SVG, which prints sharply and needs no network.

It shows their stops, the lines between them (legs), and the scenery: land, water and streets. Lengths with no unit in
their name are in the SVG's units, with y pointing down. Arrays of positions have one row per position.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import shapely

from hytasker_core.base.arrays import Floats
from hytasker_core.figures.maps.scale_bar import scale_bar_length
from hytasker_core.figures.maps.spacing import nudges
from hytasker_core.figures.maps.svg import escape_html
from hytasker_core.figures.palette import BLUE, GREEN, PRINT_INK, SCENERY_PAINT, VERMILION
from hytasker_core.geo.plane import Plane
from hytasker_core.geo.scenery import Layer, Scenery
from hytasker_core.reports.handouts.content import Stop

_WIDTH = 520
_MIN_HEIGHT = 300
_MAX_HEIGHT = 440
_MARGIN = 34
_MIN_WIDTH_METRES = 400
_BADGE_HEIGHT = 21
_ARROW_LENGTH = 4.5
_BETWEEN_ARROWS = 55
_STREET_COLOURS = {Layer.PATHS: "#CFCFCB", Layer.LANES: "#C3C5C9", Layer.ROADS: "#B0B3B9", Layer.MAIN_ROADS: "#A0A4AC"}
"""Darker than on other maps, since workers find their way by these, and on paper."""


@dataclass(frozen=True)
class _Frame:
    """The piece of ground that the map shows, and its scale."""

    plane: Plane
    """A flat projection in metres, around the map's centre."""
    metres_per_unit: float
    height: int

    @classmethod
    def around(cls, lat_lon: Floats) -> Self:
        """Fit a frame around these positions."""
        centre_lat, centre_lon = ((lat_lon.min(axis=0) + lat_lon.max(axis=0)) / 2).tolist()
        plane = Plane(centre_lat, centre_lon)
        width_metres, height_metres = np.maximum(np.ptp(plane.flat(lat_lon), axis=0), _MIN_WIDTH_METRES / 2)
        metres_per_unit = max(
            width_metres / (_WIDTH - 2 * _MARGIN),
            height_metres / (_MAX_HEIGHT - 2 * _MARGIN),
            _MIN_WIDTH_METRES / _WIDTH,
        )
        height = max(round(height_metres / metres_per_unit) + 2 * _MARGIN, _MIN_HEIGHT)
        return cls(plane, float(metres_per_unit), height)

    def project(self, lat_lon: Floats) -> Floats:
        """Turn latitudes and longitudes into the SVG's x and y."""
        return self.plane.flat(lat_lon) * (1, -1) / self.metres_per_unit + (_WIDTH / 2, self.height / 2)


class _Badge(NamedTuple):
    """The rounded label of a stop."""

    text: str
    fill: str
    text_colour: str
    half_width: float
    """In multiples of `_BADGE_HEIGHT`, including a margin."""


def route_map(stops: Sequence[Stop], legs: Sequence[Floats], scenery: Scenery | None, *, is_route: bool) -> str:
    """Draw the map. Unless `is_route`, the legs are the way that the worker takes anyway, and get no arrows."""
    stop_positions = np.array([stop.spot for stop in stops])
    frame = _Frame.around(np.vstack([stop_positions, *legs]))
    elements = [f'<rect width="100%" height="100%" fill="{SCENERY_PAINT[Layer.LAND].light}"/>']
    credit = "No street file was given"
    if scenery:
        elements.extend(_scenery_paths(scenery, frame))
        credit = scenery.credit
    if legs:
        elements.extend(_way_paths(frame.project(np.vstack(legs)), is_route=is_route))
    elements.extend(_stop_elements(stops, frame.project(stop_positions), frame.height))
    elements.append(_scale_bar_and_north(frame))
    elements.append(
        f'<text x="{_WIDTH - 5}" y="{frame.height - 5}" class="small" text-anchor="end">{escape_html(credit)}</text>'
    )
    content = "".join(elements)
    return f'<svg class="map" role="img" aria-label="Map" viewBox="0 0 {_WIDTH} {frame.height}">{content}</svg>'


def _scenery_paths(scenery: Scenery, frame: _Frame) -> Iterator[str]:
    """Draw each layer that is legible at this scale, leaving out what lies well outside the frame."""
    bounds = (-10, -10, _WIDTH + 10, frame.height + 10)
    for layer, paint in SCENERY_PAINT.items():
        lines = scenery.layers.get(layer)
        if not lines or frame.metres_per_unit > paint.max_metres_per_pixel:
            continue
        shapes = shapely.linestrings(frame.project(lines.points), indices=lines.line_of_point)
        shapes = shapes[shapely.intersects(shapely.box(*bounds), shapely.envelope(shapes))]
        colour = _STREET_COLOURS.get(layer, paint.light)
        if layer.is_area:  # An outline must stay whole to be filled.
            attributes = f'style="fill:{colour}"'
        else:
            shapes = shapely.get_parts(shapely.clip_by_rect(shapes, *bounds))
            attributes = f'stroke="{colour}" stroke-width="{paint.width_pixels(frame.metres_per_unit):.1f}"'
        simplified = shapely.simplify(shapes, 0.25, preserve_topology=False)
        yield _path([shapely.get_coordinates(shape) for shape in simplified], attributes)


def _way_paths(way: Floats, *, is_route: bool) -> Iterator[str]:
    """Draw the way as a coloured line with a white edge."""
    yield _path([way], 'stroke="#fff" stroke-width="5.5"')
    if is_route:
        yield _path([way], f'stroke="{VERMILION}" stroke-width="2.8"')
        yield _path(list(_arrowheads(way)), f'stroke="{VERMILION}" stroke-width="2"')
    else:
        yield _path([way], f'stroke="{BLUE}" stroke-width="2.8"')


def _path(lines: Sequence[Floats], attributes: str) -> str:
    """Write several lines as one SVG path."""
    commands = []
    for line in lines:
        if len(line) > 1:
            commands.append("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in line.tolist()))
    return f'<path d="{"".join(commands)}" {attributes}/>'


def _arrowheads(way: Floats) -> Iterator[Floats]:
    """Give the three corners of each arrowhead along a way."""
    distances = np.append(0, np.hypot(*np.diff(way, axis=0).T).cumsum())
    for tip_distance in np.arange(_BETWEEN_ARROWS / 2, distances[-1], _BETWEEN_ARROWS):
        arrow_ends = [tip_distance - _ARROW_LENGTH, tip_distance]
        back, tip = np.column_stack([np.interp(arrow_ends, distances, coordinate) for coordinate in way.T])
        sideways = (tip - back)[::-1] * (0.9, -0.9)  # The direction of travel, turned by a right angle.
        yield np.array([back + sideways, tip, back - sideways])


def _stop_elements(stops: Sequence[Stop], positions: Floats, map_height: int) -> Iterator[str]:
    """Draw a dot at each stop, and a line to its badge, which is placed as near as it fits."""
    badges = _badges(stops)
    dots = positions[list(badges)]
    # Nudging works in badge heights.
    centres = dots / _BADGE_HEIGHT
    half_sizes = np.array([(badge.half_width, 0.55) for badge in badges.values()])
    boxes = np.hstack([centres - half_sizes, centres + half_sizes])
    frame = np.array([0, 0, _WIDTH, map_height]) / _BADGE_HEIGHT
    badge_positions = _BADGE_HEIGHT * (centres + nudges(boxes, obstacles=np.empty((0, 4)), frame=frame))
    for (x, y), (badge_x, badge_y) in zip(dots, badge_positions, strict=True):
        yield f'<path d="M{x:.1f},{y:.1f} {badge_x:.1f},{badge_y:.1f}" stroke="{PRINT_INK}"/>'
        yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="2.2"/>'
    for badge, (x, y) in zip(badges.values(), badge_positions, strict=True):
        width = (2 * badge.half_width - 0.1) * _BADGE_HEIGHT
        yield (
            f'<rect x="{x - width / 2:.1f}" y="{y - _BADGE_HEIGHT / 2:.1f}" width="{width:.1f}" '
            f'height="{_BADGE_HEIGHT}" rx="{_BADGE_HEIGHT / 2}" fill="{badge.fill}" stroke="{PRINT_INK}" '
            'stroke-width="1.3"/>'
            f'<text x="{x:.1f}" y="{y + 4.5:.1f}" class="number" fill="{badge.text_colour}">{badge.text}</text>'
        )


def _badges(stops: Sequence[Stop]) -> dict[int, _Badge]:
    """Give the badges, keyed by index in `stops`. The end of a round trip has none."""
    badges = {}
    for index, stop in enumerate(stops):
        if stop.task:
            badges[index] = _Badge(str(stop.number), fill="#fff", text_colour=PRINT_INK, half_width=0.55)
        elif index == 0:
            badges[index] = _Badge("Start", fill=GREEN, text_colour="#fff", half_width=1.05)
        elif stop.spot != stops[0].spot:
            badges[index] = _Badge("End", fill=GREEN, text_colour="#fff", half_width=1.05)
    return badges


def _scale_bar_and_north(frame: _Frame) -> str:
    metres = scale_bar_length(frame.metres_per_unit * _WIDTH / 5)
    if metres >= 1000:
        label = f"{metres / 1000:g} km"
    else:
        label = f"{metres:g} m"
    top = frame.height - 12
    return (
        f'<path d="M8,{top}v4h{metres / frame.metres_per_unit:.1f}v-4" stroke="{PRINT_INK}" stroke-width="1.3"/>'
        f'<text x="13" y="{top}" class="small">{label}</text><text x="8" y="16" class="small">↑ North</text>'
    )
