"""Tinted areas under a map's symbols: the density of people, or who did the tasks at each place.

A crowd is a smooth density of people. Its reach is how far one person's presence is spread, in degrees of latitude.
Shapely's shapes are in longitude and latitude, unless a function says otherwise.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from contourpy import FillType, contour_generator

from hytasker_core.base.arrays import Floats
from hytasker_core.experiments.crowds import NEAR_DENSITY, Crowd, reach_degrees
from hytasker_core.figures import palette
from hytasker_core.figures.scenes.scene import Patch
from hytasker_core.figures.scenes.timeline import Timeline
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.outcome import Status, TaskResult

_DENSITY_LEVELS = (1, 2.5, 6)
"""The densities at which another layer of tint is added, as multiples of the lowest shaded density."""
_RECRUIT_OPACITIES = (0.15, 0.06, 0.06)
_SEND_OPACITIES = (0.27, 0.1, 0.1)
_GRID_STEPS_PER_REACH = 3
_MAX_GRID_STEPS = 300
_MARGIN_IN_REACHES = 5
_AREA_TINTS = {
    Status.OPPORTUNISTIC: (palette.BLUE, 0.55),
    Status.PARTICIPATORY: (palette.ORANGE, 0.6),
    Status.UNDONE: (palette.GREY, 0.3),
}
"""The colour and opacity for tasks done by recruits, by sent workers, and by nobody."""
# As multiples of the median distance between neighbouring places.
_AREA_RADIUS = 1.8
_AREA_GAP = 0.03


def shading(to_recruit: Crowd | None, to_send: Crowd | None) -> tuple[Patch, ...]:
    """Shade orange where most people to send are, and blue wherever else there is anybody to recruit.

    The two kinds live in the same places, so tints that overlapped would be brown everywhere.
    """
    recruit_shapes = []
    send_shapes = []
    if to_recruit:
        recruit_shapes = _contours(to_recruit, NEAR_DENSITY)
    if to_send:
        send_shapes = _contours(to_send, to_send.usual_density)
        recruit_shapes = [shape.difference(send_shapes[0]) for shape in recruit_shapes]
    return (
        *_layers_of_tint(recruit_shapes, palette.PEOPLE_TO_RECRUIT.colour, _RECRUIT_OPACITIES),
        *_layers_of_tint(send_shapes, palette.PEOPLE_TO_SEND.colour, _SEND_OPACITIES),
    )


def _layers_of_tint(shapes: Sequence[shapely.Geometry], colour: str, opacities: Sequence[float]) -> list[Patch]:
    return [
        _patch(shape, colour, opacity) for shape, opacity in zip(shapes, opacities, strict=False) if not shape.is_empty
    ]


def _contours(crowd: Crowd, least_density: float) -> list[shapely.Geometry]:
    """For each of the density levels, give the ground on which the crowd is at least that dense."""
    reach = reach_degrees(crowd.places)
    lat = _grid_axis(crowd.places.lat, reach)
    lon = _grid_axis(crowd.places.lon, reach / crowd.places.lon_scale)
    generator = contour_generator(lon, lat, crowd.density_on(lat, lon), fill_type=FillType.OuterOffset)
    shapes = []
    for level in _DENSITY_LEVELS:
        polygons = []
        for points, ring_offsets in zip(*generator.filled(level * least_density, np.inf), strict=True):
            outline, *holes = np.split(np.asarray(points), np.asarray(ring_offsets)[1:-1])
            polygons.append(shapely.Polygon(outline, holes))
        valid_shape = shapely.MultiPolygon(polygons).buffer(0)
        shapes.append(valid_shape.simplify(reach / 50))
    return shapes


def _grid_axis(degrees: Floats, reach: float) -> Floats:
    """Give the latitudes or longitudes at which the density is sampled, covering `degrees` plus a margin."""
    low = degrees.min() - _MARGIN_IN_REACHES * reach
    high = degrees.max() + _MARGIN_IN_REACHES * reach
    return np.linspace(low, high, min(int((high - low) / reach * _GRID_STEPS_PER_REACH), _MAX_GRID_STEPS))


def task_areas(
    campaign: Campaign, results: Sequence[TaskResult], timeline: Timeline | None = None
) -> tuple[Patch, ...]:
    """Tint the Voronoi cell of each place with tasks, in one strip per status, as wide as its share of the tasks.

    With a `timeline`, each strip appears when the first of its tasks is done.
    """
    places = campaign.places
    # Cells are made on a plane whose two axes have the same scale. Places that coincide share a point.
    to_plane = np.array([places.lon_scale, 1])
    place_points = np.column_stack([places.lon, places.lat]) * to_plane
    points, point_of_place = np.unique(place_points, axis=0, return_inverse=True)
    cells = _voronoi_cells(points, reach_degrees(places))
    status_counts: dict[int, Counter[Status]] = defaultdict(Counter)
    tick_seconds = defaultdict(list)
    for task, (place, result) in enumerate(zip(campaign.tasks.place, results, strict=True)):
        status_counts[point_of_place[place]][result.status] += 1
        if timeline and task in timeline.task_seconds:
            tick_seconds[point_of_place[place], result.status].append(timeline.task_seconds[task])

    strips_by_status = defaultdict(list)
    ring_seconds = defaultdict(list)
    for point, counts in status_counts.items():
        west, south, east, north = cells[point].bounds
        width_per_task = (east - west) / counts.total()
        for status in Status:
            if counts[status]:
                strip_east = west + counts[status] * width_per_task
                strip = cells[point].intersection(shapely.box(west, south, strip_east, north))
                strips_by_status[status].append(strip)
                if seconds := tick_seconds[point, status]:
                    ring_seconds[status].append(min(seconds))  # A strip is convex, so it has one ring.
                west = strip_east

    patches = []
    for status, strips in strips_by_status.items():
        shape = shapely.transform(shapely.GeometryCollection(strips), lambda coordinates: coordinates / to_plane)
        colour, opacity = _AREA_TINTS[status]
        patches.append(replace(_patch(shape, colour, opacity), ring_seconds=tuple(ring_seconds[status])))
    return tuple(patches)


def _voronoi_cells(coordinates: Floats, least_radius: float) -> list[shapely.Geometry]:
    """Give the cell of each point on a plane, with a thin gap around it.

    Cells at the town's edge would be unbounded, so all are clipped to a circle. Its radius is at least `least_radius`,
    which keeps cells visible where points lie very close, such as several antennas on each mast.
    """
    points = shapely.points(coordinates)
    if len(points) == 1:
        return [points[0].buffer(least_radius)]
    _, distances = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
    spacing = float(np.median(distances))
    circles = shapely.buffer(points, max(_AREA_RADIUS * spacing, least_radius), quad_segs=5)
    extent = shapely.GeometryCollection(list(circles))
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points), extend_to=extent, ordered=True))
    cut_cells = shapely.intersection(cells, circles)
    shrunk_cells = shapely.buffer(cut_cells, -_AREA_GAP * spacing)
    return list(np.where(shapely.is_empty(shrunk_cells), cut_cells, shrunk_cells))


def _patch(shape: shapely.Geometry, colour: str, opacity: float) -> Patch:
    # Taken apart twice, since a collection can hold multipolygons.
    polygons = shapely.get_parts(shapely.get_parts(shapely.orient_polygons(shape)))
    lat_lon_rings = tuple(np.array(ring.coords)[:, ::-1] for ring in shapely.get_rings(polygons))
    return Patch(lat_lon_rings, colour, opacity)
