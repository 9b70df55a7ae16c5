"""Which places are near a point, anywhere on the globe."""

from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.geo.places import KM_PER_DEGREE, Places

SAMPLE_TOWN_AT = (32, -42)
"""In the open ocean, so that nobody takes the made-up town for a real place."""
_EARTH_KM = KM_PER_DEGREE * 180 / np.pi


def in_space(lat: Floats, lon: Floats) -> Floats:
    """Points in km from the Earth's centre, where distance needs no care at the 180th meridian."""
    north, east = np.radians(lat), np.radians(lon)
    return _EARTH_KM * np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def km_apart(lat: Floats, lon: Floats, other_lat: Floats | float, other_lon: Floats | float) -> Floats:
    east = ((lon - other_lon + 180) % 360 - 180) * np.cos(np.radians(lat))
    return KM_PER_DEGREE * np.hypot(east, lat - other_lat)


def metres_from_lines(lat: Floats, lon: Floats, lines: Sequence[Floats]) -> Floats:
    """From each point to the nearest of the lines, which are rows of latitude and longitude. One row is a point."""
    import shapely  # Slow to import, and most imports do without.

    def flat(north: Floats, east: Floats) -> Floats:
        across = ((east - lon[0] + 180) % 360 - 180) * np.cos(np.radians(lat.mean()))
        return 1000 * KM_PER_DEGREE * np.column_stack([across, north - lat[0]])

    if not (lines := [line for line in lines if len(line)]) or not len(lat):
        return np.full(len(lat), np.inf)
    steps = [np.stack([points, np.vstack([points[1:], points[-1:]])], axis=1) for points in (flat(*x.T) for x in lines)]
    tree = shapely.STRtree(shapely.linestrings(np.concatenate(steps) + np.array([[0, 0], [1e-6, 0]])))
    return tree.query_nearest(shapely.points(flat(lat, lon)), return_distance=True, all_matches=False)[1]


def nearest(places: Places, lat: Floats, lon: Floats, rank: int = 1) -> tuple[Ints, Floats]:
    """The nearest place to each point, or with rank 2 the next one, and how far it is in km."""
    from scipy.spatial import KDTree  # Slow to import, and most imports do without.

    chord, place = KDTree(in_space(places.lat, places.lon)).query(in_space(lat, lon), k=[rank])
    return place[:, 0], 2 * _EARTH_KM * np.arcsin(np.minimum(chord[:, 0] / (2 * _EARTH_KM), 1))
