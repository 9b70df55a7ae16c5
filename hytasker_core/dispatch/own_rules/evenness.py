"""Share the work evenly, as far as that gives up no worth."""

from collections.abc import Mapping
from dataclasses import replace

from hytasker_core.base.progress import Progress, part_of
from hytasker_core.dispatch.own_rules.problem import Problem, Routes
from hytasker_core.dispatch.own_rules.solve import solve

_TRIES = 4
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
    sharing.holds("most_tasks", high)
    sharing.holds("most_tasks", _just_enough(sharing.problem, sharing.routes))

    lengths = [route.length_cm for route in sharing.routes]
    low, high = sum(lengths) // len(lengths), max(lengths)
    for _ in range(_TRIES - 1):
        most = (low + high) // 2
        low, high = (low, most) if sharing.holds("longest_cm", most) else (most, high)
    return sharing.routes


class _Sharing:
    def __init__(self, problem: Problem, routes: Routes, progress: Progress) -> None:
        self.problem, self.routes, self._progress, self._tries = problem, routes, progress, 0

    def holds(self, limit: str, most: int | Mapping[int, int]) -> bool:
        """Keep a stricter limit, for all or by worker, if as much worth can be had under it."""
        problem, job = self.problem, self.problem.job
        caps = dict.fromkeys(problem.crew_of, most) if isinstance(most, int) else most
        shifts = {
            worker: (shift := problem.shifts[worker])._replace(**{limit: min(getattr(shift, limit), cap)})
            for worker, cap in caps.items()
        }
        stricter, found = replace(problem, shifts=shifts), self.routes
        if not all(map(stricter.keeps_the_rules, found)):
            share = min(self._tries / (2 * _TRIES), 0.9)
            found, _ = solve(stricter, found, part_of(self._progress, share, share + 0.1, "sharing evenly: "))
            self._tries += 1
        if is_as_good := job.value_of(found) >= job.value_of(self.routes):
            self.problem, self.routes = stricter, found
        return is_as_good


def _room(problem: Problem) -> dict[int, int]:
    return {worker: min(crew.shift.most_tasks, len(crew.tasks)) for crew in problem.crews for worker in crew.workers}


def _even_share(problem: Problem, tasks: int) -> int:
    room = _room(problem).values()
    return next((most for most in range(1, tasks) if sum(min(own, most) for own in room) >= tasks), tasks)


def _just_enough(problem: Problem, routes: Routes) -> dict[int, int]:
    """Limits that add up to the tasks, so that everybody must fill theirs. Those with fewer now get the lower ones."""
    limits, has = _room(problem), {route.worker: len(route.tasks) for route in routes}
    for _ in range(sum(limits.values()) - sum(has.values())):
        limits[max(limits, key=lambda worker: (limits[worker], -has.get(worker, 0)))] -= 1
    return limits | {worker: 0 for worker in has if worker not in limits}
