"""The density of a campaign's people across a town, as a smooth surface made of Gaussian kernels.

Maps shade it, to show where people can be recruited to sense in passing, and where they can be sent from.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.places import Places
from hytasker_core.model.campaign import Campaign

NEAR_DENSITY = 0.6
"""The density from which a point counts as near somebody. One person alone gives 1 where they stand."""
_MIN_BANDWIDTH_DEGREES = 0.0005
_BANDWIDTHS_ACROSS = 16
"""The town's width in bandwidths. More would be too fine to read from the back of a room."""


def reach_degrees(places: Places) -> float:
    """The kernel's bandwidth: how far one person's presence is spread, in degrees of latitude.

    The town's size is taken without its outermost 5% on each side, so that a few far places do not widen it.
    """
    north_south = np.ptp(np.quantile(places.lat, [0.05, 0.95]))
    east_west = np.ptp(np.quantile(places.lon, [0.05, 0.95])) * places.lon_scale
    town_width = float(np.hypot(north_south, east_west) / np.sqrt(2))
    return max(town_width / _BANDWIDTHS_ACROSS, _MIN_BANDWIDTH_DEGREES)


class _Kernels(NamedTuple):
    """The Gaussians, each split into a factor for latitude and one for longitude. A column is an occupied place."""

    by_lat: Floats
    """A row for each latitude that was asked for."""
    by_lon: Floats
    """A row for each longitude that was asked for."""
    head_counts: Ints
    """How many people stand at each occupied place."""


@dataclass(frozen=True, eq=False)
class Crowd:
    """People at places. Each adds a Gaussian of height 1 to the density, with the bandwidth as standard deviation."""

    places: Places
    stands_at: Ints
    """For each person, an index into `places`."""

    @classmethod
    def to_recruit(cls, campaign: Campaign) -> Self:
        """Everybody who can be recruited, at their usual place. Those who have none (-1) are left out."""
        homes = campaign.opportunistic.home
        return cls(campaign.places, homes[homes >= 0])

    @classmethod
    def to_send(cls, campaign: Campaign, accepts: Bools | None = None) -> Self:
        """Everybody who can be sent, at their start. With `accepts`, only those who accept a route."""
        starts = campaign.participatory.start
        if accepts is not None:
            starts = starts[accepts]
        return cls(campaign.places, starts)

    @property
    def usual_density(self) -> float:
        """The median density over all places, but at least `NEAR_DENSITY`. It separates dense from sparse areas."""
        median = float(np.median(self.density_at(np.arange(len(self.places)))))
        return max(median, NEAR_DENSITY)

    def density_at(self, places: Ints) -> Floats:
        """The density at each of these indices into `self.places`."""
        kernels = self._kernels(self.places.lat[places], self.places.lon[places])
        return (kernels.by_lat * kernels.by_lon) @ kernels.head_counts

    def density_on(self, lat: Floats, lon: Floats) -> Floats:
        """The density on a grid, with a row for each latitude and a column for each longitude."""
        kernels = self._kernels(lat, lon)
        return (kernels.by_lat * kernels.head_counts) @ kernels.by_lon.T

    def _kernels(self, lat: Floats, lon: Floats) -> _Kernels:
        occupied, head_counts = np.unique(self.stands_at, return_counts=True)
        bandwidth = reach_degrees(self.places)
        north = (lat[:, None] - self.places.lat[occupied]) / bandwidth
        east = (lon[:, None] - self.places.lon[occupied]) * self.places.lon_scale / bandwidth
        return _Kernels(np.exp(-(north**2) / 2), np.exp(-(east**2) / 2), head_counts)
