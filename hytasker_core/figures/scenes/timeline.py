"""When things happen on a map that can be played: tasks are ticked off, and sent workers travel their routes.

Times are seconds since midnight. `assets/day.js` and `assets/player.js` read a timeline in a browser just as the
methods here do.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.figures.palette import Symbol
from hytasker_core.geo.projection import lon_scale_at

_ROUTES_SHARE = 0.5
"""The least share of the playing time that goes to the routes, however short a part of the day they take."""
_ROUTES_SHARE_ALONE = 0.85
"""The same, where no recruit does a task, so that there is nothing else to see."""
PHASES = {"routes": "Sent workers are on their way", "recruits": "Recruits pass by", "quiet": "Nobody is out"}


class Waypoint(NamedTuple):
    """A worker is at this point of their line at this time."""

    second: int
    point: int


@dataclass(frozen=True, eq=False)
class Journey:
    """One sent worker's way through the day."""

    points: Floats
    """Rows of latitude and longitude, in the direction of travel."""
    colour: str
    waypoints: tuple[Waypoint, ...]
    """In order of time. The worker moves steadily from each to the next, or stands if they share a point."""

    @property
    def leaves(self) -> int:
        return self.waypoints[0].second

    @property
    def ends(self) -> int:
        return self.waypoints[-1].second

    def trail(self, second: float) -> Floats:
        """The part of the line that has been travelled by then. Its last row is where the worker is."""
        seconds, points = np.array(self.waypoints).T
        distance = np.interp(second, seconds, self._distances[points])
        position = [np.interp(distance, self._distances, degrees) for degrees in self.points.T]
        return np.vstack([self.points[self._distances < distance], position])

    @cached_property
    def _distances(self) -> Floats:
        """How far along the line each point lies, in degrees of latitude."""
        steps = np.diff(self.points, axis=0) * [1, lon_scale_at(self.points[0, 0])]
        return np.append(0, np.hypot(*steps.T).cumsum())


@dataclass(frozen=True, eq=False)
class Timeline:
    """One method's day."""

    start: int
    dispatch: int
    """When the routes are given out."""
    end: int
    task_seconds: Mapping[int, int]
    """By task, when it is ticked off. Tasks that are never done are left out."""
    ticks: Mapping[tuple[int, Symbol], tuple[int, ...]]
    """The same times in order, by the place and symbol that stand for the tasks. Empty for tasks never done."""
    journeys: tuple[Journey, ...]
    task_count: int
    has_recruits_at_work: bool
    """Whether any task is done by a recruit."""

    def done_by(self, second: float) -> int:
        """The number of tasks done by then."""
        return sum(tick <= second for tick in self.task_seconds.values())

    @property
    def score_suffix(self) -> str:
        """The words that follow a running score."""
        return f" of {self.task_count:,} so far"


@dataclass(frozen=True)
class Pace:
    """How the playing time is shared out over the day, for maps that play side by side on one clock."""

    start: int
    end: int
    routes: tuple[int, int] | None
    """When the first worker leaves and the last one has finished. None if nobody travels."""
    has_recruits_at_work: bool

    @classmethod
    def of(cls, timelines: Sequence[Timeline]) -> "Pace":
        journeys = [journey for timeline in timelines for journey in timeline.journeys]
        routes = None
        if journeys:
            routes = (min(journey.leaves for journey in journeys), max(journey.ends for journey in journeys))
        return cls(
            start=min(timeline.start for timeline in timelines),
            end=max(timeline.end for timeline in timelines),
            routes=routes,
            has_recruits_at_work=any(timeline.has_recruits_at_work for timeline in timelines),
        )

    @property
    def least_routes_share(self) -> float:
        """The least share of the playing time that goes to the routes."""
        if self.has_recruits_at_work:
            return _ROUTES_SHARE
        return _ROUTES_SHARE_ALONE

    def second_at(self, progress: float) -> float:
        """The time of day once this share of the playing time is over. The clock slows while workers are out."""
        first, last = self.routes or (self.start, self.end)
        other_seconds = (first - self.start) + (self.end - last)
        if not other_seconds:
            return self.start + progress * (self.end - self.start)
        other_share = min(other_seconds / (self.end - self.start), 1 - self.least_routes_share)
        before = other_share * (first - self.start) / other_seconds
        shares = [0, before, before + 1 - other_share, 1]
        return float(np.interp(progress, shares, [self.start, first, last, self.end]))

    def phase_at(self, second: float) -> str:
        """What is going on then, in words."""
        if self.routes and self.routes[0] <= second <= self.routes[1]:
            return PHASES["routes"]
        if self.has_recruits_at_work:
            return PHASES["recruits"]
        return PHASES["quiet"]
