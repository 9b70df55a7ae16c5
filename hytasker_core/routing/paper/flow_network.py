"""The paper's dispatch rule as the literal flow network, for small cases, teaching and checking.

The network is source → workers → task sets → tasks → sink. A library's
minimum-cost flow would split one set among several workers, so each step here
pushes a whole set along one path.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise, permutations

import networkx as nx
import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.travel import NO_WAY
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Dispatch, DispatchJob, Route

SOURCE, SINK = ("source",), ("sink",)
_MOST_ORDERS = 5_000_000
_Rank = tuple[int, list[tuple[int, int, int]]]


@dataclass(frozen=True)
class Augmentation:
    """One step of the rule: the network as it stood, and the route that was pushed through it."""

    network: nx.DiGraph
    route: Route
    money_cents: int


def dispatch_by_flow(job: DispatchJob) -> Dispatch:
    return Dispatch(tuple(step.route for step in augmentations(job)))


def augmentations(job: DispatchJob) -> Iterator[Augmentation]:
    free = set(map(int, np.flatnonzero(job.available)))
    open_tasks = set(map(int, np.flatnonzero(job.open_tasks)))
    money = job.money_cents
    for size_limit in range(int(job.campaign.participatory.task_limit.max(initial=0)), 0, -1):
        while True:
            network = build_network(job, free, open_tasks, size_limit)
            route = _cheapest_path(job, network, money)
            if route is None:
                break
            yield Augmentation(network, route, money)
            free.remove(route.worker)
            open_tasks -= set(route.tasks)
            money -= route.pay_cents


def build_network(job: DispatchJob, workers: set[int], open_tasks: set[int], size_limit: int) -> nx.DiGraph:
    """Link each worker to every set of tasks that they could offer, priced by its shortest route."""
    campaign = job.campaign
    network = nx.DiGraph()
    network.add_nodes_from([SOURCE, SINK])
    for task in sorted(open_tasks):
        network.add_edge(("task", task), SINK, capacity=1)
    for worker in sorted(workers):
        in_region = [task for task in sorted(open_tasks) if campaign.reach[worker, campaign.tasks.site[task]]]
        size = min(int(campaign.participatory.task_limit[worker]), len(in_region), size_limit)
        if math.perm(len(in_region), size) > _MOST_ORDERS:
            raise HyTaskerError(f"Listing every set of {size} in {len(in_region)} tasks is too slow. Use fewer tasks.")
        network.add_edge(SOURCE, ("worker", worker), capacity=size)
        rank_of = _ranking(campaign, worker, in_region)
        for tasks in combinations(in_region, size) if size else ():
            rank, order = min((rank_of(order), order) for order in permutations(tasks))
            if rank[0] >= NO_WAY:
                continue
            route = Route(worker, order, rank[0], campaign.tariff.pay_cents(rank[0], size))
            network.add_edge(("worker", worker), ("set", tasks), capacity=size, route=route, rank=rank)
            network.add_edges_from(((("set", tasks), ("task", task)) for task in tasks), capacity=1)
    return network


def _ranking(campaign: Campaign, worker: int, tasks: list[int]) -> Callable[[tuple[int, ...]], _Rank]:
    """Shorter orders first; among equals, the nearer next stop, then the lower place, then the lower task."""
    stops = campaign.stops(worker, tasks)
    distance, places = campaign.travel.distances_cm(stops, stops).tolist(), stops.tolist()
    stop_of = {task: stop for stop, task in enumerate(tasks, 1)}

    def rank(order: tuple[int, ...]) -> _Rank:
        visited = [stop_of[task] for task in order]
        legs = [distance[here][there] for here, there in pairwise([0, *visited])]
        return sum(legs), [(leg, places[stop], task) for leg, stop, task in zip(legs, visited, order, strict=True)]

    return rank


def _cheapest_path(job: DispatchJob, network: nx.DiGraph, money: int) -> Route | None:
    offers: list[Route] = [
        min(network[worker].values(), key=lambda edge: edge["rank"])["route"]
        for worker in network.successors(SOURCE)
        if network.out_degree(worker)
    ]
    in_time = job.campaign.tariff.in_time
    possible = [o for o in offers if o.pay_cents <= money and in_time(o.length_cm, len(o.tasks))]
    return min(possible, key=lambda offer: (offer.pay_cents, -len(offer.tasks), offer.worker), default=None)
