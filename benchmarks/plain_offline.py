"""HyTasker's offline phase, compiled but not tuned: the baseline that the tuned one is timed against.

The offline phase ranks the candidates for recruiting, and chooses how many to pay for. Snapshot k is the first k of
them. This version simulates sending workers for every snapshot on every simulated day from scratch. Each worker offers
their shortest route, and keeps that offer until one of its tasks is taken. A site is a group of tasks at one place.
It knows the paper's pay only: no fees and no time limit.
"""

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.compiled import compiled
from hytasker_core.model.tariff import Tariff
from hytasker_core.recruiting.greedy import weighted_snapshots
from hytasker_core.recruiting.simulation import draw_days
from hytasker_core.recruiting.weights import entropy_weights
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.scenario import Briefing

_pay_cents = compiled(Tariff.pay_cents)


def recruit_plainly(briefing: Briefing) -> tuple[int, ...]:
    """The recruits of the snapshot that completes the most tasks over the simulated days."""
    campaign = briefing.campaign
    site_places = campaign.tasks.site_places
    tasks_per_site = campaign.tasks.per_site
    snapshots = weighted_snapshots(briefing, entropy_weights)
    days = draw_days(briefing, RandomStream.ESTIMATE, campaign.settings.rounds)
    cm_between = campaign.travel.distances_cm(site_places, site_places)
    completed = np.zeros(len(snapshots.coverage), dtype=np.int64)
    for site_draws, starts, accepts in zip(days.site_draws, days.starts, days.accepts, strict=True):
        cm_from_start = campaign.travel.distances_cm(starts, site_places)
        task_limits = np.where(accepts, campaign.participatory.task_limit, 0)
        for snapshot, (coverage, money) in enumerate(zip(snapshots.coverage, snapshots.money_left, strict=True)):
            # A recruit passes a site if its uniform draw falls below the chance of that.
            open_tasks = np.where(site_draws >= coverage, tasks_per_site, 0)
            _dispatch(cm_between, cm_from_start, campaign.reach, task_limits.copy(), open_tasks, money, campaign.tariff)
            completed[snapshot] += tasks_per_site.sum() - open_tasks.sum()
    return snapshots.order[: completed.argmax()]


@compiled
def _dispatch(
    cm_between: Ints, cm_from_start: Ints, reach: Bools, task_limits: Ints, open_tasks: Ints, money: int, tariff: Tariff
) -> None:
    """Give out the cheapest offer again and again, long routes first, and take its tasks out of `open_tasks`.

    `open_tasks` has a count for each site. `cm_from_start` and `reach`, which says whether a worker's region holds a
    site, are by worker and then site. A worker who is sent gets a task limit of 0. `money` is in cents.
    """
    offered_tasks = np.zeros(reach.shape, dtype=np.int64)
    offer_pay = np.zeros(len(task_limits), dtype=np.int64)
    offer_size = np.zeros(len(task_limits), dtype=np.int64)
    if len(task_limits) == 0:
        return
    for size_limit in range(task_limits.max(), 0, -1):
        is_outdated = (offer_size == 0) | (offer_size > size_limit)
        while True:
            for worker in np.flatnonzero(is_outdated & (task_limits > 0)):
                sites = np.flatnonzero(reach[worker] & (open_tasks > 0))
                size = min(task_limits[worker], size_limit, open_tasks[sites].sum())
                cm = _shortest_route(cm_between, cm_from_start[worker], sites, open_tasks, size, offered_tasks[worker])
                offer_size[worker] = size
                offer_pay[worker] = _pay_cents(tariff, cm, size)
                is_outdated[worker] = False
            winner = _cheapest_offer(task_limits, offer_pay, offer_size, money)
            if winner < 0:
                break
            money -= int(offer_pay[winner])
            task_limits[winner] = 0
            for site in np.flatnonzero(offered_tasks[winner]):
                open_tasks[site] -= offered_tasks[winner, site]
                is_outdated |= offered_tasks[:, site] > open_tasks[site]


@compiled
def _cheapest_offer(task_limits: Ints, pay: Ints, size: Ints, money: int) -> int:
    """The free worker whose affordable offer costs least, or -1. Among equals the larger offer wins, then the first."""
    winner = -1
    for worker in np.flatnonzero(task_limits):
        if size[worker] == 0 or pay[worker] > money:
            continue
        if winner < 0 or (pay[worker], -size[worker]) < (pay[winner], -size[winner]):
            winner = int(worker)
    return winner


@compiled
def _shortest_route(
    cm_between: Ints, cm_from_start: Ints, sites: Ints, open_tasks: Ints, size: int, route_tasks: Ints
) -> int:
    """The cm of the shortest route through `size` tasks at these sites. Its tasks by site are put in `route_tasks`.

    The search goes depth first, nearest site first, and is cut off at the best length so far.
    """
    route_tasks[:] = 0
    if size == 0:
        return 0
    best_cm = 2**60
    # Each array has an entry for each depth, which is the number of stops before it.
    path = np.zeros(size, dtype=np.int64)
    cm_so_far = np.zeros(size + 1, dtype=np.int64)
    tasks_so_far = np.zeros(size + 1, dtype=np.int64)
    choices = np.zeros((size, len(sites)), dtype=np.int64)
    next_choice = np.zeros(size + 1, dtype=np.int64)
    choices[0] = sites[np.argsort(cm_from_start[sites], kind="mergesort")]
    depth = 0
    while depth >= 0:
        leg_cm = cm_between[path[depth - 1]] if depth else cm_from_start
        choice = next_choice[depth]
        if choice == len(sites) or cm_so_far[depth] + leg_cm[choices[depth, choice]] >= best_cm:
            depth -= 1
            continue
        site = choices[depth, choice]
        next_choice[depth] += 1
        if site in path[:depth]:
            continue
        path[depth] = site
        cm_so_far[depth + 1] = cm_so_far[depth] + leg_cm[site]
        tasks_so_far[depth + 1] = min(size, tasks_so_far[depth] + open_tasks[site])
        if tasks_so_far[depth + 1] == size:
            best_cm = cm_so_far[depth + 1]
            route_tasks[:] = 0
            for stop in range(depth + 1):
                route_tasks[path[stop]] = tasks_so_far[stop + 1] - tasks_so_far[stop]
        else:
            depth += 1
            next_choice[depth] = 0
            choices[depth] = sites[np.argsort(cm_between[site][sites], kind="mergesort")]
    return best_cm
