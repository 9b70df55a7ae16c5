"""How thickly people stand around a town, as a smooth surface."""

from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.places import Places
from hytasker_core.model.campaign import Campaign

NEAR = 0.6
"""The density from which a spot counts as near somebody. One person alone gives 1 where they stand."""
_LEAST_REACH_DEGREES = 0.0005
_REACHES_ACROSS = 16
"""How many reaches a town is wide. More would be too fine to read from the back of a room."""


def reach_degrees(places: Places) -> float:
    """How far one person's presence is spread, in degrees of latitude. A few far towers do not widen it."""
    north = np.ptp(np.quantile(places.lat, [0.05, 0.95]))
    east = np.ptp(np.quantile(places.lon, [0.05, 0.95])) * places.lon_scale
    width = float(np.hypot(north, east) / np.sqrt(2))
    return max(width / _REACHES_ACROSS, _LEAST_REACH_DEGREES)


@dataclass(frozen=True, eq=False)
class Crowd:
    """Each person is a Gaussian bump of height 1 at their place, with the reach as its standard deviation."""

    places: Places
    stands_at: Ints
    """A place for each person."""

    @classmethod
    def to_recruit(cls, campaign: Campaign) -> "Crowd":
        """Everybody who can be recruited, at their usual tower."""
        homes = campaign.opportunistic.home
        return cls(campaign.places, homes[homes >= 0])

    @classmethod
    def to_send(cls, campaign: Campaign, accepts: Bools | None = None) -> "Crowd":
        """Everybody who can be sent, or only those who accept, at their start."""
        starts = campaign.participatory.start
        return cls(campaign.places, starts if accepts is None else starts[accepts])

    @property
    def usual_density(self) -> float:
        """The median over all places, which parts a town into a thick half and a thin one. It is at least `NEAR`."""
        return max(float(np.median(self.density_at(np.arange(len(self.places))))), NEAR)

    def density_at(self, places: Ints) -> Floats:
        by_lat, by_lon, people = self._bumps(self.places.lat[places], self.places.lon[places])
        return (by_lat * by_lon) @ people

    def density_on(self, lat: Floats, lon: Floats) -> Floats:
        """On a grid, with a row for each latitude and a column for each longitude."""
        by_lat, by_lon, people = self._bumps(lat, lon)
        return (by_lat * people) @ by_lon.T

    def _bumps(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats, Ints]:
        """The bumps' factors along each axis, with a column for each place where people stand, and their numbers."""
        peopled, people = np.unique(self.stands_at, return_counts=True)
        reach = reach_degrees(self.places)
        north = (lat[:, None] - self.places.lat[peopled]) / reach
        east = (lon[:, None] - self.places.lon[peopled]) * self.places.lon_scale / reach
        return np.exp(-(north**2) / 2), np.exp(-(east**2) / 2), people
