"""What it would take to put one more task on a route, for many tasks and every position at once."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.shift import NOWHERE, DurationSegment, Shift


class Detours(NamedTuple):
    """Rows are the number of stops that come before the new one, and columns are the tasks."""

    length_cm: Ints
    """Of the whole new route."""
    excess_cm: Ints
    excess_seconds: Floats

    @property
    def fits(self) -> Bools:
        """The task limit aside."""
        return (self.excess_cm == 0) & (self.excess_seconds == 0)


def detours(campaign: Campaign, shift: Shift, route: Sequence[int], tasks: Ints) -> Detours:
    travel, timing, pace = campaign.travel_by(shift.mode), campaign.timing, shift.seconds_per_cm
    places, new = campaign.tasks.place[list(route)], campaign.tasks.place[tasks]
    before, after = (
        np.append(shift.start, places),
        np.append(places, shift.start if shift.end == NOWHERE else shift.end),
    )
    there, onward = travel.distances_cm(before, new), travel.distances_cm(new, after).T
    legs = travel.legs_cm(np.append(shift.start, after)).copy()
    if shift.end == NOWHERE:
        onward[-1] = legs[-1] = 0
    length = (legs.sum() - legs)[:, None] + there + onward

    if campaign.tasks.has_hours:
        heads, tails = _heads_and_tails(campaign, shift, route, (legs * pace).tolist())
        whole = heads.then(there * pace, timing.at(tasks)).then(onward * pace, tails)
    else:
        seconds = length * pace + timing.seconds[list(route)].sum() + timing.seconds[tasks]
        whole = shift.departure.then(seconds, shift.arrival)
    return Detours(length, np.maximum(length - shift.longest_cm, 0), whole.excess_seconds(shift))


def _heads_and_tails(
    campaign: Campaign, shift: Shift, route: Sequence[int], legs: list[float]
) -> list[DurationSegment]:
    """For each position, the part of the route before it and the part after it."""
    stops = [campaign.timing.at(task) for task in route]
    heads = accumulate(zip(legs[:-1], stops, strict=True), lambda head, step: head.then(*step), initial=shift.departure)
    steps_back = zip(stops[::-1], legs[:0:-1], strict=True)
    tails = accumulate(steps_back, lambda tail, step: step[0].then(step[1], tail), initial=shift.arrival)
    return [DurationSegment(*np.array(part, dtype=float).T[:, :, None]) for part in (list(heads), list(tails)[::-1])]
