"""Share the work evenly among the workers, as far as that gives up none of the value that their routes serve.

The method is to tighten the workers' *shifts*, the constraints on their routes, and to solve again. A tighter limit is
kept only if the new routes serve as much as the old.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hytasker_core.base.progress import Progress, part_of
from hytasker_core.model.decisions import Route, tasks_on
from hytasker_core.model.shift import Shift
from hytasker_core.routing.detours import detours
from hytasker_core.routing.problem import Problem, Routes
from hytasker_core.routing.repair import with_stop
from hytasker_core.routing.search.solve import solve

_TASK_LIMIT_TRIES = 4
_LENGTH_LIMIT_TRIES = 3
_MAX_SOLVES = _TASK_LIMIT_TRIES + 1 + _LENGTH_LIMIT_TRIES
_EFFORT_PER_SOLVE = 0.12
"""The share of a full search's work."""
_MOVES_TRIED = 10
"""How many ways of handing a task to one worker are tried, before that worker is given up."""


def share_evenly(problem: Problem, routes: Routes, progress: Progress) -> Routes:
    """Lower the highest task count, move tasks to the workers with the fewest, and shorten the longest route."""
    if len(problem.group_index) < 2 or not routes:
        return routes
    tightening = _Tightening(problem.with_effort(_EFFORT_PER_SOLVE), routes, progress)
    _lower_the_task_limit(tightening, _even_share(problem, len(tasks_on(routes))))
    tightening.fix_task_counts(_level_task_counts(problem, tightening.routes))
    _lower_the_length_limit(tightening)
    return tightening.routes


class _Tightening:
    """The best routes so far, and the problem with the limits that have been kept so far."""

    def __init__(self, problem: Problem, routes: Routes, progress: Progress) -> None:
        self.routes = routes
        self._problem = problem
        self._progress = progress
        self._solves = 0

    def try_task_limit(self, task_limit: int) -> bool:
        """Limit everybody to this many tasks if that loses no value, and say whether it is kept."""
        shifts = {}
        for worker, shift in self._problem.shifts.items():
            shifts[worker] = shift._replace(most_tasks=min(shift.most_tasks, task_limit))
        return self._try_shifts(shifts)

    def try_length_limit(self, longest_cm: int) -> bool:
        """Limit everybody to this distance if that loses no value, and say whether it is kept."""
        shifts = {}
        for worker, shift in self._problem.shifts.items():
            shifts[worker] = shift._replace(longest_cm=min(shift.longest_cm, longest_cm))
        return self._try_shifts(shifts)

    def fix_task_counts(self, routes: Routes) -> None:
        """Go on from these routes, capping each worker at their present task count if that loses no value."""
        self.routes = routes
        shifts = {}
        for route in routes:
            shifts[route.worker] = self._problem.shifts[route.worker]._replace(most_tasks=len(route.tasks))
        self._try_shifts(shifts)

    def _try_shifts(self, shifts: Mapping[int, Shift]) -> bool:
        """Solve under these shifts. If that loses no value, keep them and the new routes, and say so."""
        stricter = replace(self._problem, shifts=shifts)
        share_done = self._solves / _MAX_SOLVES
        progress = part_of(self._progress, share_done, share_done + 0.1, "sharing evenly: ")
        routes = solve(stricter, self.routes, progress).routes
        self._solves += 1
        if stricter.job.value_of(routes) < stricter.job.value_of(self.routes):
            return False
        self._problem = stricter
        self.routes = routes
        return True


def _lower_the_task_limit(tightening: _Tightening, even_share: int) -> None:
    """Search for the lowest common task limit. It is usually near the even share, so the tries lean that way."""
    low = even_share
    high = max(len(route.tasks) for route in tightening.routes)
    task_limit = low
    for _ in range(_TASK_LIMIT_TRIES):
        if low >= high:
            return
        if tightening.try_task_limit(task_limit):
            high = task_limit
        else:
            low = task_limit + 1
        task_limit = low + (high - low) // 3


def _lower_the_length_limit(tightening: _Tightening) -> None:
    """Bisect a common limit on distance, between the mean length of the routes and the longest."""
    lengths_cm = [route.length_cm for route in tightening.routes]
    low = sum(lengths_cm) // len(lengths_cm)
    high = max(lengths_cm)
    for _ in range(_LENGTH_LIMIT_TRIES):
        longest_cm = (low + high) // 2
        if tightening.try_length_limit(longest_cm):
            high = longest_cm
        else:
            low = longest_cm


def _even_share(problem: Problem, task_count: int) -> int:
    """The lowest common task limit under which the workers still have room for this many tasks."""
    capacities = [min(group.shift.most_tasks, len(group.tasks)) for group in problem.groups for _ in group.workers]
    for task_limit in range(1, task_count):
        if sum(min(capacity, task_limit) for capacity in capacities) >= task_count:
            return task_limit
    return task_count


def _level_task_counts(problem: Problem, routes: Routes) -> Routes:
    """Let the workers with the fewest tasks take one at a time from those with at least two more."""
    route_of = problem.routes_by_worker(routes)
    takers = set(problem.group_index)
    while takers:
        taker = min(takers, key=lambda worker: (len(route_of[worker].tasks), worker))
        if changed_routes := _take_one_task(problem, route_of, taker):
            route_of |= changed_routes
        else:
            takers.remove(taker)
    return tuple(route for route in route_of.values() if route.tasks)


def _take_one_task(problem: Problem, route_of: Mapping[int, Route], taker: int) -> dict[int, Route]:
    """Hand the taker the task that adds the least distance. Return both new routes by worker, or {} if none fits."""
    campaign = problem.campaign
    group = problem.group_of(taker)
    taker_route = route_of[taker]
    longer_routes = [route for route in route_of.values() if len(route.tasks) >= len(taker_route.tasks) + 2]
    route_with_task = {task: route for route in longer_routes for task in route.tasks}
    tasks = np.intersect1d(group.tasks, list(route_with_task)).astype(np.int64)
    if not len(tasks) or len(taker_route.tasks) >= group.shift.most_tasks:
        return {}
    insertions = detours(campaign, group.shift, taker_route.tasks, tasks)
    positions, columns = np.nonzero(insertions.fits)
    shortest_first = np.argsort(insertions.length_cm[positions, columns], kind="stable")
    for move in shortest_first[:_MOVES_TRIED]:
        task = int(tasks[columns[move]])
        giver_route = route_with_task[task]
        shortened = Route.of(campaign, giver_route.worker, [other for other in giver_route.tasks if other != task])
        changed_routes = {shortened.worker: shortened, taker: with_stop(problem, taker_route, task, positions[move])}
        if problem.is_within_shift(shortened) and problem.is_affordable({**route_of, **changed_routes}.values()):
            return changed_routes
    return {}
