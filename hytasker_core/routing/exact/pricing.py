"""The pricing step of column generation: find the tours that earn more than they cost at given dual prices.

A *site* is a group of tasks that share a place, and a *tour* is a worker's route through sites. A tour's *profit* is
the prices of its tasks less the price of its pay. A tour improves the linear programme if its profit exceeds its
worker's dual price. The search is compiled by numba.
"""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.compiled import compiled
from hytasker_core.geo.travel import CM_PER_KM
from hytasker_core.model.tariff import Tariff
from hytasker_core.model.user_lists import MAX_ON_A_SHORT_ROUTE
from hytasker_core.routing.geometry import Geometry

# The columns of a tour that is found: its worker, its pay in cents, and then its sites.
WORKER_COLUMN = 0
PAY_COLUMN = 1
FIRST_SITE_COLUMN = 2
_EPSILON = 1e-9
_pay_cents = compiled(Tariff.pay_cents)


class DualPrices(NamedTuple):
    """The dual prices of the linear programme over routes, in units of its objective, which is usually tasks."""

    site: Floats
    """For each site, what it is worth to bring a worker to one more task there."""
    cent: float
    """What one cent of pay costs."""
    worker: Floats
    """For each worker, the price of giving them a route."""


class PricingLimits(NamedTuple):
    """Limits on the search for each worker. They are counts, never seconds, so that results repeat."""

    steps: int
    """The most sites to look at as a next stop."""
    tours: int
    """The most tours to return."""


@compiled
def find_tours(
    geometry: Geometry,
    tariff: Tariff,
    starts: Ints,
    available: Bools,
    open_tasks: Ints,
    money_cents: int,
    prices: DualPrices,
    slack: float,
    limits: PricingLimits,
) -> tuple[Ints, Floats]:
    """Search each available worker's tours by branch and bound: depth first, and the nearest site first.

    `starts` is each worker's row in the geometry, and `open_tasks` counts the open tasks at each site. With no `slack`,
    the search keeps a worker's most profitable tours above the worker's own price. With slack, it keeps the first
    `limits.tours` tours whose profit comes within the slack of that price.

    Returns the tours as rows, in which a site is named once for each task and -1 pads the end. Also returns an upper
    bound on each worker's profit, which holds even if the search runs out of steps.
    """
    distance_cm, nearest, reach, task_limits = geometry
    sites = len(open_tasks)
    tours = np.full((len(starts) * limits.tours, FIRST_SITE_COLUMN + MAX_ON_A_SHORT_ROUTE), -1)
    tour_count = 0
    profit_bounds = np.zeros(len(starts))

    # The search's stack, by depth. Each step takes one task, and depth 0 is the worker's start.
    path = np.zeros(MAX_ON_A_SHORT_ROUTE + 1, dtype=np.int64)
    next_neighbour = np.zeros(MAX_ON_A_SHORT_ROUTE + 1, dtype=np.int64)
    travelled_cm = np.zeros(MAX_ON_A_SHORT_ROUTE + 1, dtype=np.int64)
    earned = np.zeros(MAX_ON_A_SHORT_ROUTE + 1)
    taken_at_site = np.zeros(sites, dtype=np.int64)

    dearest_first = np.argsort(-prices.site, kind="mergesort")
    cost_per_cm = prices.cent * tariff.cents_per_km / CM_PER_KM
    cost_per_task = prices.cent * tariff.cents_per_task
    least_price = _EPSILON  # A site that earns nothing is worth no stop, unless every tour is to be listed.
    if slack:
        least_price = -1.0

    for worker in np.flatnonzero(available):
        is_candidate = reach[worker] & (open_tasks > 0) & (prices.site > least_price)
        task_limit = task_limits[worker]
        most_to_gain = _gain_bounds(prices.site - cost_per_task, dearest_first, is_candidate, open_tasks, task_limit)
        profit_to_beat = prices.worker[worker] - slack + _EPSILON
        found = 0
        steps = 0
        depth = 0
        path[0] = starts[worker]
        next_neighbour[0] = 0
        taken_at_site[:] = 0
        while depth >= 0 and steps < limits.steps:
            # Find the nearest untried site through which the tour could still exceed `profit_to_beat`.
            here = path[depth]
            profit = earned[depth] - cost_per_cm * travelled_cm[depth] - cost_per_task * depth
            room = task_limit - depth
            neighbour_count = sites
            if room <= 0:
                neighbour_count = 0
            next_site = -1
            for index in range(next_neighbour[depth], neighbour_count):
                site = nearest[here, index]
                steps += 1
                profit_on_arrival = profit - cost_per_cm * distance_cm[here, site]
                if profit_on_arrival + most_to_gain[room] <= profit_to_beat:
                    break  # Every later site is further still.
                if not is_candidate[site]:
                    continue
                # A tour may stay at a site for more of its tasks, but never comes back to one.
                most_to_take = 1
                if depth > 0 and site == here:
                    most_to_take = open_tasks[site]
                if taken_at_site[site] >= most_to_take:
                    continue
                if profit_on_arrival + prices.site[site] - cost_per_task + most_to_gain[room - 1] > profit_to_beat:
                    next_site = site
                    next_neighbour[depth] = index + 1
                    break
            if next_site < 0:  # Backtrack.
                if depth > 0:
                    taken_at_site[here] -= 1
                depth -= 1
                continue

            # Take a task there, if the time and the money allow.
            length_cm = travelled_cm[depth] + distance_cm[here, next_site]
            pay_cents = _pay_cents(tariff, length_cm, depth + 1)
            if length_cm > tariff.longest_cm[depth + 1] or pay_cents > money_cents:
                next_neighbour[depth] = sites  # Every later site is further still.
                continue
            depth += 1
            path[depth] = next_site
            next_neighbour[depth] = 0
            travelled_cm[depth] = length_cm
            earned[depth] = earned[depth - 1] + prices.site[next_site]
            taken_at_site[next_site] += 1

            # Record the tour so far if it is profitable. Once the worker's rows are full, the oldest is overwritten.
            profit = earned[depth] - prices.cent * pay_cents
            if profit > profit_to_beat:
                row = tour_count + found % limits.tours
                tours[row, WORKER_COLUMN] = worker
                tours[row, PAY_COLUMN] = pay_cents
                for stop in range(depth):
                    tours[row, FIRST_SITE_COLUMN + stop] = path[stop + 1]
                for stop in range(depth, MAX_ON_A_SHORT_ROUTE):
                    tours[row, FIRST_SITE_COLUMN + stop] = -1
                found += 1
                if not slack:
                    profit_to_beat = profit + _EPSILON
                elif found == limits.tours:
                    break

        tour_count += min(found, limits.tours)
        profit_bound = most_to_gain[task_limit]
        if depth < 0:  # The search ran to its end, so no tour beats this.
            profit_bound = min(profit_to_beat, profit_bound)
        profit_bounds[worker] = max(0.0, profit_bound)
    return tours[:tour_count], profit_bounds


@compiled
def _gain_bounds(gains: Floats, dearest_first: Ints, is_candidate: Bools, open_tasks: Ints, task_limit: int) -> Floats:
    """The most that 0, 1, ... `task_limit` tasks could gain if travel were free, given a task's gain at each site."""
    bounds = np.zeros(task_limit + 1)
    taken = 0
    for site in dearest_first:
        if taken == task_limit or gains[site] <= 0:
            break
        if not is_candidate[site]:
            continue
        for _ in range(min(open_tasks[site], task_limit - taken)):
            bounds[taken + 1] = bounds[taken] + gains[site]
            taken += 1
    for size in range(taken, task_limit):
        bounds[size + 1] = bounds[size]
    return bounds
