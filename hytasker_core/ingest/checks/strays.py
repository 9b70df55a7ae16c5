"""Find strays: places that a lost minus sign, swapped coordinates or a typing error have thrown far from the others.

All distances are measured on one flat map, whose scale depends on every place. So a stray changes everybody's pay.
"""

from itertools import product

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.geo.globe import km_apart, nearest
from hytasker_core.geo.places import Places, Towers, standard_lon
from hytasker_core.ingest.values.text import sample_positions

_NEARBY_KM = 10
"""No place is far from a town that it is this near to."""
_MIN_MIRRORED_KM = 25
"""Nearer than this, a real place may mirror the town by chance, as across the meridian in London."""
_TIMES_NEARER_IF_MIRRORED = 4
_MIN_KM = 200
_TIMES_THE_CORE = 10
_CORE_SHARE = 0.3
"""A town's core holds this share of the places. It is small, since most of them may be elsewhere."""
_MAX_SHARE = 0.2
"""If more of the places than this lie far out, and do not mirror the town, the data is simply wide."""
_PLACES_TO_JUDGE = 200


def in_main_town(places: Places) -> Bools:
    """Which places lie in or around the largest group of them."""
    sample = sample_positions(len(places), _PLACES_TO_JUDGE)
    lat = places.lat[sample]
    lon = places.lon[sample]
    km_between = km_apart(lat[:, None], lon[:, None], lat, lon)
    core_km = np.quantile(km_between, _CORE_SHARE, axis=1, method="lower").min()
    reach_km = max(_NEARBY_KM, _TIMES_THE_CORE * core_km)
    centre = (km_between <= reach_km).sum(axis=1).argmax()
    return km_apart(places.lat, places.lon, lat[centre], lon[centre]) <= reach_km


def mirror_the_town(town: Places, lat: Floats, lon: Floats) -> Bools:
    """Which positions are far from a town, but would be in it if they were swapped or had other signs."""
    lon = standard_lon(lon)
    _, km = nearest(town, lat, lon)
    km_if_mirrored = np.full(len(lat), np.inf)
    for north, east, (first, second) in product((1, -1), (1, -1), ((lat, lon), (lon, lat))):
        km_if_mirrored = np.minimum(km_if_mirrored, nearest(town, north * first, east * second)[1])
    return (km > _MIN_MIRRORED_KM) & (km_if_mirrored < np.minimum(km / _TIMES_NEARER_IF_MIRRORED, _MIN_MIRRORED_KM))


def strays_among(places: Places) -> tuple[Ints, Floats]:
    """The indices of the stray places, and each one's km from the main town."""
    is_in_town = in_main_town(places)
    outside = np.flatnonzero(~is_in_town)
    if not len(outside):
        return outside, np.zeros(0)
    town = Places((), places.lat[is_in_town], places.lon[is_in_town])
    _, km = nearest(town, places.lat[outside], places.lon[outside])
    is_stray = mirror_the_town(town, places.lat[outside], places.lon[outside])
    is_remote = (km > _MIN_KM) & ~is_stray
    if is_remote.sum() <= max(1, _MAX_SHARE * len(places)):
        is_stray |= is_remote
    return outside[is_stray], km[is_stray]


def stray_warnings(towers: Towers) -> list[str]:
    """A warning that names the stray towers, if there are any."""
    strays, km = strays_among(towers)
    if not len(strays):
        return []
    names = listed([shortened(towers.ids[tower]) for tower in strays])
    return [
        f"Far from the rest, by {km.min():,.0f} km or more: {counted(len(strays), 'tower')} ({names}). That changes "
        "all distances and pay. Check the signs and which is the latitude, or choose an area."
    ]
