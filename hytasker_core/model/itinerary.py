"""A route as it is walked: its legs, its times, and whether it keeps the worker's rules."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from hytasker_core.base.arrays import Ints
from hytasker_core.geo.travel import NO_WAY
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.shift import NOWHERE, SLACK_SECONDS, Shift


@dataclass(frozen=True, eq=False)
class Itinerary:
    """Times are seconds since midnight. The worker leaves as early as they can without waiting needlessly."""

    shift: Shift
    legs_cm: Ints
    """To each task, and then to the end if there is one."""
    leaves: int
    begins: tuple[int, ...]
    ends: int
    excess_seconds: float

    @classmethod
    def of(cls, campaign: Campaign, worker: int, tasks: Sequence[int], shift: Shift | None = None) -> "Itinerary":
        shift, legs = shift or campaign.shift(worker), campaign.legs_cm(worker, tasks)
        travel = (legs * shift.seconds_per_cm).tolist() + [0.0] * (shift.end == NOWHERE)
        stops = [*map(campaign.timing.at, tasks), shift.arriving]
        whole = shift.leaving
        for seconds, stop in zip(travel, stops, strict=True):
            whole = whole.then(seconds, stop)
        now = leaves = max(float(whole.earliest), shift.earliest)
        times = []
        for seconds, stop in zip(travel, stops, strict=True):
            times.append(math.floor((now := max(now + seconds, stop.earliest)) + SLACK_SECONDS))
            now += stop.seconds
        return cls(shift, legs, math.floor(leaves), tuple(times[:-1]), times[-1], float(whole.excess(shift)))

    @property
    def length_cm(self) -> int:
        return int(self.legs_cm.sum())

    @property
    def has_a_way(self) -> bool:
        return self.length_cm < NO_WAY

    @property
    def excess_cm(self) -> int:
        return max(self.length_cm - self.shift.longest_cm, 0)

    @property
    def excess_tasks(self) -> int:
        return max(len(self.begins) - self.shift.most_tasks, 0)

    @property
    def keeps_the_rules(self) -> bool:
        return not (self.excess_tasks or self.excess_cm or self.excess_seconds)
