"""The one flat projection that all distances, grids and maps use, and arithmetic on longitudes.

The projection is equirectangular. A degree of latitude is `KM_PER_DEGREE` long everywhere, and a degree of longitude is
shorter by the cosine of a reference latitude, which the caller chooses near its points. That is close enough within a
town, and rough over a continent.
"""

import math
from typing import Any, TypeVar

import numpy as np

from hytasker_core.base.arrays import Floats

KM_PER_DEGREE = 111.195
METRES_PER_DEGREE = 1000 * KM_PER_DEGREE

_Degrees = TypeVar("_Degrees", float, Floats)


def lon_scale_at(lat: Floats | np.floating[Any] | float) -> Any:
    """The length of a degree of longitude as a share of a degree of latitude, at a latitude or at each of an array."""
    return np.cos(np.radians(lat))


def scalar_lon_scale_at(lat: float) -> float:
    """`lon_scale_at` for one plain float, without the cost of a call to numpy, for loops over millions of points."""
    return math.cos(math.radians(lat))


def offset_km(north_degrees: Floats, east_degrees: Floats, lon_scale: Floats | float) -> Floats:
    """The straight length of each offset in degrees, the short way round the globe."""
    return KM_PER_DEGREE * np.hypot(wrap_lon(east_degrees) * lon_scale, north_degrees)


def wrap_lon(lon: _Degrees) -> _Degrees:
    """Bring a longitude, or a difference of longitudes, into the range from -180 to 180."""
    return (lon + 180) % 360 - 180


def lon_shift(lon: _Degrees, towards: float) -> _Degrees:
    """The multiple of 360 degrees that, added to a longitude, brings it nearest to the longitude `towards`."""
    turns = (towards - lon) / 360
    if isinstance(turns, np.ndarray):
        return 360 * np.round(turns)
    return 360 * round(turns)
