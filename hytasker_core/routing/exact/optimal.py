"""Serve the most tasks, or the most worth, for the money left, by short routes.

Among equals, prefer the tasks that recruits are least likely to pass later, then the shorter way.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.decisions import Dispatch, DispatchJob, Route, tasks_on
from hytasker_core.model.money import cents
from hytasker_core.model.user_lists import MOST_MONEY
from hytasker_core.routing.exact.pricing import Effort, Prices
from hytasker_core.routing.exact.programme import RouteProgramme, Tour
from hytasker_core.routing.paper.rule import dispatch_by_paper_rule

ROUNDS = 60
THOROUGH = Effort(steps=300_000, routes=3)
_NODES = 50
# With this few open tasks, every route that could matter is listed, and the answer is exact.
_FEW_TASKS = 10
_LISTED_ROUTES = 8_000
_NEAR_MISSES = 600
_ROUNDING = 1e-6
_NOTIONAL_PAY = 100


def dispatch_optimally(job: DispatchJob, progress: Progress = silent) -> Dispatch:
    """Start from the paper's routes, and never serve fewer tasks than they do."""
    dispatch = _improved(job, dispatch_by_paper_rule(job).routes, progress)
    if job.campaign.tariff.cents_per_km or not dispatch.routes:
        return dispatch
    return replace(dispatch, routes=_shortened(job, dispatch.routes))


def _shortened(job: DispatchJob, routes: tuple[Route, ...]) -> tuple[Route, ...]:
    """Where the way is unpaid, solve again as if it were paid. With a fee, the money holds only for the same tasks."""
    campaign, open_tasks = job.campaign, job.open_tasks
    if campaign.tariff.cents_per_task:
        open_tasks = np.isin(np.arange(len(open_tasks)), tasks_on(routes))
    paid = replace(campaign, settings=replace(campaign.settings, reward_per_km=_NOTIONAL_PAY, task_fee=0))
    twin = replace(job, campaign=paid, open_tasks=open_tasks, money_cents=cents(MOST_MONEY))
    found = _improved(twin, tuple(Route.of(paid, route.worker, route.tasks) for route in routes), silent).routes
    return tuple(Route.of(campaign, route.worker, route.tasks) for route in found)


def _improved(job: DispatchJob, routes: tuple[Route, ...], progress: Progress) -> Dispatch:
    values = job.site_values
    programme = RouteProgramme(job.campaign, values)
    programme.pose(job.open_per_site, job.available, job.money_cents)
    programme.add(_tours(job, routes))
    bound = programme.proven_bound(ROUNDS, THOROUGH, progress)
    most = math.floor(bound + _ROUNDING) if (values == 1).all() else bound - _ROUNDING
    search = _Search(job, programme, most, progress)

    # One more task outweighs every preference among the tasks.
    late = job.late_chances if job.late_chances is not None and job.campaign.has_calls else 0
    worth = (job.open_tasks.sum() + 2) * values - late * values.min()
    routes = search.improved(routes, worth, 0.0, gap=0.02)
    programme.require(worth, float(worth @ _served(job, routes)) - _ROUNDING)
    routes = search.improved(routes, np.zeros(len(worth)), 1 / programme.unit, gap=0.1)
    routes = tuple(sorted(routes, key=lambda route: (route.pay_cents, route.worker)))
    return Dispatch(routes, round(bound, 4), job.value_of(routes) >= most)


@dataclass(frozen=True)
class _Search:
    job: DispatchJob
    programme: RouteProgramme
    most: float
    progress: Progress

    def improved(self, routes: tuple[Route, ...], worth: Floats, cost_per_cent: float, gap: float) -> tuple[Route, ...]:
        job, programme = self.job, self.programme
        exact = job.open_tasks.sum() <= _FEW_TASKS

        def rank(routes: tuple[Route, ...]) -> tuple[float, float]:
            served, pay = _served(job, routes), Dispatch(routes).pay_cents
            in_time = all(job.campaign.tariff.in_time(route.length_cm, len(route.tasks)) for route in routes)
            value = job.value_of(routes) if in_time and pay <= job.money_cents else -1
            return value, float(worth @ served) - cost_per_cent * pay

        def best_whole(routes: tuple[Route, ...]) -> tuple[Route, ...]:
            programme.add(_tours(job, routes))
            tours = programme.best_whole(_tours(job, routes), *((10_000, 0.0) if exact else (_NODES, gap)))
            return max(routes, job.routes_through((tour.worker, tour.sites) for tour in tours), key=rank)

        programme.set_objective(worth, cost_per_cent)
        prices, _ = programme.improve(ROUNDS, THOROUGH, self.progress)
        fractional_best = programme.value()
        routes = best_whole(routes)
        served, value = rank(routes)
        if exact or (served < self.most and not cost_per_cent):
            # A better choice can only use routes whose loss at these prices is within what is left to win.
            slack = fractional_best - value if exact else fractional_best - value - worth.min()
            effort = Effort(THOROUGH.steps, max(_LISTED_ROUTES // max(job.available.sum(), 1), 10))
            tours, _ = programme.search(prices, effort, max(slack, 0) + _ROUNDING)
            tours = list({tour.work: tour for tour in sorted(tours, reverse=True)}.values())
            tours.sort(key=lambda tour: round(_loss(tour, prices), 6))
            if programme.add(tours if exact else tours[:_NEAR_MISSES]):
                routes = best_whole(routes)
        return routes


def _loss(tour: Tour, prices: Prices) -> float:
    earned = sum(prices.per_task[site] for site in tour.sites)
    return prices.per_worker[tour.worker] + prices.per_cent * tour.pay_cents - earned


def _tours(job: DispatchJob, routes: tuple[Route, ...]) -> list[Tour]:
    site = job.campaign.tasks.site
    return [Tour(route.worker, route.pay_cents, tuple(site[list(route.tasks)].tolist())) for route in routes]


def _served(job: DispatchJob, routes: tuple[Route, ...]) -> Ints:
    sites = [site for tour in _tours(job, routes) for site in tour.sites]
    return np.bincount(np.array(sites, dtype=np.int64), minlength=len(job.open_per_site))
