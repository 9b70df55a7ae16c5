"""The paper's dispatch rule, compiled.

Workers offer their cheapest set of open tasks, and the cheapest offer wins.
Losing tasks never makes a set of the same size cheaper, so an outdated offer
is still a lower bound, and is searched again only when it comes to the front.
"""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.compiled import compiled
from hytasker_core.model.tariff import Tariff
from hytasker_core.model.user_lists import MOST_ON_A_SHORT_ROUTE as _MOST
from hytasker_core.routing.geometry import Geometry

# An offer is a row: its sites, once per task, then these two columns.
_SIZE, _LENGTH = _MOST, _MOST + 1
_UNKNOWN = -1
_LEAST_STEP_CM = 30_000
_FEW_SITES, _SPARSE = 32, 12
_NO_OFFER = 2**62
_WORKER_BITS, _SIZE_BITS = 16, 4
# Rows of the search's explicit stack. Recursion does not survive numba's cache.
_PLACE, _NEXT, _TAKEN, _TRAVELLED = range(4)
_pay_cents, _longest = compiled(Tariff.pay_cents), compiled(Tariff.longest_for)


class _Scratch(NamedTuple):
    """What a search works in."""

    stack: Ints
    regions: Ints
    """For each available worker, the sites in their region, ended by -1."""
    open_sites: Ints
    near_to_far: Ints
    """For each place, the open sites of one search."""
    sorted_in: Ints
    """For each place, the search that last sorted them. The last entry counts the searches."""


class _Board(NamedTuple):
    """The working state of one dispatch."""

    open_tasks: Ints
    in_region: Ints
    """Open tasks in each worker's region; 0 once a worker has a route."""
    offers: Ints
    queue: Ints
    """A tournament tree of offers. The best is at index 1."""
    winners: Ints
    reaching: Ints
    """For each site, the available workers whose region holds it, ended by -1."""
    scratch: _Scratch


@compiled
def run_auction(
    geometry: Geometry, tariff: Tariff, starts: Ints, available: Bools, open_tasks: Ints, money: int
) -> tuple[Ints, Ints]:
    """Give the winning workers in order, and for each their sites, once per task and padded with -1."""
    board = _new_board(geometry, available)
    board.open_tasks[:] = open_tasks
    board.in_region[:] = _count_in_regions(board, open_tasks)
    count, _, _ = _play(geometry, tariff, starts, board, money)
    winners = board.winners[:count]
    tours = np.full((count, _MOST), -1)
    for row, worker in enumerate(winners):
        for stop in range(board.offers[worker, _SIZE]):
            tours[row, stop] = board.offers[worker, stop]
    return winners, tours


@compiled
def serve_snapshots(
    geometry: Geometry, tariff: Tariff, starts: Ints, available: Bools, tasks: Ints, covered_from: Ints,
    snapshots: Ints, money: Ints,
) -> Ints:  # fmt: skip
    """Count the tasks that the rule serves on one day, for each of a rising series of snapshots.

    A site's tasks are done by recruits in every snapshot from `covered_from` on.
    """
    board = _new_board(geometry, available)
    open_tasks = tasks.copy()
    in_region = _count_in_regions(board, open_tasks)
    opening_offers = board.offers.copy()
    served = np.zeros(len(snapshots), dtype=np.int64)
    last_served, last_spent = 0, _NO_OFFER
    for index, snapshot in enumerate(snapshots):
        for site in range(len(tasks)):
            if open_tasks[site] and covered_from[site] <= snapshot:
                for worker in board.reaching[site]:
                    if worker < 0:
                        break
                    in_region[worker] -= open_tasks[site]
                    last_spent = _NO_OFFER
                open_tasks[site] = 0
        # With the same tasks open and enough money for the same routes, the rule repeats itself.
        if last_spent > money[index]:
            for site in range(len(tasks)):
                board.open_tasks[site] = open_tasks[site]
            for worker in range(len(starts)):
                board.in_region[worker] = in_region[worker]
                size = min(geometry.task_limit[worker], in_region[worker])
                if size and not _stands(opening_offers, worker, size, open_tasks):
                    longest = _longest(tariff, size, money[index])
                    _search(geometry, worker, starts[worker], size, longest, open_tasks, board.scratch, opening_offers)
                for column in range(_LENGTH + 1):
                    board.offers[worker, column] = opening_offers[worker, column]
            _, last_served, last_spent = _play(geometry, tariff, starts, board, money[index])
        served[index] = last_served
    return served


@compiled
def _new_board(geometry: Geometry, available: Bools) -> _Board:
    workers, sites = geometry.reach.shape
    reaching = np.full((sites, workers + 1), -1)
    regions = np.full((workers, sites + 1), -1, dtype=np.int32)
    filled = np.zeros(sites, dtype=np.int64)
    for worker in range(workers):
        count = 0
        for site in range(sites if available[worker] else 0):
            if geometry.reach[worker, site]:
                reaching[site, filled[site]] = worker
                filled[site] += 1
                regions[worker, count] = site
                count += 1
    places = len(geometry.nearest)
    scratch = _Scratch(
        np.zeros((4, _MOST + 1), dtype=np.int64),
        regions,
        np.zeros(sites, dtype=np.int32),
        np.zeros((places, _FEW_SITES), dtype=np.int32),
        np.zeros(places + 1, dtype=np.int64),
    )
    return _Board(
        np.zeros(sites, dtype=np.int64),
        np.zeros(workers, dtype=np.int64),
        np.zeros((workers, _LENGTH + 1), dtype=np.int64),
        np.full(2 * workers + 2, _NO_OFFER),
        np.zeros(workers, dtype=np.int64),
        reaching,
        scratch,
    )


@compiled
def _count_in_regions(board: _Board, open_tasks: Ints) -> Ints:
    in_region = np.zeros(len(board.in_region), dtype=np.int64)
    for site in range(len(open_tasks)):
        for worker in board.reaching[site]:
            if worker < 0:
                break
            in_region[worker] += open_tasks[site]
    return in_region


@compiled
def _play(geometry: Geometry, tariff: Tariff, starts: Ints, board: _Board, money: int) -> tuple[int, int, int]:
    """Run the rule to its end, and give the number of routes, the tasks served and the money spent."""
    open_tasks, in_region, offers, queue, winners, reaching, scratch = board
    limits = geometry.task_limit
    workers = len(starts)
    routes = served = spent = longest_won = 0
    size_limit = _MOST + 1
    while True:
        largest = 0
        for worker in range(workers):
            largest = max(largest, min(limits[worker], in_region[worker]))
        size_limit = min(size_limit - 1, largest)
        if size_limit == 0:
            return routes, served, spent
        for worker in range(workers):
            size = min(limits[worker], in_region[worker], size_limit)
            queue[workers + worker] = _rank(tariff, offers, worker, size, money - spent)
        for node in range(workers - 1, 0, -1):
            queue[node] = min(queue[2 * node], queue[2 * node + 1])

        while queue[1] >> (_WORKER_BITS + _SIZE_BITS) <= money - spent:
            worker = queue[1] & ((1 << _WORKER_BITS) - 1)
            size = min(limits[worker], in_region[worker], size_limit)
            if not _stands(offers, worker, size, open_tasks):
                # Most offers never win. To know that one is well above the winners so far is enough for now.
                known = max(longest_won, offers[worker, _LENGTH] * (offers[worker, _SIZE] == size))
                longest = min(_longest(tariff, size, money - spent), known + known // 3 + _LEAST_STEP_CM)
                _search(geometry, worker, starts[worker], size, longest, open_tasks, scratch, offers)
                _requeue(queue, workers + worker, _rank(tariff, offers, worker, size, money - spent))
                continue
            spent += queue[1] >> (_WORKER_BITS + _SIZE_BITS)
            served += size
            longest_won = max(longest_won, offers[worker, _LENGTH])
            winners[routes] = worker
            routes += 1
            in_region[worker] = 0
            _requeue(queue, workers + worker, _NO_OFFER)
            for stop in range(size):
                site = offers[worker, stop]
                open_tasks[site] -= 1
                for other in reaching[site]:
                    if other < 0:
                        break
                    if in_region[other]:
                        in_region[other] -= 1
                        if in_region[other] < min(limits[other], size_limit):
                            rank = _rank(tariff, offers, other, in_region[other], money - spent)
                            _requeue(queue, workers + other, rank)


@compiled
def _rank(tariff: Tariff, offers: Ints, worker: int, size: int, money: int) -> int:
    """Pack a lower bound on the pay, then the larger size, then the worker, into one number to sort by."""
    length = offers[worker, _LENGTH] if offers[worker, _SIZE] == size else 0
    if size == 0 or length > _longest(tariff, size, money):
        return _NO_OFFER
    return (_pay_cents(tariff, length, size) << _SIZE_BITS | _MOST - size) << _WORKER_BITS | worker


@compiled
def _requeue(queue: Ints, node: int, rank: int) -> None:
    queue[node] = rank
    while node > 1:
        node //= 2
        queue[node] = min(queue[2 * node], queue[2 * node + 1])


@compiled
def _stands(offers: Ints, worker: int, size: int, open_tasks: Ints) -> bool:
    """Whether the offer has this size and all its tasks are still open."""
    if offers[worker, _SIZE] != size or offers[worker, 0] == _UNKNOWN:
        return False
    needed = 0
    for stop in range(size):
        needed = needed + 1 if stop and offers[worker, stop] == offers[worker, stop - 1] else 1
        if open_tasks[offers[worker, stop]] < needed:
            return False
    return True


@compiled
def _search(
    geometry: Geometry, worker: int, start: int, size: int, longest: int, open_tasks: Ints, scratch: _Scratch,
    offers: Ints,
) -> None:  # fmt: skip
    """Write the worker's shortest route of `size` tasks into `offers`, or that it is above `longest`.

    The search is depth first, nearest site first, and cut off at the best length so far. Where few sites are
    open to the worker, those alone are sorted, or most of the time would go into stepping over the others.
    """
    stack, regions, open_sites, near_to_far, sorted_in = scratch
    count = 0
    for site in regions[worker]:
        if site < 0 or count > _FEW_SITES:
            break
        open_sites[count] = site
        count += open_tasks[site] > 0
    are_few = count <= _FEW_SITES and count * _SPARSE < len(open_tasks)
    sorted_in[-1] += 1
    distance, nearest, reach = geometry.distance_cm, geometry.nearest, geometry.reach
    best = longest + 1
    offers[worker, 0] = _UNKNOWN
    depth = 0
    stack[_PLACE, 0], stack[_NEXT, 0], stack[_TAKEN, 0], stack[_TRAVELLED, 0] = start, 0, 0, 0
    while depth >= 0:
        place, travelled = stack[_PLACE, depth], stack[_TRAVELLED, depth]
        site = -1
        if are_few and sorted_in[place] != sorted_in[-1]:
            sorted_in[place] = sorted_in[-1]
            for known in range(count):
                new, at = open_sites[known], known
                while at and distance[place, near_to_far[place, at - 1]] > distance[place, new]:
                    near_to_far[place, at] = near_to_far[place, at - 1]
                    at -= 1
                near_to_far[place, at] = new
        for index in range(stack[_NEXT, depth], count if are_few else len(open_tasks)):
            near = near_to_far[place, index] if are_few else nearest[place, index]
            if travelled + distance[place, near] >= best:
                break
            if open_tasks[near] > 0 and reach[worker, near]:
                site, stack[_NEXT, depth] = near, index + 1
                break
        if site < 0:
            if depth:
                open_tasks[place] = -open_tasks[place]
            depth -= 1
            continue
        depth += 1
        stack[_PLACE, depth], stack[_NEXT, depth] = site, 0
        stack[_TAKEN, depth] = min(size, stack[_TAKEN, depth - 1] + open_tasks[site])
        stack[_TRAVELLED, depth] = travelled + distance[place, site]
        if stack[_TAKEN, depth] < size:
            open_tasks[site] = -open_tasks[site]  # Negative while the site is on the route.
            continue
        best = stack[_TRAVELLED, depth]
        for leg in range(depth):
            for stop in range(stack[_TAKEN, leg], stack[_TAKEN, leg + 1]):
                offers[worker, stop] = stack[_PLACE, leg + 1]
        depth -= 1
    offers[worker, _SIZE], offers[worker, _LENGTH] = size, best
