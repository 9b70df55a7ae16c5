"""For a task that is left out: who came nearest to doing it, and what they lacked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route
from hytasker_core.model.outcome import Reason
from hytasker_core.model.shift import Shift
from hytasker_core.routing.detours import detours

# These weigh what a worker lacks: a km counts as much as a quarter of an hour, or as one more task.
_SECONDS_PER_KM = 900


@dataclass(frozen=True)
class RouteState:
    """A worker who could take more."""

    shift: Shift
    route: Route
    walked: int = 0
    """The stops that lie behind them."""


@dataclass(frozen=True)
class Diagnosis:
    """The best place for a task on one worker's route, and by how much it then breaks each limit."""

    reason: Reason
    worker: int | None = None
    position: int = 0
    extra_cm: int = 0
    extra_cents: int = 0
    excess_tasks: int = 0
    excess_cm: int = 0
    excess_seconds: float = 0
    excess_cents: int = 0


def route_states(campaign: Campaign, routes: Sequence[Route], asked: Bools) -> dict[int, RouteState]:
    route_of = {route.worker: route for route in routes}
    workers = np.flatnonzero(asked).tolist()
    return {one: RouteState(campaign.shift(one), route_of.get(one, Route.empty(one))) for one in workers}


def diagnose_unserved(
    campaign: Campaign, tasks: Sequence[int], workers: Mapping[int, RouteState], money_left: int
) -> dict[int, Diagnosis]:
    wanted = np.array(tasks, dtype=np.int64)
    found = [Diagnosis(Reason.OUT_OF_REACH if workers else Reason.NOBODY_FREE)] * len(wanted)
    nearest = np.full(len(wanted), np.inf)
    for worker, standing in workers.items():
        columns = np.flatnonzero(campaign.reach[worker, campaign.tasks.site[wanted]])
        for column, (gap, miss) in zip(
            columns, diagnose_for_worker(campaign, standing, wanted[columns], money_left), strict=True
        ):
            if gap < nearest[column]:
                nearest[column], found[column] = gap, miss
    return {
        task: miss if campaign.tasks.worth[task] else Diagnosis(Reason.NO_WORTH)
        for task, miss in zip(tasks, found, strict=True)
    }


def diagnose_for_worker(
    campaign: Campaign, standing: RouteState, tasks: Ints, money_left: int
) -> list[tuple[float, Diagnosis]]:
    """For each task, how far this worker is from doing it, and what they lack."""
    if not len(tasks):
        return []
    shift, route = standing.shift, standing.route
    ways, count = detours(campaign, shift, route.tasks, tasks), len(route.tasks) + 1
    extra_cm, extra_cents = (
        ways.length_cm - route.length_cm,
        campaign.tariff.pays_cents(ways.length_cm, count) - route.pay_cents,
    )
    excess_tasks, excess_cents = max(count - shift.most_tasks, 0), np.maximum(extra_cents - money_left, 0)
    lack = ways.excess_cm / CM_PER_KM + ways.excess_seconds / _SECONDS_PER_KM + excess_tasks
    gaps = 1e3 * (lack + (lack > 0) + (excess_cents > 0)) + extra_cm / CM_PER_KM
    gaps[: standing.walked] = np.inf
    found = []
    for column, position in enumerate(gaps.argmin(axis=0).tolist()):
        at = position, column
        excess = excess_tasks, int(ways.excess_cm[at]), float(ways.excess_seconds[at]), int(excess_cents[at])
        reasons = Reason.WORKERS_FULL, Reason.TOO_FAR, Reason.NO_TIME, Reason.NO_MONEY
        broken = (reason for reason, amount in zip(reasons, excess, strict=True) if amount)
        reason = next(broken, Reason.NOT_EXTENDED if route.tasks else Reason.NOT_SENT)
        miss = Diagnosis(reason, route.worker, position, int(extra_cm[at]), int(extra_cents[at]), *excess)
        found.append((float(gaps[at]), miss if ways.length_cm[at] < NO_WAY else Diagnosis(Reason.NO_WAY)))
    return found
