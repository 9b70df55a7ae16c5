"""A worker's *offer* under the paper's dispatch rule: their shortest route through a given number of open tasks.

A *site* is a group of tasks that share a place, and `open_tasks` counts the open tasks at each. A table of `offers` has
a row for each worker: the route's sites in order, a site named once for each task there, and then the columns SIZE and
LENGTH. All of this is compiled by numba.
"""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.compiled import compiled
from hytasker_core.model.user_lists import MAX_ON_A_SHORT_ROUTE
from hytasker_core.routing.geometry import Geometry

# Numba compiles these functions into those of `auction`, whose cache tracks only the functions that it imports.
# So the functions here must call no helpers, and after changing these constants that cache must be cleared.
SIZE = MAX_ON_A_SHORT_ROUTE
"""The column of an offer's number of tasks."""
LENGTH = SIZE + 1
"""The column of an offer's length in cm. If its route is unknown, this is a lower bound."""
OFFER_COLUMNS = LENGTH + 1
_UNKNOWN = -1
"""The value of an offer's first column if the search found no route that is short enough."""

# A search sorts a worker's open sites itself if they number at most _FEW_SITES, and under 1/_SPARSE_RATIO of all sites.
_FEW_SITES = 32
_SPARSE_RATIO = 12

# The rows of the search's stack, which has a column for each depth. Recursion does not survive numba's cache.
_ORIGIN = 0
"""Where the worker is: their start at depth 0, and a site after that."""
_NEXT_NEIGHBOUR = 1
"""How many of the sites, from near to far, have been tried as the next stop."""
_TASKS_TAKEN = 2
_TRAVELLED_CM = 3
_STACK_ROWS = 4


class Workspace(NamedTuple):
    """The arrays that searches work in, allocated once. An *origin* is a row of the geometry: a site or a start."""

    stack: Ints
    region_sites: Ints
    """For each worker (rows), the sites in their region, ended by -1. Unavailable workers have none."""
    open_sites: Ints
    """The open sites in the region of the worker who is being searched for, if they are few."""
    near_to_far: Ints
    """For each origin (rows), those open sites from near to far."""
    sorted_in_search: Ints
    """For each origin, the number of the search that last sorted its row. The last entry counts the searches."""


@compiled
def new_workspace(geometry: Geometry, available: Bools) -> Workspace:
    """A workspace for searches on behalf of the available workers."""
    workers, sites = geometry.reach.shape
    region_sites = np.full((workers, sites + 1), -1, dtype=np.int32)
    for worker in range(workers):
        if not available[worker]:
            continue
        count = 0
        for site in range(sites):
            if geometry.reach[worker, site]:
                region_sites[worker, count] = site
                count += 1
    origins = len(geometry.nearest)
    return Workspace(
        stack=np.zeros((_STACK_ROWS, MAX_ON_A_SHORT_ROUTE + 1), dtype=np.int64),
        region_sites=region_sites,
        open_sites=np.zeros(sites, dtype=np.int32),
        near_to_far=np.zeros((origins, _FEW_SITES), dtype=np.int32),
        sorted_in_search=np.zeros(origins + 1, dtype=np.int64),
    )


@compiled
def is_offer_current(offers: Ints, worker: int, size: int, open_tasks: Ints) -> bool:
    """Whether a worker's offer is a known route of this size, all of whose tasks are still open."""
    if offers[worker, SIZE] != size or offers[worker, 0] == _UNKNOWN:
        return False
    needed_at_site = 0
    for stop in range(size):
        if stop > 0 and offers[worker, stop] == offers[worker, stop - 1]:
            needed_at_site += 1
        else:
            needed_at_site = 1
        if open_tasks[offers[worker, stop]] < needed_at_site:
            return False
    return True


@compiled
def search_offer(  # noqa: C901 (Calls are dear in hot compiled loops.)
    geometry: Geometry,
    worker: int,
    start: int,
    size: int,
    longest_cm: int,
    open_tasks: Ints,
    workspace: Workspace,
    offers: Ints,
) -> None:
    """Write a worker's shortest route of `size` tasks into `offers`, or _UNKNOWN if none is within `longest_cm`.

    The search is depth first from the origin `start`, nearest site first, and cut off at the best length so far. It
    marks the sites on its path by negating their `open_tasks`, and restores them before it returns.
    """
    stack, region_sites, open_sites, near_to_far, sorted_in_search = workspace
    distance_cm = geometry.distance_cm
    nearest = geometry.nearest
    reach = geometry.reach
    sorted_in_search[-1] += 1

    # Where few sites are open to the worker, sort those alone, or most of the time goes into skipping the others.
    open_count = 0
    for site in region_sites[worker]:
        if site < 0 or open_count > _FEW_SITES:
            break
        open_sites[open_count] = site  # The next site overwrites this one unless it is open, which spares a branch.
        open_count += open_tasks[site] > 0
    has_few_sites = open_count <= _FEW_SITES and open_count * _SPARSE_RATIO < len(open_tasks)
    neighbour_count = len(open_tasks)
    if has_few_sites:
        neighbour_count = open_count

    best_cm = longest_cm + 1
    offers[worker, 0] = _UNKNOWN
    depth = 0
    stack[_ORIGIN, 0] = start
    stack[_NEXT_NEIGHBOUR, 0] = 0
    stack[_TASKS_TAKEN, 0] = 0
    stack[_TRAVELLED_CM, 0] = 0
    while depth >= 0:
        origin = stack[_ORIGIN, depth]
        travelled_cm = stack[_TRAVELLED_CM, depth]

        # On the first visit to this origin, sort the few open sites by their distance from it, by insertion.
        if has_few_sites and sorted_in_search[origin] != sorted_in_search[-1]:
            sorted_in_search[origin] = sorted_in_search[-1]
            for sorted_count in range(open_count):
                new_site = open_sites[sorted_count]
                slot = sorted_count
                while slot > 0 and distance_cm[origin, near_to_far[origin, slot - 1]] > distance_cm[origin, new_site]:
                    near_to_far[origin, slot] = near_to_far[origin, slot - 1]
                    slot -= 1
                near_to_far[origin, slot] = new_site

        # Find the nearest untried site that is open, in the region, and near enough to beat the best route.
        next_site = -1
        for index in range(stack[_NEXT_NEIGHBOUR, depth], neighbour_count):
            if has_few_sites:
                neighbour = near_to_far[origin, index]
            else:
                neighbour = nearest[origin, index]
            if travelled_cm + distance_cm[origin, neighbour] >= best_cm:
                break
            if open_tasks[neighbour] > 0 and reach[worker, neighbour]:
                next_site = neighbour
                stack[_NEXT_NEIGHBOUR, depth] = index + 1
                break
        if next_site < 0:  # Backtrack.
            if depth > 0:
                open_tasks[origin] = -open_tasks[origin]
            depth -= 1
            continue

        # Go there, and take as many of its tasks as the route has room for.
        depth += 1
        stack[_ORIGIN, depth] = next_site
        stack[_NEXT_NEIGHBOUR, depth] = 0
        stack[_TASKS_TAKEN, depth] = min(size, stack[_TASKS_TAKEN, depth - 1] + open_tasks[next_site])
        stack[_TRAVELLED_CM, depth] = travelled_cm + distance_cm[origin, next_site]
        if stack[_TASKS_TAKEN, depth] < size:
            open_tasks[next_site] = -open_tasks[next_site]
            continue

        # The route is full, and the shortest so far.
        best_cm = stack[_TRAVELLED_CM, depth]
        for leg in range(depth):
            for stop in range(stack[_TASKS_TAKEN, leg], stack[_TASKS_TAKEN, leg + 1]):
                offers[worker, stop] = stack[_ORIGIN, leg + 1]
        depth -= 1
    offers[worker, SIZE] = size
    offers[worker, LENGTH] = best_cm
