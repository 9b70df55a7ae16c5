"""Find the routes that are worth more than they cost at given prices: the pricing step of column generation."""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.compiled import compiled
from hytasker_core.geo.travel import CM_PER_KM
from hytasker_core.model.tariff import Tariff
from hytasker_core.model.user_lists import MOST_ON_A_SHORT_ROUTE as _MOST
from hytasker_core.routing.geometry import Geometry

_TINY = 1e-9
_pay_cents = compiled(Tariff.pay_cents)


class Prices(NamedTuple):
    """The dual prices of the route programme, in tasks."""

    per_task: Floats
    """What it is worth to bring a worker to one more task at each site."""
    per_cent: float
    per_worker: Floats


class Effort(NamedTuple):
    """Limits for each worker's search. They are counts, never seconds, so that results repeat."""

    steps: int
    routes: int


@compiled
def find_routes(
    geometry: Geometry, tariff: Tariff, starts: Ints, available: Bools, open_tasks: Ints, money: int,
    prices: Prices, slack: float, effort: Effort,
) -> tuple[Ints, Floats]:  # fmt: skip
    """Give routes as rows (worker, pay, sites once per task, padded with -1), and each worker's top profit.

    With no `slack`, a worker's routes are their best ones above the worker's own price. With slack,
    they are all those within it of that price. The top profit is an upper bound even if effort runs out.
    """
    distance, nearest, reach, limits = geometry
    found = np.full((len(starts) * effort.routes, 2 + _MOST), -1)
    top_profit = np.zeros(len(starts))
    used = np.zeros(len(open_tasks), dtype=np.int64)
    path, cursor, travelled = np.zeros((3, _MOST + 1), dtype=np.int64)
    earned = np.zeros(_MOST + 1)
    dearest_first = np.argsort(-prices.per_task, kind="mergesort")
    per_cm = prices.per_cent * tariff.cents_per_km / CM_PER_KM
    fee = prices.per_cent * tariff.cents_per_task
    least_prize = -1.0 if slack else _TINY
    count = 0
    for worker in np.flatnonzero(available):
        wanted = reach[worker] & (open_tasks > 0) & (prices.per_task > least_prize)
        limit = limits[worker]
        hope = _best_sums(prices.per_task - fee, dearest_first, wanted, open_tasks, limit)
        bar = prices.per_worker[worker] - slack + _TINY
        kept = steps = depth = 0
        path[0], cursor[0] = starts[worker], 0
        used[:] = 0
        while depth >= 0 and steps < effort.steps:
            place, site = path[depth], -1
            profit = earned[depth] - per_cm * travelled[depth] - fee * depth
            for index in range(cursor[depth], len(open_tasks) if depth < limit else 0):
                near = nearest[place, index]
                steps += 1
                after_leg = profit - per_cm * distance[place, near]
                if after_leg + hope[limit - depth] <= bar:
                    break
                if not wanted[near] or used[near] >= (open_tasks[near] if depth and near == place else 1):
                    continue
                if after_leg + prices.per_task[near] - fee + hope[limit - depth - 1] > bar:
                    site, cursor[depth] = near, index + 1
                    break
            if site < 0:
                if depth:
                    used[place] -= 1
                depth -= 1
                continue
            length = travelled[depth] + distance[place, site]
            pay = _pay_cents(tariff, length, depth + 1)
            if length > tariff.longest_cm[depth + 1] or pay > money:
                cursor[depth] = len(open_tasks)  # Every later site is further still.
                continue
            depth += 1
            path[depth], cursor[depth], travelled[depth] = site, 0, length
            earned[depth] = earned[depth - 1] + prices.per_task[site]
            used[site] += 1
            profit = earned[depth] - prices.per_cent * pay
            if profit > bar:
                row = count + kept % effort.routes
                found[row, 0], found[row, 1] = worker, pay
                for stop in range(_MOST):
                    found[row, 2 + stop] = path[stop + 1] if stop < depth else -1
                kept += 1
                if not slack:
                    bar = profit + _TINY
                elif kept == effort.routes:
                    break
        count += min(kept, effort.routes)
        top_profit[worker] = max(0.0, min(bar, hope[limit]) if depth < 0 else hope[limit])
    return found[:count], top_profit


@compiled
def _best_sums(prizes: Floats, dearest_first: Ints, wanted: Bools, open_tasks: Ints, limit: int) -> Floats:
    """The most that 0, 1, ... `limit` tasks could earn if travel were free."""
    sums = np.zeros(limit + 1)
    taken = 0
    for site in dearest_first:
        if taken == limit or prizes[site] <= 0:
            break
        for _ in range(min(open_tasks[site], limit - taken) if wanted[site] else 0):
            sums[taken + 1] = sums[taken] + prizes[site]
            taken += 1
    for size in range(taken, limit):
        sums[size + 1] = sums[size]
    return sums
