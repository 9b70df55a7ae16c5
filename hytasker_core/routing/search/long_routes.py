"""Steer PyVRP's searches, and hold the budget that it does not know."""

import math
from dataclasses import replace
from functools import partial

from hytasker_core.base.parallel import parallel_map
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.geo.travel import CM_PER_KM
from hytasker_core.model.decisions import Route, pay_of
from hytasker_core.model.shift import Shift
from hytasker_core.routing.problem import Problem, Routes
from hytasker_core.routing.repair import mended, trimmed
from hytasker_core.routing.search.pyvrp_search import Search
from hytasker_core.routing.search.selection import best_of
from hytasker_core.scenario.draws import RandomStream

_ITERATIONS_PER_TASK, _MOST_ITERATIONS, _LEAST_ITERATIONS = 60, 20_000, 20
_FRESH_STARTS, _POOLED_UP_TO_TASKS = 4, 200
_PRICES_TRIED = 6
_NEARLY = 1.1
_SHARES_OF_THE_BUDGET = ((0.8, 1.25), (1, 1), (0.9, 1.1), (1, 1))
_NODES, _MOST_POOLED = 20, 3_000
_REGIONS_AT_HALF_SPEED = 8
_DOING = "searching for long routes"


def long_routes(problem: Problem, start: Routes, progress: Progress) -> Routes:
    """Never worse than `start`, which must keep the rules and the budget."""
    tariff = problem.campaign.tariff
    if not (tariff.cents_per_km or tariff.cents_per_task):
        return _most_worth(problem, start, progress)
    search = Search(problem)
    iterations = _iterations(problem, 0.1)
    lavish, _ = search.run(search.full_prizes, start, _seed(problem), iterations, part_of(progress, 0, 0.1))
    best = max(start, mended(problem, lavish), key=problem.rank)
    if problem.is_affordable(lavish):
        return _most_worth(problem, best, part_of(progress, 0.1, 1))
    if _is_small(problem) and pay_of(lavish) <= _NEARLY * problem.job.money_cents:
        best = _most_worth(problem, best, part_of(progress, 0.1, 0.1))
    return _within_budget(problem, best, lavish, part_of(progress, 0.1, 1))


def glance(problem: Problem, start: Routes) -> Routes:
    search = Search(problem)
    found, _ = search.run(search.full_prizes, start, _seed(problem), _iterations(problem, 0.02), silent)
    return max(start, mended(problem, found), key=problem.rank)


def _most_worth(problem: Problem, start: Routes, progress: Progress) -> Routes:
    """As if there were no budget. A small problem gets several searches, and then the best mix of their routes."""
    search, is_small = Search(problem), _is_small(problem)
    searches = _FRESH_STARTS if is_small else 2
    iterations = _iterations(problem, 2 / searches)
    jobs = [
        partial(
            search.run,
            search.full_prizes,
            start * (number % 2 == 0),
            _seed(problem, number),
            iterations,
            pooling=is_small,
        )
        for number in range(searches)
    ]
    found = parallel_map(jobs, part_of(progress, 0, 0.9), _DOING)
    best = max(start, *(mended(problem, routes) for routes, _ in found), key=problem.rank)
    if not is_small or problem.does_all(best):
        return best
    progress(0.9, "mixing the best routes")
    pool = [route for routes, met in found for route in (*routes, *met[-_MOST_POOLED // searches :])]
    mixed = mended(problem, best_of(problem, pool, best, _NODES, shortest=False)[0])
    polished, _ = search.run(search.full_prizes, mixed, _seed(problem), iterations // 10 + 1, part_of(progress, 0.9, 1))
    return max(mixed, mended(problem, polished), key=problem.rank)


def _within_budget(problem: Problem, start: Routes, lavish: Routes, progress: Progress) -> Routes:
    """Find the price of money at which the searches spend about the budget, and mix their routes.

    Then split the budget as that mix does, which makes it a limit of each worker's own, and search again. Searches
    with a little more and a little less give the next mix longer and shorter routes to choose from.
    """
    firsts = (start, lavish, (), lavish)[: _FRESH_STARTS if _is_small(problem) else 2]
    chains = [partial(_at_rising_and_falling_prices, problem, first, number) for number, first in enumerate(firsts)]
    tried = [routes for chain in parallel_map(chains, part_of(progress, 0, 0.4), _DOING) for routes in chain]
    affordable = [start, *(mended(problem, routes) for routes in tried)]
    best, pool = max(affordable, key=problem.rank), [route for routes in (*tried, *affordable) for route in routes]
    for number, shares in enumerate(_SHARES_OF_THE_BUDGET):
        if not (best := mended(problem, best_of(problem, pool, best, _NODES, shortest=False)[0])):
            break
        jobs = [partial(_with_a_share, problem, best, share, (number, at)) for at, share in enumerate(shares)]
        done = 0.4 + 0.6 * number / len(_SHARES_OF_THE_BUDGET)
        found = parallel_map(jobs, part_of(progress, done, done + 0.6 / len(_SHARES_OF_THE_BUDGET)), _DOING)
        found += [mended(problem, routes) for routes in found]
        best = max(best, *filter(problem.is_affordable, found), key=problem.rank)
        pool += [route for routes in found for route in routes]
    return best


def _with_a_share(problem: Problem, routes: Routes, share: float, part: tuple[int, int], progress: Progress) -> Routes:
    """Search with each worker held to that share of what they are paid now."""
    tariff, spare = problem.campaign.tariff, problem.job.money_cents - pay_of(routes)

    def held(route: Route) -> Shift:
        shift, money = problem.shifts[route.worker], int(share * (route.pay_cents + spare // len(routes)))
        tasks = min(round(share * len(route.tasks)), shift.most_tasks) if tariff.cents_per_task else shift.most_tasks
        for_travel = max(money - tariff.cents_per_task * tasks, 0)
        longest = for_travel * CM_PER_KM // tariff.cents_per_km if tariff.cents_per_km else shift.longest_cm
        return shift._replace(most_tasks=tasks, longest_cm=min(longest, shift.longest_cm))

    split = replace(problem, shifts={route.worker: held(route) for route in routes})
    if not split.crews:
        return ()
    search, seed = Search(split), _seed(problem, *part, 0)
    return search.run(search.full_prizes, trimmed(split, routes), seed, _iterations(problem, 0.15), progress)[0]


def _at_rising_and_falling_prices(problem: Problem, routes: Routes, number: int, progress: Progress) -> list[Routes]:
    """Bisect the way that a unit of worth may cost. It begins at what the budget would give each task."""
    search, tariff, money = Search(problem), problem.campaign.tariff, problem.job.money_cents
    cm_per_cent = CM_PER_KM / max(tariff.cents_per_km, tariff.cents_per_task / 100)
    price = 2 * max(money, 1) * cm_per_cent / max(problem.job.value_of(mended(problem)), 1e-9)
    factor, tried = 2.0, list[Routes]()
    for step in range(_PRICES_TRIED):
        prizes = problem.values * price - tariff.cents_per_task * cm_per_cent
        report = part_of(progress, step / _PRICES_TRIED, (step + 1) / _PRICES_TRIED)
        found, _ = search.run(prizes, routes, _seed(problem, number, step), _iterations(problem, 0.08), report)
        if (tried and problem.is_affordable(found) != problem.is_affordable(tried[-1])) or factor < 2:
            factor = math.sqrt(factor)
        price *= factor if problem.is_affordable(found) else 1 / factor
        tried.append(found)
        routes = found or routes
    return tried


def _is_small(problem: Problem) -> bool:
    return len(problem.tasks) <= _POOLED_UP_TO_TASKS


def _iterations(problem: Problem, share: float) -> int:
    """Each region makes every step dearer."""
    regions = sum(not problem.campaign.reach[crew.workers[0]].all() for crew in problem.crews)
    usual = min(_ITERATIONS_PER_TASK * len(problem.tasks), _MOST_ITERATIONS) / (1 + regions / _REGIONS_AT_HALF_SPEED)
    return max(round(usual * share * problem.job.effort), _LEAST_ITERATIONS)


def _seed(problem: Problem, *part: int) -> int:
    return int(RandomStream.LONG_ROUTES.of(problem.campaign.settings.seed, *part).integers(2**31))
