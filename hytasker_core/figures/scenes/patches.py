"""Tinted areas under a map's marks: where people are, or each tower's area by who did its tasks."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from contourpy import FillType, contour_generator

from hytasker_core.base.arrays import Floats
from hytasker_core.experiments.crowds import NEAR, Crowd, reach_degrees
from hytasker_core.figures import palette
from hytasker_core.figures.scenes.scene import Patch
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.outcome import Status, TaskResult

_STEPS = (1, 2.5, 6)
"""The densities at which the tint deepens, as multiples of that at which it begins."""
_BLUE_OPACITIES = (0.15, 0.06, 0.06)
_ORANGE_OPACITIES = (0.27, 0.1, 0.1)
_GRID_STEPS_PER_REACH = 3
_MOST_GRID_STEPS = 300
_MARGIN_REACHES = 5
_AREA_PAINT = {
    Status.OPPORTUNISTIC: (palette.BLUE, 0.55),
    Status.PARTICIPATORY: (palette.ORANGE, 0.6),
    Status.UNDONE: (palette.GREY, 0.3),
}
# As multiples of the usual distance between neighbouring towers.
_AREA_RADIUS = 1.8
_AREA_GAP = 0.03


def shading(to_recruit: Crowd | None, to_send: Crowd | None) -> tuple[Patch, ...]:
    """Orange where most people to send are, and blue wherever else there is anybody to recruit.

    The two kinds live in the same places, so tints that overlapped would be brown everywhere.
    """
    orange = _contours(to_send, to_send.usual_density) if to_send else []
    blue = _contours(to_recruit, NEAR) if to_recruit else []
    if orange:
        blue = [shape.difference(orange[0]) for shape in blue]
    tints = (
        (blue, palette.PEOPLE_TO_RECRUIT.colour, _BLUE_OPACITIES),
        (orange, palette.PEOPLE_TO_SEND.colour, _ORANGE_OPACITIES),
    )
    return tuple(
        _patch(shape, colour, opacity)
        for shapes, colour, opacities in tints
        for shape, opacity in zip(shapes, opacities, strict=False)
        if not shape.is_empty
    )


def _contours(crowd: Crowd, least_density: float) -> list[shapely.Geometry]:
    """For each step, where the crowd is at least that dense."""
    reach = reach_degrees(crowd.places)
    lat = _grid_axis(crowd.places.lat, reach)
    lon = _grid_axis(crowd.places.lon, reach / crowd.places.lon_scale)
    generator = contour_generator(lon, lat, crowd.density_on(lat, lon), fill_type=FillType.OuterOffset)
    shapes = []
    for step in _STEPS:
        polygons = []
        for points, offsets in zip(*generator.filled(step * least_density, np.inf), strict=True):
            outline, *holes = np.split(np.asarray(points), np.asarray(offsets)[1:-1])
            polygons.append(shapely.Polygon(outline, holes))
        shapes.append(shapely.MultiPolygon(polygons).buffer(0).simplify(reach / 50))
    return shapes


def _grid_axis(degrees: Floats, reach: float) -> Floats:
    low = degrees.min() - _MARGIN_REACHES * reach
    high = degrees.max() + _MARGIN_REACHES * reach
    return np.linspace(low, high, min(int((high - low) / reach * _GRID_STEPS_PER_REACH), _MOST_GRID_STEPS))


def task_areas(campaign: Campaign, results: Sequence[TaskResult]) -> tuple[Patch, ...]:
    """The ground that is nearest to each place with tasks, cut into upright strips by who did how many of them."""
    places = campaign.places
    scale = np.array([places.lon_scale, 1])
    spots, spot_of_place = np.unique(np.column_stack([places.lon, places.lat]) * scale, axis=0, return_inverse=True)
    cells = _cells(spots, reach_degrees(places))
    statuses: dict[int, Counter[Status]] = defaultdict(Counter)
    for place, result in zip(campaign.tasks.place, results, strict=True):
        statuses[spot_of_place[place]][result.status] += 1

    strips = defaultdict(list)
    for spot, counts in statuses.items():
        west, south, east, north = cells[spot].bounds
        width_per_task = (east - west) / counts.total()
        for status in Status:
            if counts[status]:
                edge = west + counts[status] * width_per_task
                strips[status].append(cells[spot].intersection(shapely.box(west, south, edge, north)))
                west = edge
    return tuple(
        _patch(shapely.transform(shapely.GeometryCollection(shapes), lambda flat: flat / scale), *_AREA_PAINT[status])
        for status, shapes in strips.items()
    )


def _cells(spots: Floats, least_radius: float) -> list[shapely.Geometry]:
    """Each spot's Voronoi cell. Those at the town's edge would be endless, so all are cut to a circle.

    Its `least_radius` keeps the cells in sight where several antennas share each mast.
    """
    points = shapely.points(spots)
    if len(spots) == 1:
        return [points[0].buffer(least_radius)]
    _, distances = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
    usual = float(np.median(distances))
    circles = shapely.buffer(points, max(_AREA_RADIUS * usual, least_radius), quad_segs=5)
    whole = shapely.GeometryCollection(list(circles))
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points), extend_to=whole, ordered=True))
    cut = shapely.intersection(cells, circles)
    parted = shapely.buffer(cut, -_AREA_GAP * usual)
    return list(np.where(shapely.is_empty(parted), cut, parted))


def _patch(shape: shapely.Geometry, colour: str, opacity: float) -> Patch:
    """`shape` is in longitude and latitude."""
    parts = shapely.get_parts(shapely.get_parts(shapely.orient_polygons(shape)))
    return Patch(tuple(np.array(ring.coords)[:, ::-1] for ring in shapely.get_rings(parts)), colour, opacity)
