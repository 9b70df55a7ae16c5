"""One worker's rules in the solvers' units, and the arithmetic of time along a route."""

from typing import Any, NamedTuple

import numpy as np

from hytasker_core.geo.travel import Mode

NOWHERE = -1
"""The end of a route that stops at its last task."""
SLACK_SECONDS = 1e-6
"""For the rounding of sums."""


class Shift(NamedTuple):
    start: int
    end: int
    mode: Mode
    seconds_per_cm: float
    most_tasks: int
    longest_cm: int
    earliest: int
    latest: int
    most_seconds: int

    @property
    def leaving(self) -> "Stretch":
        return Stretch(0.0, self.earliest, self.latest)

    @property
    def arriving(self) -> "Stretch":
        return Stretch(0.0, 0, self.latest)


class Stretch(NamedTuple):
    """The timing of some stops in a row. Its fields are numbers, or arrays for many stretches at once.

    Two stretches join in constant time, as in Vidal et al., Computers & Operations Research 40 (2013).
    """

    seconds: Any
    """The least that it takes, waiting included."""
    earliest: Any
    latest: Any
    """Begun between these two, it takes no longer and is no later than it must be."""
    overdue: Any = 0.0
    """By how many seconds it misses its deadlines."""

    def then(self, travel_seconds: Any, after: "Stretch") -> "Stretch":
        reached = self.seconds - self.overdue + travel_seconds
        wait = np.maximum(after.earliest - reached - self.latest, 0)
        overdue = np.maximum(self.earliest + reached - after.latest, 0)
        return Stretch(
            self.seconds + travel_seconds + wait + after.seconds,
            np.maximum(after.earliest - reached, self.earliest) - wait,
            np.minimum(after.latest - reached, self.latest) + overdue,
            self.overdue + after.overdue + overdue,
        )

    def at(self, index: Any) -> "Stretch":
        return Stretch(*(field[index] for field in self))

    def excess(self, shift: Shift) -> Any:
        """The seconds by which a whole route misses a deadline or outlasts the shift."""
        excess = np.maximum(self.overdue, self.seconds - shift.most_seconds)
        return np.where(excess > SLACK_SECONDS, excess, 0)
