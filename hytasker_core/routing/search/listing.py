"""List every route that could matter, where they are few enough."""

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.model.decisions import Route
from hytasker_core.model.shift import NOWHERE, DurationSegment
from hytasker_core.routing.problem import Problem, WorkerGroup

_MOST_ROUTES = 3_000
_MOST_STEPS = 300_000
_MOST_TASKS = 62
"""A set of tasks is the bits of one number."""


def every_route(problem: Problem) -> list[Route] | None:
    """For each crew and each set of tasks that it could do, the shortest route. None if there are too many."""
    routes: list[Route] = []
    for crew in problem.crews:
        own = _routes_of(problem, crew, _MOST_ROUTES - len(routes)) if len(crew.tasks) <= _MOST_TASKS else None
        if own is None:
            return None
        routes += own
    return routes


def _routes_of(problem: Problem, crew: WorkerGroup, room: int) -> list[Route] | None:
    """Grow all routes by one stop at a time."""
    campaign, shift, count = problem.campaign, crew.shift, len(crew.tasks)
    travel, places, pace = campaign.travel_by(shift.mode), campaign.tasks.place[crew.tasks], shift.seconds_per_cm
    between = travel.distances_cm(np.append(places, shift.start), places)
    home = (
        np.zeros(count, np.int64) if shift.end == NOWHERE else travel.distances_cm(places, np.array([shift.end]))[:, 0]
    )
    paths, sets, cm = np.array([[count]]), np.zeros(1, np.int64), np.zeros(1, np.int64)
    timing = DurationSegment(*np.array(shift.departure, dtype=float)[:, None])
    routes: list[Route] = []
    for size in range(1, min(shift.most_tasks, count) + 1):
        if len(sets) * count > _MOST_STEPS:
            return None
        path, stop = np.nonzero(sets[:, None] >> np.arange(count) & 1 == 0)
        leg = between[paths[path, -1], stop]
        timing = timing.at(path).then(leg * pace, campaign.timing.at(crew.tasks[stop]))
        sets, cm = sets[path] | 1 << stop, cm[path] + leg
        whole_cm = cm + home[stop]
        pay = campaign.tariff.pays_cents(whole_cm, size)
        in_time = timing.then(home[stop] * pace, shift.arrival).excess_seconds(shift) == 0
        kept = np.flatnonzero(in_time & (whole_cm <= shift.longest_cm) & (pay <= problem.job.money_cents))
        kept = kept[np.lexsort((cm[kept], stop[kept], sets[kept]))]
        kept = kept[~_is_outdone(sets[kept], stop[kept], timing.at(kept), campaign.tasks.has_hours)]
        paths = np.column_stack([paths[path[kept]], stop[kept]])
        sets, cm, timing, whole_cm, pay = sets[kept], cm[kept], timing.at(kept), whole_cm[kept], pay[kept]

        by_length = np.argsort(whole_cm, kind="stable")
        shortest = by_length[np.unique(sets[by_length], return_index=True)[1]]
        if len(routes) + len(shortest) > room:
            return None
        found = zip(crew.tasks[paths[shortest, 1:]].tolist(), whole_cm[shortest], pay[shortest], strict=True)
        routes += [Route(crew.workers[0], tuple(tasks), int(length), int(cents)) for tasks, length, cents in found]
    return routes


def _is_outdone(sets: Ints, last: Ints, timing: DurationSegment, has_hours: bool) -> Bools:
    """By the shortest path through the same tasks to the same stop, which stands first among them."""
    is_first = (np.diff(sets, prepend=-1) != 0) | (np.diff(last, prepend=-1) != 0)
    best = timing.at(np.flatnonzero(is_first)[is_first.cumsum() - 1])
    is_no_sooner = (best.seconds <= timing.seconds) & (best.earliest + best.seconds <= timing.earliest + timing.seconds)
    return ~is_first & (is_no_sooner & (best.latest >= timing.latest) if has_hours else True)
