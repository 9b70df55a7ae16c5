"""A route's timetable: its legs, its times, and by how much it breaks the worker's constraints, if at all."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from hytasker_core.base.arrays import Ints
from hytasker_core.geo.travel import NO_WAY
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.shift import NOWHERE, SLACK_SECONDS, Shift


@dataclass(frozen=True, eq=False)
class Itinerary:
    """The timetable of one worker's route, in seconds since midnight.

    The worker leaves as early as they can without waiting needlessly for a task's hours.
    """

    shift: Shift
    """The worker's constraints."""
    legs_cm: Ints
    """The distance to each task, and then to the worker's end if they have one."""
    leaves: int
    """When the worker leaves their start."""
    begins: tuple[int, ...]
    """When each task is begun."""
    ends: int
    """When the route is over."""
    excess_seconds: float
    """By how much the route misses a deadline or outlasts the worker's hours."""

    @classmethod
    def of(cls, campaign: Campaign, worker: int, tasks: Sequence[int], shift: Shift | None = None) -> "Itinerary":
        """Time a participatory worker's tasks in the given order. A `shift` replaces the worker's usual constraints."""
        shift = shift or campaign.shift(worker)
        legs_cm = campaign.legs_cm(worker, tasks)
        leg_seconds = (legs_cm * shift.seconds_per_cm).tolist()
        if shift.end == NOWHERE:
            leg_seconds.append(0.0)  # The route ends where its last task is.
        stops = [*map(campaign.timing.at, tasks), shift.arrival]

        whole_route = shift.departure
        for seconds, stop in zip(leg_seconds, stops, strict=True):
            whole_route = whole_route.then(seconds, stop)
        leaves = max(float(whole_route.earliest), shift.earliest)

        now = leaves
        stop_times = []
        for seconds, stop in zip(leg_seconds, stops, strict=True):
            now = max(now + seconds, stop.earliest)
            stop_times.append(math.floor(now + SLACK_SECONDS))
            now += stop.seconds
        return cls(
            shift=shift,
            legs_cm=legs_cm,
            leaves=math.floor(leaves),
            begins=tuple(stop_times[:-1]),
            ends=stop_times[-1],
            excess_seconds=float(whole_route.excess_seconds(shift)),
        )

    @property
    def length_cm(self) -> int:
        return int(self.legs_cm.sum())

    @property
    def has_a_way(self) -> bool:
        """Whether every leg can be travelled. On streets, some places cannot be reached."""
        return self.length_cm < NO_WAY

    @property
    def excess_cm(self) -> int:
        """By how much the route exceeds the worker's distance limit."""
        return max(self.length_cm - self.shift.longest_cm, 0)

    @property
    def excess_tasks(self) -> int:
        """The number of tasks over the worker's limit."""
        return max(len(self.begins) - self.shift.most_tasks, 0)

    @property
    def is_feasible(self) -> bool:
        """Whether the route is within the worker's limits on tasks, distance and time."""
        return not (self.excess_tasks or self.excess_cm or self.excess_seconds)
