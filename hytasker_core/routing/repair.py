"""Cut routes down until they keep the rules and the budget, and add what still fits. Both are greedy and quick."""

import heapq
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY
from hytasker_core.model.decisions import Route, pay_of, tasks_on
from hytasker_core.model.shift import NOWHERE
from hytasker_core.routing.detours import detours
from hytasker_core.routing.problem import Problem, Routes

_LEAST_COST_CM = 1_000


class _Offers(NamedTuple):
    """What one worker could add, the best first."""

    score: Floats
    task: Ints
    position: Ints
    extra_cents: Ints


def mended(problem: Problem, routes: Iterable[Route] = ()) -> Routes:
    return greedy_insert(problem, trimmed(problem, routes))


def trimmed(problem: Problem, routes: Iterable[Route]) -> Routes:
    """Drop the stops that bring the least for what they cost."""
    kept = {}
    for route in (route for route in routes if route.worker in problem.crew_of):
        tasks = np.array(route.tasks)
        tasks = tasks[np.isin(tasks, problem.crews[problem.crew_of[route.worker]].tasks)]
        kept[route.worker] = _valid_part(problem, Route.of(problem.campaign, route.worker, tasks.tolist()))
    poorest = {worker: _poorest_stop(problem, route) for worker, route in kept.items() if route.tasks}
    while not problem.is_affordable(kept[worker] for worker in poorest):
        worker = min(poorest, key=poorest.__getitem__)
        kept[worker] = _valid_part(problem, _without(problem, kept[worker], poorest.pop(worker)[1]))
        if kept[worker].tasks:
            poorest[worker] = _poorest_stop(problem, kept[worker])
    return tuple(route for route in kept.values() if route.tasks)


def greedy_insert(problem: Problem, routes: Routes = ()) -> Routes:
    """Add the task that brings the most for what it costs, again and again, until none fits."""
    standing = {worker: Route.empty(worker) for worker in problem.crew_of} | {r.worker: r for r in routes}
    money = problem.job.money_cents - pay_of(routes)
    is_open = problem.values > 0
    is_open[tasks_on(routes)] = False
    offers = {worker: _offers(problem, standing[worker], is_open) for worker in problem.crew_of}
    queue = sorted((-own.score[0], worker, 0) for worker, own in offers.items() if len(own.task))
    while queue:
        _, worker, at = heapq.heappop(queue)
        own, route = offers[worker], standing[worker]
        if is_open[task := own.task[at]] and own.extra_cents[at] <= money:
            tasks = (*route.tasks[: own.position[at]], task, *route.tasks[own.position[at] :])
            standing[worker], is_open[task] = Route.of(problem.campaign, worker, tasks), False
            money -= standing[worker].pay_cents - route.pay_cents
            own = offers[worker] = _offers(problem, standing[worker], is_open)
        if (stands := is_open[own.task] & (own.extra_cents <= money)).any():
            heapq.heappush(queue, (-own.score[at := int(stands.argmax())], worker, at))
    return tuple(route for route in standing.values() if route.tasks)


def stop_scores(problem: Problem, route: Route) -> Floats:
    """What each stop brings for what it costs."""
    tasks = np.array(route.tasks)
    return problem.values[tasks] / _cost_cm(problem, route.worker, tasks, _savings_cm(problem, route))


def _savings_cm(problem: Problem, route: Route) -> Ints:
    """How much shorter the route would be without each stop."""
    if len(route.tasks) == 1:
        return np.array([route.length_cm])
    shift, stops = problem.shifts[route.worker], problem.campaign.stops(route.worker, route.tasks)
    travel = problem.campaign.travel_by(shift.mode)
    legs = travel.legs_cm(stops)
    inner = legs[:-1] + legs[1:] - travel.distances_cm(stops[:-2], stops[2:]).diagonal()
    return np.append(inner, legs[-1]) if shift.end == NOWHERE else inner


def _offers(problem: Problem, route: Route, is_open: Bools) -> _Offers:
    crew = problem.crews[problem.crew_of[route.worker]]
    tasks = crew.tasks[is_open[crew.tasks] & (len(route.tasks) < crew.shift.most_tasks)]
    if not len(tasks):
        return _Offers(np.zeros(0), tasks, tasks, tasks)
    ways = detours(problem.campaign, crew.shift, route.tasks, tasks)
    lengths = np.where(ways.fits, ways.length_cm, NO_WAY)
    position, length = lengths.argmin(axis=0), lengths.min(axis=0)
    score = problem.values[tasks] / _cost_cm(problem, route.worker, tasks, length - route.length_cm)
    extra = problem.campaign.tariff.pays_cents(length, len(route.tasks) + 1) - route.pay_cents
    order = np.argsort(-score, kind="stable")
    order = order[length[order] < NO_WAY]
    return _Offers(score[order], tasks[order], position[order], extra[order])


def _cost_cm(problem: Problem, worker: int, tasks: Ints, extra_cm: Ints) -> Floats:
    """A stop's way, and its fee as a way. Where nothing is paid, time is what is short."""
    tariff, pace = problem.campaign.tariff, problem.shifts[worker].seconds_per_cm
    if tariff.cents_per_km:
        besides = tariff.cents_per_task * CM_PER_KM / tariff.cents_per_km
    else:
        besides = problem.campaign.timing.seconds[tasks] / pace if pace else 0
    return np.maximum(extra_cm, 0) + besides + _LEAST_COST_CM


def _poorest_stop(problem: Problem, route: Route) -> tuple[float, int]:
    scores = stop_scores(problem, route)
    return float(scores.min()), int(scores.argmin())


def _without(problem: Problem, route: Route, stop: int) -> Route:
    return Route.of(problem.campaign, route.worker, route.tasks[:stop] + route.tasks[stop + 1 :])


def _valid_part(problem: Problem, route: Route) -> Route:
    while route.tasks and not problem.keeps_the_rules(route):
        route = _without(problem, route, _poorest_stop(problem, route)[1])
    return route
