"""Share the work evenly, as far as that gives up no worth."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hytasker_core.base.progress import Progress, part_of
from hytasker_core.model.decisions import Route
from hytasker_core.model.shift import Shift
from hytasker_core.routing.detours import detours
from hytasker_core.routing.problem import Problem, Routes
from hytasker_core.routing.search.solve import solve

_TRIES, _MOVES_TRIED = 4, 10
_EFFORT = 0.12


def evened(problem: Problem, routes: Routes, progress: Progress) -> Routes:
    """Lower the most tasks that anybody has, bring in those with the fewest, and then shorten the longest route."""
    if len(problem.crew_of) < 2 or not routes:
        return routes
    sharing = _Sharing(problem.with_effort(_EFFORT), routes, progress)
    served = sum(len(route.tasks) for route in routes)
    low, high = _even_share(problem, served), max(len(route.tasks) for route in routes)
    for attempt in range(_TRIES):
        if low < high:
            most = low + (high - low) // 3 * bool(attempt)
            low, high = (low, most) if sharing.holds("most_tasks", most) else (most + 1, high)
    sharing.keep_counts(_levelled(problem, sharing.routes))

    lengths = [route.length_cm for route in sharing.routes]
    low, high = sum(lengths) // len(lengths), max(lengths)
    for _ in range(_TRIES - 1):
        most = (low + high) // 2
        low, high = (low, most) if sharing.holds("longest_cm", most) else (most, high)
    return sharing.routes


class _Sharing:
    def __init__(self, problem: Problem, routes: Routes, progress: Progress) -> None:
        self.problem, self.routes, self._progress, self._tries = problem, routes, progress, 0

    def holds(self, limit: str, most: int) -> bool:
        """Keep a stricter limit for all, if as much worth can be had under it."""
        shifts = self.problem.shifts.items()
        return self._keeps({one: shift._replace(**{limit: min(getattr(shift, limit), most)}) for one, shift in shifts})

    def keep_counts(self, routes: Routes) -> None:
        """From now on everybody has as many tasks as in these routes."""
        self.routes = routes
        self._keeps({one.worker: self.problem.shifts[one.worker]._replace(most_tasks=len(one.tasks)) for one in routes})

    def _keeps(self, shifts: Mapping[int, Shift]) -> bool:
        stricter, job, share = replace(self.problem, shifts=shifts), self.problem.job, self._tries / (2 * _TRIES)
        found, _ = solve(stricter, self.routes, part_of(self._progress, share, share + 0.1, "sharing evenly: "))
        self._tries += 1
        if is_as_good := job.value_of(found) >= job.value_of(self.routes):
            self.problem, self.routes = stricter, found
        return is_as_good


def _even_share(problem: Problem, tasks: int) -> int:
    room = [min(crew.shift.most_tasks, len(crew.tasks)) for crew in problem.crews for _ in crew.workers]
    return next((most for most in range(1, tasks) if sum(min(own, most) for own in room) >= tasks), tasks)


def _levelled(problem: Problem, routes: Routes) -> Routes:
    """Those with the fewest tasks take one at a time from those with at least two more."""
    standing = {worker: Route.empty(worker) for worker in problem.crew_of} | {one.worker: one for one in routes}
    takers = set(problem.crew_of)
    while takers:
        taker = min(takers, key=lambda worker: (len(standing[worker].tasks), worker))
        if changed := _taking_one(problem, standing, taker):
            standing |= changed
        else:
            takers.remove(taker)
    return tuple(route for route in standing.values() if route.tasks)


def _taking_one(problem: Problem, standing: Mapping[int, Route], taker: int) -> dict[int, Route]:
    """The two new routes, after the move that adds the least to the taker's way."""
    campaign, crew, own = problem.campaign, problem.crews[problem.crew_of[taker]], standing[taker].tasks
    givers = {task: one for one in standing.values() if len(one.tasks) > len(own) + 1 for task in one.tasks}
    tasks = np.intersect1d(crew.tasks, list(givers)).astype(np.int64)
    if not len(tasks) or len(own) >= crew.shift.most_tasks:
        return {}
    ways = detours(campaign, crew.shift, own, tasks)
    positions, columns = np.nonzero(ways.fits)
    for option in np.argsort(ways.length_cm[positions, columns], kind="stable")[:_MOVES_TRIED]:
        task, at = int(tasks[columns[option]]), positions[option]
        less = Route.of(campaign, givers[task].worker, [other for other in givers[task].tasks if other != task])
        changed = {less.worker: less, taker: Route.of(campaign, taker, (*own[:at], task, *own[at:]))}
        if problem.keeps_the_rules(less) and problem.is_affordable({**standing, **changed}.values()):
            return changed
    return {}
