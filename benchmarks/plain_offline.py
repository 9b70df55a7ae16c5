"""HyTasker's offline phase, compiled but not tuned: the baseline that the tuned one is timed against.

It dispatches every snapshot on every simulated day from scratch. Within a
dispatch it keeps an offer until one of its tasks is taken. It knows the paper's
pay only: no fees and no time limit.
"""

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.compiled import compiled
from hytasker_core.model.tariff import Tariff
from hytasker_core.recruiting.greedy import weighted_snapshots
from hytasker_core.recruiting.simulation import draw_luck
from hytasker_core.recruiting.weights import entropy_weights
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.scenario import Briefing

_pay_cents = compiled(Tariff.pay_cents)


def recruit_plainly(briefing: Briefing) -> tuple[int, ...]:
    campaign = briefing.campaign
    sites, tasks = campaign.tasks.site_places, campaign.tasks.per_site
    snapshots = weighted_snapshots(briefing, entropy_weights)
    luck = draw_luck(briefing, RandomStream.ESTIMATE, campaign.settings.rounds)
    between = campaign.travel.distances_cm(sites, sites)
    totals = np.zeros(len(snapshots.coverage), dtype=np.int64)
    for draws, starts, accepts in zip(luck.site_draws, luck.starts, luck.accepts, strict=True):
        from_start = campaign.travel.distances_cm(starts, sites)
        limits = campaign.participatory.task_limit * accepts
        for snapshot, (coverage, money) in enumerate(zip(snapshots.coverage, snapshots.money_left, strict=True)):
            left = tasks * (draws >= coverage)
            _dispatch(between, from_start, campaign.reach, limits.copy(), left, money, campaign.tariff)
            totals[snapshot] += tasks.sum() - left.sum()
    return snapshots.order[: totals.argmax()]


@compiled
def _dispatch(
    between: Ints, from_start: Ints, reach: Bools, limits: Ints, left: Ints, money: int, tariff: Tariff
) -> None:
    """Take the served tasks out of `left`."""
    taken = np.zeros(reach.shape, dtype=np.int64)
    pay, size = np.zeros(len(limits), dtype=np.int64), np.zeros(len(limits), dtype=np.int64)
    for size_limit in range(limits.max() if len(limits) else 0, 0, -1):
        outdated = (size == 0) | (size > size_limit)
        while True:
            winner = -1
            for worker in np.flatnonzero(limits):
                if outdated[worker]:
                    region = np.flatnonzero(reach[worker] & (left > 0))
                    size[worker] = min(limits[worker], size_limit, left[region].sum())
                    length = _shortest(between, from_start[worker], region, left, size[worker], taken[worker])
                    pay[worker], outdated[worker] = _pay_cents(tariff, length, size[worker]), False
                if size[worker] == 0 or pay[worker] > money:
                    continue
                if winner < 0 or (pay[worker], -size[worker]) < (pay[winner], -size[winner]):
                    winner = int(worker)
            if winner < 0:
                break
            money -= int(pay[winner])
            limits[winner] = 0
            for site in np.flatnonzero(taken[winner]):
                left[site] -= taken[winner, site]
                outdated |= taken[:, site] > left[site]


@compiled
def _shortest(between: Ints, from_start: Ints, region: Ints, left: Ints, size: int, taken: Ints) -> int:
    """Search depth first, nearest site first, cut off at the best length so far."""
    taken[:] = 0
    if size == 0:
        return 0
    best = 2**60
    path, cursor = np.zeros(size, dtype=np.int64), np.zeros(size + 1, dtype=np.int64)
    length, count = np.zeros(size + 1, dtype=np.int64), np.zeros(size + 1, dtype=np.int64)
    choices = np.zeros((size, len(region)), dtype=np.int64)
    choices[0] = region[np.argsort(from_start[region], kind="mergesort")]
    depth = 0
    while depth >= 0:
        legs = between[path[depth - 1]] if depth else from_start
        if cursor[depth] == len(region) or length[depth] + legs[choices[depth, cursor[depth]]] >= best:
            depth -= 1
            continue
        site = choices[depth, cursor[depth]]
        cursor[depth] += 1
        if site in path[:depth]:
            continue
        path[depth] = site
        length[depth + 1], count[depth + 1] = length[depth] + legs[site], min(size, count[depth] + left[site])
        if count[depth + 1] == size:
            best = length[depth + 1]
            taken[:] = 0
            for leg in range(depth + 1):
                taken[path[leg]] = count[leg + 1] - count[leg]
        else:
            depth += 1
            cursor[depth] = 0
            choices[depth] = region[np.argsort(between[site][region], kind="mergesort")]
    return best
