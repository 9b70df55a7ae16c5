"""Find strays: the few places that a lost minus sign or swapped coordinates have thrown far from all the others."""

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.geo.places import Places, Towers

_MIN_KM = 200
_TIMES_THE_USUAL_DISTANCE = 20
_MAX_SHARE = 0.2
"""If more of the places than this lie far out, the data is simply wide."""


def strays_among(places: Places) -> tuple[Ints, Floats]:
    """The indices of the stray places, and each one's km from the median position."""
    km = places.km_from(float(np.median(places.lat)), float(np.median(places.lon)))
    strays = np.flatnonzero(km > max(_MIN_KM, _TIMES_THE_USUAL_DISTANCE * float(np.median(km))))
    if len(strays) > max(1, _MAX_SHARE * len(places)):
        return np.zeros(0, np.int64), np.zeros(0)
    return strays, km[strays]


def stray_warnings(towers: Towers) -> list[str]:
    """A warning that names the stray towers, if there are any."""
    strays, km = strays_among(towers)
    if not len(strays):
        return []
    names = listed([shortened(towers.ids[tower]) for tower in strays], 3)
    return [
        f"Far from the rest, by {km.min():,.0f} km or more: {counted(len(strays), 'tower')} ({names}). "
        "Check the coordinates, or choose an area."
    ]
