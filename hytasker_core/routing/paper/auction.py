"""The paper's dispatch rule as an auction, compiled by numba.

Each free worker *offers* their shortest route through as many open tasks as they can take, and the cheapest offer that
the money covers wins. When none is affordable, offers shrink by one task. Losing tasks never makes an offer of the same
size cheaper, so an outdated offer is still a lower bound, and is searched for again only when it is the cheapest.

A *site* is a group of tasks that share a place. `open_tasks` counts the open tasks at each site, `starts` is each
worker's row in the geometry, and `available` says which workers take part. The table of offers is laid out in `offers`.
"""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.compiled import compiled
from hytasker_core.model.tariff import Tariff
from hytasker_core.model.user_lists import MAX_ON_A_SHORT_ROUTE
from hytasker_core.routing.geometry import Geometry
from hytasker_core.routing.paper.offers import (
    LENGTH,
    OFFER_COLUMNS,
    SIZE,
    Workspace,
    is_offer_current,
    new_workspace,
    search_offer,
)

# An offer's *key* is one number to sort by. From the highest bits down, it packs the pay, the size and the worker.
_WORKER_BITS = 16
_SIZE_BITS = 4
_PAY_SHIFT = _WORKER_BITS + _SIZE_BITS
_WORKER_MASK = (1 << _WORKER_BITS) - 1
_NO_OFFER = 2**62
"""The key of a worker who offers nothing. It sorts last, and no money covers it."""
_MIN_WIDENING_CM = 30_000
"""A search for an offer is cut off at 4/3 of its lower bound or of the longest winner if greater, plus this."""

_pay_cents = compiled(Tariff.pay_cents)
_longest_for = compiled(Tariff.longest_for)


class _Auction(NamedTuple):
    """The working state of one auction."""

    open_tasks: Ints
    open_in_region: Ints
    """The number of open tasks in each worker's region; 0 once the worker has a route."""
    offers: Ints
    queue: Ints
    """A tournament tree of keys. Worker w's key is the leaf at (number of workers + w). Index 1 holds the least key."""
    winners: Ints
    """The workers who have won a route, in order."""
    site_workers: Ints
    """For each site (rows), the available workers whose region holds it, ended by -1."""
    workspace: Workspace


class _Totals(NamedTuple):
    """The totals of one auction."""

    routes: int
    tasks: int
    spent_cents: int


@compiled
def run_auction(
    geometry: Geometry, tariff: Tariff, starts: Ints, available: Bools, open_tasks: Ints, money_cents: int
) -> tuple[Ints, Ints]:
    """Give the winning workers in order, and a row for each: their sites, once for each task, padded with -1."""
    auction = _new_auction(geometry, available)
    auction.open_tasks[:] = open_tasks
    auction.open_in_region[:] = _count_in_regions(auction, open_tasks)
    totals = _award_routes(geometry, tariff, starts, auction, money_cents)
    winners = auction.winners[: totals.routes]
    tours = np.full((totals.routes, MAX_ON_A_SHORT_ROUTE), -1)
    for row, worker in enumerate(winners):
        for stop in range(auction.offers[worker, SIZE]):
            tours[row, stop] = auction.offers[worker, stop]
    return winners, tours


@compiled
def serve_snapshots(
    geometry: Geometry,
    tariff: Tariff,
    starts: Ints,
    available: Bools,
    tasks_per_site: Ints,
    covered_from: Ints,
    snapshots: Ints,
    money_cents: Ints,
) -> Ints:
    """Count the tasks that the rule serves on one day, for each of a rising series of snapshots.

    *Snapshot* k is the case that the first k workers of some order are recruited. Recruits do a site's tasks in every
    snapshot from the site's `covered_from` on. `money_cents` is the money for routes, one entry for each snapshot.
    """
    auction = _new_auction(geometry, available)
    open_tasks = tasks_per_site.copy()
    open_in_region = _count_in_regions(auction, open_tasks)
    opening_offers = auction.offers.copy()  # Most of these carry over from one snapshot to the next.
    served = np.zeros(len(snapshots), dtype=np.int64)
    last_served = 0
    last_spent_cents = 0
    have_tasks_changed = True
    for index, snapshot in enumerate(snapshots):
        for site in range(len(open_tasks)):
            if open_tasks[site] and covered_from[site] <= snapshot:
                for worker in auction.site_workers[site]:
                    if worker < 0:
                        break
                    open_in_region[worker] -= open_tasks[site]
                    have_tasks_changed = True
                open_tasks[site] = 0
        # With the same tasks in reach and enough money for the same routes, the rule would only repeat itself.
        if have_tasks_changed or last_spent_cents > money_cents[index]:
            for site in range(len(open_tasks)):  # In numba, these loops are quicker than copying slices.
                auction.open_tasks[site] = open_tasks[site]
            for worker in range(len(starts)):
                auction.open_in_region[worker] = open_in_region[worker]
                size = min(geometry.task_limit[worker], open_in_region[worker])
                if size and not is_offer_current(opening_offers, worker, size, open_tasks):
                    start = starts[worker]
                    longest_cm = _longest_for(tariff, size, money_cents[index])
                    search_offer(
                        geometry, worker, start, size, longest_cm, open_tasks, auction.workspace, opening_offers
                    )
                for column in range(OFFER_COLUMNS):
                    auction.offers[worker, column] = opening_offers[worker, column]
            _, last_served, last_spent_cents = _award_routes(geometry, tariff, starts, auction, money_cents[index])
            have_tasks_changed = False
        served[index] = last_served
    return served


@compiled
def _new_auction(geometry: Geometry, available: Bools) -> _Auction:
    """An auction among the available workers, as yet with no open tasks and no offers."""
    workers, sites = geometry.reach.shape
    workspace = new_workspace(geometry, available)
    site_workers = np.full((sites, workers + 1), -1)
    workers_at_site = np.zeros(sites, dtype=np.int64)
    for worker in range(workers):
        for site in workspace.region_sites[worker]:
            if site < 0:
                break
            site_workers[site, workers_at_site[site]] = worker
            workers_at_site[site] += 1
    return _Auction(
        open_tasks=np.zeros(sites, dtype=np.int64),
        open_in_region=np.zeros(workers, dtype=np.int64),
        offers=np.zeros((workers, OFFER_COLUMNS), dtype=np.int64),
        queue=np.full(2 * workers + 2, _NO_OFFER),
        winners=np.zeros(workers, dtype=np.int64),
        site_workers=site_workers,
        workspace=workspace,
    )


@compiled
def _count_in_regions(auction: _Auction, open_tasks: Ints) -> Ints:
    """The number of open tasks in each worker's region; 0 for an unavailable worker."""
    open_in_region = np.zeros(len(auction.open_in_region), dtype=np.int64)
    for site in range(len(open_tasks)):
        for worker in auction.site_workers[site]:
            if worker < 0:
                break
            open_in_region[worker] += open_tasks[site]
    return open_in_region


@compiled
def _award_routes(geometry: Geometry, tariff: Tariff, starts: Ints, auction: _Auction, money_cents: int) -> _Totals:
    """Run the auction to its end. The winners and their offers are left in `auction`."""
    open_tasks, open_in_region, offers, queue, winners, site_workers, workspace = auction
    task_limit = geometry.task_limit
    workers = len(starts)
    routes = 0
    served = 0
    money_left = money_cents
    longest_winner_cm = 0
    size_limit = MAX_ON_A_SHORT_ROUTE + 1
    while True:
        # Lower the limit on an offer's size, and queue everybody's offer anew.
        largest_size = 0
        for worker in range(workers):
            largest_size = max(largest_size, min(task_limit[worker], open_in_region[worker]))
        size_limit = min(size_limit - 1, largest_size)
        if size_limit == 0:
            return _Totals(routes, served, money_cents - money_left)
        for worker in range(workers):
            size = min(task_limit[worker], open_in_region[worker], size_limit)
            queue[workers + worker] = _offer_key(tariff, offers, worker, size, money_left)
        for node in range(workers - 1, 0, -1):
            queue[node] = min(queue[2 * node], queue[2 * node + 1])

        while queue[1] >> _PAY_SHIFT <= money_left:
            worker = queue[1] & _WORKER_MASK
            size = min(task_limit[worker], open_in_region[worker], size_limit)
            if not is_offer_current(offers, worker, size, open_tasks):
                # Most offers never win. For now, a lower bound well above the longest winner is enough.
                known_cm = longest_winner_cm
                if offers[worker, SIZE] == size:
                    known_cm = max(known_cm, offers[worker, LENGTH])
                far_enough_cm = known_cm + known_cm // 3 + _MIN_WIDENING_CM
                longest_cm = min(_longest_for(tariff, size, money_left), far_enough_cm)
                search_offer(geometry, worker, starts[worker], size, longest_cm, open_tasks, workspace, offers)
                _requeue(queue, workers + worker, _offer_key(tariff, offers, worker, size, money_left))
                continue

            # The cheapest offer is current, so it wins.
            money_left -= queue[1] >> _PAY_SHIFT
            served += size
            longest_winner_cm = max(longest_winner_cm, offers[worker, LENGTH])
            winners[routes] = worker
            routes += 1
            open_in_region[worker] = 0
            _requeue(queue, workers + worker, _NO_OFFER)

            # Close its tasks. A worker who is left with too few for their offer now offers fewer, which may be cheaper.
            for stop in range(size):
                site = offers[worker, stop]
                open_tasks[site] -= 1
                for other in site_workers[site]:
                    if other < 0:
                        break
                    if open_in_region[other]:
                        open_in_region[other] -= 1
                        if open_in_region[other] < min(task_limit[other], size_limit):
                            key = _offer_key(tariff, offers, other, open_in_region[other], money_left)
                            _requeue(queue, workers + other, key)


@compiled
def _offer_key(tariff: Tariff, offers: Ints, worker: int, size: int, money_cents: int) -> int:
    """The key of a worker's offer of this size: by a lower bound on its pay, then the larger size, then the worker."""
    # Keep the `else`: with a default assigned before the `if`, the compiled auction takes a fifth longer.
    if offers[worker, SIZE] == size:
        length_cm = offers[worker, LENGTH]
    else:
        length_cm = 0
    if size == 0 or length_cm > _longest_for(tariff, size, money_cents):
        return _NO_OFFER
    pay_cents = _pay_cents(tariff, length_cm, size)
    return (pay_cents << _PAY_SHIFT) | ((MAX_ON_A_SHORT_ROUTE - size) << _WORKER_BITS) | worker


@compiled
def _requeue(queue: Ints, leaf: int, key: int) -> None:
    """Set one leaf of the tournament tree, and update the nodes above it."""
    queue[leaf] = key
    node = leaf
    while node > 1:
        node //= 2
        queue[node] = min(queue[2 * node], queue[2 * node + 1])
