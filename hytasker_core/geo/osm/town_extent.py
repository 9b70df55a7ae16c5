"""Choose the part of a street file that is the town, when the user names none."""

import numpy as np
from scipy.ndimage import uniform_filter

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.osm.extract import Box
from hytasker_core.geo.places import KM_PER_DEGREE, Places

TOWN_KM = 10
"""About the width of the paper's city."""
_WHOLE_UP_TO_KM = 12
_SQUARE_KM = 0.5
_BORDER_KM, _HAIR_KM = 0.5, 0.01


def fits_a_town(box: Box) -> bool:
    return max(box.sides_km) <= _WHOLE_UP_TO_KM


def busiest_part(spots: Floats) -> Box:
    """All of the streets if they fit a town, and otherwise the square where they are densest."""
    places = Places.at((), *spots.T)
    if fits_a_town(whole := Box.around(places.lat, places.lon)):
        return whole.widened(_BORDER_KM)
    near = places.km_from(*_busiest_region(places)) < 2.5 * TOWN_KM
    lat, lon = places.lat[near], places.lon[near]
    km = KM_PER_DEGREE * np.column_stack([lat, lon * np.cos(np.radians(lat.mean()))])
    square = ((km - km.min(axis=0)) // _SQUARE_KM).astype(np.int64)
    grid = np.zeros(square.max(axis=0) + 1)
    np.add.at(grid, tuple(square.T), 1)
    side = round(TOWN_KM / _SQUARE_KM)
    # Squared, so that a centre by the sea beats suburbs that fill the square.
    best = np.unravel_index(uniform_filter(grid**2, side, mode="constant").argmax(), grid.shape)
    inside = ((square >= np.subtract(best, side // 2)) & (square < np.add(best, side // 2))).all(axis=1)
    return Box.around(lat[inside], lon[inside]).widened(_HAIR_KM)


def _busiest_region(places: Places) -> tuple[float, float]:
    """Roughly, since a fine grid over a whole country would be large."""
    north, east = (
        KM_PER_DEGREE * np.array([places.lat, places.lon * np.cos(np.radians(np.rint(places.lat)))]) // TOWN_KM
    )
    _, first, count = np.unique(north + 1j * east, return_index=True, return_counts=True)
    at = first[count.argmax()]
    return float(places.lat[at]), float(places.lon[at])
