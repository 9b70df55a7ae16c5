"""Distances and neighbours, sorted once for the compiled searches."""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.user_lists import MOST_ON_A_SHORT_ROUTE


class Geometry(NamedTuple):
    """Rows are places: first the sites, then the other places where a worker may start."""

    distance_cm: Ints
    """From each place to each site, or NO_WAY."""
    nearest: Ints
    """For each place, the sites from near to far, the lower number first among equals."""
    reach: Bools
    task_limit: Ints

    def with_shortcuts(self) -> "Geometry":
        """Each distance by way of other sites, where that is shorter."""
        distance = self.distance_cm.copy()
        for site in range(distance.shape[1]):
            np.minimum(distance, distance[:, site, None] + distance[site], out=distance)
        return self._replace(distance_cm=distance, nearest=_near_to_far(distance))


def geometry_for(campaign: Campaign, starts: Ints) -> tuple[Geometry, Ints]:
    """Give the geometry, and the row of each of `starts`, in the same shape."""
    sites = campaign.tasks.site_places
    places = np.concatenate([sites, np.setdiff1d(starts, sites)])
    row_of = np.zeros(len(campaign.places), dtype=np.int64)
    row_of[places] = np.arange(len(places))
    distance = campaign.travel.distances_cm(places, sites)
    reach = np.ascontiguousarray(campaign.reach)
    limits = np.minimum(campaign.participatory.task_limit, MOST_ON_A_SHORT_ROUTE)
    return Geometry(distance, _near_to_far(distance), reach, limits), row_of[starts]


def _near_to_far(distance_cm: Ints) -> Ints:
    return np.argsort(distance_cm, axis=1, kind="stable").astype(np.int32)
