"""An extract as the layers of a map."""

from collections.abc import Callable

import numpy as np
import shapely

from hytasker_core.geo.osm import map_layers
from hytasker_core.geo.osm.areas import areas_of, land_areas
from hytasker_core.geo.osm.extract import Box, Extract, Tags
from hytasker_core.geo.osm.shores import Shores
from hytasker_core.geo.plane import Plane, Shape, Shapes
from hytasker_core.geo.scenery import Layer, Scenery

_MOST_POINTS = 150_000
"""Past this, the finest layers go, so that files stay small enough to mail."""
_DISPENSABLE = (Layer.PATHS, Layer.STREAMS, Layer.RAILS, Layer.LANES, Layer.GREEN)
_FINEST_METRES = 1.0
_STEPS_ACROSS = 15_000
"""A larger frame is drawn more coarsely."""
_BORDER_METRES = 300
_OPEN_WATER = 0.85


def frame_and_water(extract: Extract, box: Box, plane: Plane) -> tuple[Shape, Shape]:
    """What the file covers of the box, and the water in that."""
    shapes = plane.shapes(extract.lines)
    streets_on_land, coast, streets = (
        shapes[np.array(extract.by_tags(test), dtype=bool)]
        for test in (map_layers.stands_on_land, map_layers.is_coast, _is_street)
    )
    lakes = [shapes[outlines] for outlines in _outlines_of(extract, Layer.WATER)]

    def water_in(frame: Shape) -> Shape:
        return Shores(frame, streets_on_land).water(coast, lakes)

    if stated := extract.stated_box and box.shared_with(extract.stated_box):
        frame = plane.rectangle(stated.corners)
    else:
        frame = _covered(streets, coast, plane.rectangle(box.corners), water_in)
    water = water_in(frame)
    shapely.prepare(water)
    return frame, water


def scenery_and_water(extract: Extract, box: Box, plane: Plane) -> tuple[Scenery, Shape]:
    shapes, (frame, water) = plane.shapes(extract.lines), frame_and_water(extract, box, plane)
    layers = np.array(extract.by_tags(lambda tags: map_layers.layer_of(tags) or ""))
    parts = {layer: [] if layer.is_area else list(shapes[layers == layer]) for layer in Layer}
    parts |= {Layer.LAND: [frame], Layer.WATER: [water]}
    parks, piers = (_outlines_of(extract, layer) for layer in (Layer.GREEN, Layer.PIERS))
    piers = [lines for lines in piers if _is_closed(shapes[lines])]  # An open pier is a mere walkway.
    parts |= {Layer.GREEN: list(land_areas(shapes, parks)), Layer.PIERS: list(land_areas(shapes, piers))}
    metres, wanted = max(_FINEST_METRES, frame.length / 4 / _STEPS_ACROSS), plane.rectangle(box.corners)
    drawn = {layer: plane.lines(_outlines(layer, some, wanted, metres)).rounded() for layer, some in parts.items()}
    for layer in _DISPENSABLE:
        if sum(len(lines.points) for lines in drawn.values()) > _MOST_POINTS:
            drawn.pop(layer, None)
    return Scenery({layer: drawn[layer] for layer in Layer if len(drawn.get(layer, ()))}, extract.is_made_up), water


def _outlines_of(extract: Extract, layer: Layer) -> list[list[int]]:
    return [lines for _, lines in areas_of(extract, lambda tags: map_layers.layer_of(tags) is layer)]


def _is_closed(lines: Shapes) -> bool:
    return shapely.boundary(shapely.multilinestrings(lines)).is_empty or lines[0].coords[0] == lines[-1].coords[-1]


def _is_street(tags: Tags) -> bool:
    return "highway" in tags


def _covered(streets: Shapes, coast: Shapes, wanted: Shape, water_in: Callable[[Shape], Shape]) -> Shape:
    """What a file covers that does not say so. Beyond it, shores are missing and land would be flooded.

    Ways stick out of an extract, but each of them touches it. So it holds the least box that touches them all. That
    is widened only towards open water, where there are no ways to tell by.
    """
    bounds = shapely.bounds(np.append(streets, coast))
    corners = np.sort([bounds[:, 2:].min(axis=0), bounds[:, :2].max(axis=0)], axis=0)
    corners += np.outer((-1, 1), np.maximum(_BORDER_METRES - np.diff(corners, axis=0)[0], 0))
    inner = corners.ravel()
    outer = inner + _BORDER_METRES * np.array([-1, -1, 1, 1])
    water = water_in(shapely.box(*outer))
    for side in range(4):
        strip = corners.flatten()
        strip[side], strip[side ^ 2] = outer[side], corners.flat[side]
        if water.intersection(shapely.box(*strip)).area < _OPEN_WATER * shapely.box(*strip).area:
            outer[side] = inner[side]
    frame = wanted.intersection(shapely.box(*outer))
    return frame if frame.area else wanted


def _outlines(layer: Layer, parts: list[Shape], frame: Shape, metres: float) -> Shapes:
    shapes = np.array(parts, dtype=object)
    if not layer.is_area:
        shapes = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapes))) if parts else shapes
    inside = shapely.get_parts(shapely.intersection(shapes, frame))
    inside = inside[shapely.get_dimensions(inside) == 1 + layer.is_area]
    if not layer.is_area:
        return shapely.simplify(inside[~shapely.is_empty(inside)], metres, preserve_topology=False)
    large = inside[shapely.area(inside) > (12 * metres) ** 2]
    return shapely.get_rings(shapely.orient_polygons(shapely.simplify(large, metres)))
