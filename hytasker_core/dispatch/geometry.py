"""Distances and neighbours, sorted once for the compiled searches."""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.campaign.campaign import Campaign


class Geometry(NamedTuple):
    """Rows are places: first the sites, then the other towers where a worker may start."""

    distance_cm: Ints
    """From each place to each site."""
    nearest: Ints
    """For each place, the sites from near to far, the lower number first among equals."""
    reach: Bools
    task_limit: Ints


def geometry_for(campaign: Campaign, start_towers: Ints) -> tuple[Geometry, Ints]:
    """Give the geometry, and the place of each of `start_towers`, in the same shape."""
    sites = campaign.tasks.site_towers
    places = np.concatenate([sites, np.setdiff1d(start_towers, sites)])
    place_of = np.zeros(len(campaign.towers), dtype=np.int64)
    place_of[places] = np.arange(len(places))
    distance = campaign.towers.distances_cm(places, sites)
    nearest = np.argsort(distance, axis=1, kind="stable").astype(np.int32)
    reach = np.ascontiguousarray(campaign.reach)
    return Geometry(distance, nearest, reach, campaign.participatory.task_limit), place_of[start_towers]
