"""Choose the part of a street file that is the town, when the user names none."""

import numpy as np
from scipy.ndimage import uniform_filter

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.box import Box
from hytasker_core.geo.places import Places
from hytasker_core.geo.projection import KM_PER_DEGREE, lon_scale_at

_TOWN_KM = 10
"""The side of the square that is chosen. It is about the width of the city in the HyTasker paper."""
_LARGEST_WHOLE_TOWN_KM = 12
"""If the streets span no more than this, all of them are taken as the town."""
_SEARCH_RADIUS_KM = 2.5 * _TOWN_KM
_CELL_KM = 0.5
_WHOLE_TOWN_MARGIN_KM = 0.5
_SQUARE_MARGIN_KM = 0.01


def fits_a_town(box: Box) -> bool:
    """Whether a box is small enough to be taken as one town."""
    return max(box.sides_km) <= _LARGEST_WHOLE_TOWN_KM


def find_town(street_points: Floats) -> Box:
    """The box of all the streets if they fit a town, and otherwise of the square where they are densest.

    `street_points` are rows of latitude and longitude, a few for each street.
    """
    points = Places.at((), *street_points.T)
    whole = Box.around(points.lat, points.lon)
    if fits_a_town(whole):
        return whole.widened(_WHOLE_TOWN_MARGIN_KM)

    is_near = points.km_from(*_point_in_densest_region(points)) < _SEARCH_RADIUS_KM
    lat = points.lat[is_near]
    lon = points.lon[is_near]
    km = KM_PER_DEGREE * np.column_stack([lat, lon * lon_scale_at(lat.mean())])
    cell = ((km - km.min(axis=0)) // _CELL_KM).astype(np.int64)  # Each point's row and column.
    points_in_cell = np.zeros(cell.max(axis=0) + 1)
    np.add.at(points_in_cell, tuple(cell.T), 1)

    cells_across = round(_TOWN_KM / _CELL_KM)
    # Squared, so that a centre by the sea beats suburbs that fill the square.
    density = uniform_filter(points_in_cell**2, cells_across, mode="constant")
    centre_cell = np.array(np.unravel_index(density.argmax(), density.shape))
    half_side = cells_across // 2
    is_inside = ((cell >= centre_cell - half_side) & (cell < centre_cell + half_side)).all(axis=1)
    return Box.around(lat[is_inside], lon[is_inside]).widened(_SQUARE_MARGIN_KM)


def _point_in_densest_region(points: Places) -> tuple[float, float]:
    """The latitude and longitude of a point in the fullest cell of a coarse grid. A fine grid could be too large."""
    row = KM_PER_DEGREE * points.lat // _TOWN_KM
    column = KM_PER_DEGREE * (points.lon * lon_scale_at(np.rint(points.lat))) // _TOWN_KM
    cell = row + 1j * column  # A complex number holds the pair as one key.
    _, first_point, counts = np.unique(cell, return_index=True, return_counts=True)
    point = first_point[counts.argmax()]
    return float(points.lat[point]), float(points.lon[point])
