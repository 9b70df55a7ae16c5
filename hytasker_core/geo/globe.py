"""Straight distances between points, and searches for what is nearest, anywhere on the globe. Points are in degrees."""

from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.geo.places import Places
from hytasker_core.geo.projection import KM_PER_DEGREE, METRES_PER_DEGREE, lon_scale_at, offset_km, wrap_lon

SAMPLE_TOWN_AT = (32, -42)
"""The latitude and longitude of the made-up sample town: in the open ocean, so that nobody takes it for a real one."""
_EARTH_RADIUS_KM = KM_PER_DEGREE * 180 / np.pi
_END_NUDGE_METRES = np.array([[0, 0], [1e-6, 0]])
"""Added to a segment's start and end, so that the segment of a lone point has some length."""


def km_apart(lat: Floats, lon: Floats, other_lat: Floats | float, other_lon: Floats | float) -> Floats:
    """The straight distance between each pair of points, on the flat projection at latitude `lat`."""
    return offset_km(lat - other_lat, lon - other_lon, lon_scale_at(lat))


def metres_from_lines(lat: Floats, lon: Floats, lines: Sequence[Floats]) -> Floats:
    """The distance from each point to the nearest of the lines, which is infinite if there are none.

    Each line is rows of latitude and longitude. A line of one row is a point.
    """
    import shapely  # Slow to import, and most commands do without.

    lines = [line for line in lines if len(line)]
    if not lines or not len(lat):
        return np.full(len(lat), np.inf)
    lon_scale = lon_scale_at(lat.mean())

    def metres_from_first_point(some_lat: Floats, some_lon: Floats) -> Floats:
        east = wrap_lon(some_lon - lon[0]) * lon_scale
        return METRES_PER_DEGREE * np.column_stack([east, some_lat - lat[0]])

    segments = []
    for line in lines:
        starts = metres_from_first_point(line[:, 0], line[:, 1])
        ends = np.vstack([starts[1:], starts[-1:]])
        segments.append(np.stack([starts, ends], axis=1))
    tree = shapely.STRtree(shapely.linestrings(np.concatenate(segments) + _END_NUDGE_METRES))
    points = shapely.points(metres_from_first_point(lat, lon))
    _, metres = tree.query_nearest(points, return_distance=True, all_matches=False)
    return metres


def nearest(places: Places, lat: Floats, lon: Floats, rank: int = 1) -> tuple[Ints, Floats]:
    """For each point, the index of the nearest place (the second nearest with rank 2), and its great-circle km."""
    from scipy.spatial import KDTree  # Slow to import, and most commands do without.

    tree = KDTree(_cartesian_km(places.lat, places.lon))
    chord_km, place = tree.query(_cartesian_km(lat, lon), k=[rank])
    diameter_km = 2 * _EARTH_RADIUS_KM
    return place[:, 0], diameter_km * np.arcsin(np.minimum(chord_km[:, 0] / diameter_km, 1))


def _cartesian_km(lat: Floats, lon: Floats) -> Floats:
    """Rows of x, y and z from the Earth's centre, where distance needs no care at the 180th meridian."""
    lat_radians = np.radians(lat)
    lon_radians = np.radians(lon)
    x = np.cos(lat_radians) * np.cos(lon_radians)
    y = np.cos(lat_radians) * np.sin(lon_radians)
    z = np.sin(lat_radians)
    return _EARTH_RADIUS_KM * np.column_stack([x, y, z])
