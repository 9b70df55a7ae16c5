"""The distances and nearest neighbours that the compiled route searches need, worked out and sorted once.

A *site* is a group of tasks that share a place and terms. The searches go from site to site.
"""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.user_lists import MAX_ON_A_SHORT_ROUTE


class Geometry(NamedTuple):
    """A campaign's layout as plain arrays, which numba can take.

    An *origin* is a place that a leg can begin at. The first origins are the sites, with the same indices. The other
    places where a worker may start come after them.
    """

    distance_cm: Ints
    """From each origin (rows) to each site (columns), or NO_WAY."""
    nearest: Ints
    """For each origin (rows), the sites from near to far, the lower number first among equals."""
    reach: Bools
    """Whether each participatory worker (rows) may be sent to each site (columns)."""
    task_limit: Ints
    """The most tasks on each worker's route, and never more than MAX_ON_A_SHORT_ROUTE."""

    def with_shortcuts(self) -> "Geometry":
        """The geometry with each distance taken by way of other sites, where that is shorter (Floyd–Warshall)."""
        distance_cm = self.distance_cm.copy()
        for site in range(distance_cm.shape[1]):
            np.minimum(distance_cm, distance_cm[:, site, None] + distance_cm[site], out=distance_cm)
        return self._replace(distance_cm=distance_cm, nearest=_near_to_far(distance_cm))


def geometry_for(campaign: Campaign, start_places: Ints) -> tuple[Geometry, Ints]:
    """The geometry for workers who start at these places, and each start's origin index, shaped like the input."""
    site_places = campaign.tasks.site_places
    origin_places = np.concatenate([site_places, np.setdiff1d(start_places, site_places)])
    origin_of_place = np.zeros(len(campaign.places), dtype=np.int64)
    origin_of_place[origin_places] = np.arange(len(origin_places))
    distance_cm = campaign.travel.distances_cm(origin_places, site_places)
    geometry = Geometry(
        distance_cm=distance_cm,
        nearest=_near_to_far(distance_cm),
        reach=np.ascontiguousarray(campaign.reach),
        task_limit=np.minimum(campaign.participatory.task_limit, MAX_ON_A_SHORT_ROUTE),
    )
    return geometry, origin_of_place[start_places]


def _near_to_far(distance_cm: Ints) -> Ints:
    return np.argsort(distance_cm, axis=1, kind="stable").astype(np.int32)
