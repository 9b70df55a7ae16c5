"""The paper's dispatch rule as the literal flow network of its Algorithm 2, for small cases, teaching and checking.

The network is source → workers → task sets → tasks → sink, with nodes such as ("worker", 3), ("set", (0, 4)) and
("task", 4). Each worker offers their cheapest set of tasks, and the cheapest offer that the money covers wins. When
none is affordable, sets shrink by one task. A library's minimum-cost flow would split one set among several workers, so
each step here pushes a whole set along one path.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import networkx as nx
import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.travel import NO_WAY
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Dispatch, DispatchJob, Route

SOURCE = ("source",)
SINK = ("sink",)
_MAX_ORDERS = 5_000_000
"""The most visiting orders that are tried for one worker."""


class _Rank(NamedTuple):
    """A key by which the better visiting order sorts first."""

    length_cm: int
    tie_break: list[tuple[int, int, int]]
    """For each stop in turn: the leg to it in cm, its place, and its task."""


@dataclass(frozen=True)
class Augmentation:
    """One step of the rule: the network as it stood, and the route that was pushed through it."""

    network: nx.DiGraph
    route: Route
    money_cents: int
    """The money that was left before this step."""


def dispatch_by_flow(job: DispatchJob) -> Dispatch:
    """Dispatch by the paper's rule, listing every set of tasks. This is fit for a handful of tasks only."""
    return Dispatch(tuple(step.route for step in augmentations(job)))


def augmentations(job: DispatchJob) -> Iterator[Augmentation]:
    """The steps of the rule, one for each route that it gives out."""
    free_workers = set(np.flatnonzero(job.available).tolist())
    open_tasks = set(np.flatnonzero(job.open_tasks).tolist())
    money_cents = job.money_cents
    largest_size = int(job.campaign.participatory.task_limit.max(initial=0))
    for size_limit in range(largest_size, 0, -1):
        while True:
            network = _build_network(job.campaign, free_workers, open_tasks, size_limit)
            route = _cheapest_offer(job.campaign, network, money_cents)
            if route is None:
                break
            yield Augmentation(network, route, money_cents)
            free_workers.remove(route.worker)
            open_tasks -= set(route.tasks)
            money_cents -= route.pay_cents


def _build_network(campaign: Campaign, workers: set[int], open_tasks: set[int], size_limit: int) -> nx.DiGraph:
    """The network with sets of at most `size_limit` tasks. Raises `HyTaskerError` if there are too many to list."""
    network = nx.DiGraph()
    network.add_nodes_from([SOURCE, SINK])
    for task in sorted(open_tasks):
        network.add_edge(("task", task), SINK, capacity=1)
    for worker in sorted(workers):
        in_region = [task for task in sorted(open_tasks) if campaign.reach[worker, campaign.tasks.site[task]]]
        size = min(int(campaign.participatory.task_limit[worker]), len(in_region), size_limit)
        if math.perm(len(in_region), size) > _MAX_ORDERS:
            raise HyTaskerError(f"Listing every set of {size} in {len(in_region)} tasks is too slow. Use fewer tasks.")
        network.add_edge(SOURCE, ("worker", worker), capacity=size)
        if size:
            _add_task_sets(network, campaign, worker, in_region, size)
    return network


def _add_task_sets(network: nx.DiGraph, campaign: Campaign, worker: int, tasks: list[int], size: int) -> None:
    """Link a worker to every set of `size` among the tasks. Each such edge holds the set's shortest route."""
    rank_of = _order_ranker(campaign, worker, tasks)
    for task_set in combinations(tasks, size):
        rank, order = min((rank_of(order), order) for order in permutations(task_set))
        if rank.length_cm >= NO_WAY:
            continue
        route = Route(worker, order, rank.length_cm, campaign.tariff.pay_cents(rank.length_cm, size))
        network.add_edge(("worker", worker), ("set", task_set), capacity=size, route=route, rank=rank)
        for task in task_set:
            network.add_edge(("set", task_set), ("task", task), capacity=1)


def _order_ranker(campaign: Campaign, worker: int, tasks: list[int]) -> Callable[[tuple[int, ...]], _Rank]:
    """A function that ranks a worker's visiting orders of any of these tasks.

    Shorter orders come first; among equals, the nearer next stop, then the lower place, then the lower task.
    """
    stops = campaign.stops(worker, tasks)  # Stop 0 is the worker's start.
    distance_cm = campaign.travel.distances_cm(stops, stops).tolist()
    place_of_stop = stops.tolist()
    stop_of_task = {task: stop for stop, task in enumerate(tasks, 1)}

    def rank(order: tuple[int, ...]) -> _Rank:
        visited = [stop_of_task[task] for task in order]
        legs_cm = [distance_cm[here][there] for here, there in pairwise([0, *visited])]
        places = [place_of_stop[stop] for stop in visited]
        return _Rank(sum(legs_cm), list(zip(legs_cm, places, order, strict=True)))

    return rank


def _cheapest_offer(campaign: Campaign, network: nx.DiGraph, money_cents: int) -> Route | None:
    """The cheapest offer that is affordable and ends in time. Ties go to the larger set, then the earlier worker."""
    offers: list[Route] = []
    for worker_node in network.successors(SOURCE):
        if not network.out_degree(worker_node):
            continue
        offer = min(network[worker_node].values(), key=lambda edge: edge["rank"])["route"]
        if offer.pay_cents <= money_cents and campaign.tariff.in_time(offer.length_cm, len(offer.tasks)):
            offers.append(offer)
    return min(offers, key=lambda offer: (offer.pay_cents, -len(offer.tasks), offer.worker), default=None)
