"""Decide who did each task and when, or why nobody did."""

from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.geo.travel import NO_WAY
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route
from hytasker_core.model.itinerary import Itinerary
from hytasker_core.model.outcome import Reason, Status, TaskResult
from hytasker_core.routing.unserved import diagnose_unserved, route_states
from hytasker_core.scenario.scenario import NEVER


def results_of_recruits(campaign: Campaign, recruits: Sequence[int], first_call: Ints) -> dict[int, TaskResult]:
    """The tasks at whose towers a recruit called, each credited to the first to call."""
    if not recruits:
        return {}
    calls = first_call[list(recruits)]
    first, second = calls.argmin(axis=0), calls.min(axis=0)
    return {
        task: TaskResult(Status.OPPORTUNISTIC, campaign.opportunistic.ids[recruits[first[site]]], int(second[site]))
        for task, site in enumerate(campaign.tasks.site)
        if second[site] < NEVER
    }


def settle(
    campaign: Campaign,
    known: dict[int, TaskResult],
    routes: Sequence[Route],
    accepts: Bools | None,
    money_left: int,
) -> tuple[TaskResult, ...]:
    """Give every task its result: the known one, or else why it is undone.

    `accepts` is None where nobody was asked.
    """
    results = dict(known)
    undone = [task for task in range(len(campaign.tasks)) if task not in results]
    reasons = _reasons(campaign, undone, {route.worker: route for route in routes}, accepts, money_left)
    results |= {task: TaskResult(Status.UNDONE, reason=reason) for task, reason in zip(undone, reasons, strict=True)}
    return tuple(results[task] for task in range(len(campaign.tasks)))


def results_of_route(campaign: Campaign, route: Route) -> dict[int, TaskResult]:
    worker, begins = campaign.participatory.ids[route.worker], Itinerary.of(campaign, route.worker, route.tasks).begins
    return {task: TaskResult(Status.PARTICIPATORY, worker, at) for task, at in zip(route.tasks, begins, strict=True)}


def _reasons(
    campaign: Campaign, tasks: list[int], route_of: dict[int, Route], accepts: Bools | None, money_left: int
) -> list[Reason]:
    if accepts is None:
        return [Reason.NO_DISPATCH] * len(tasks)
    if campaign.has_short_routes:
        return [_why_undone(campaign, task, route_of, accepts, money_left) for task in tasks]
    workers = route_states(campaign, list(route_of.values()), accepts)
    return [miss.reason for miss in diagnose_unserved(campaign, tasks, workers, money_left).values()]


def _why_undone(campaign: Campaign, task: int, route_of: dict[int, Route], accepts: Bools, money_left: int) -> Reason:
    """Of the workers who could reach the task, the one who came closest to doing it gives the reason."""
    ways = campaign.travel.distances_cm(campaign.participatory.start[accepts], campaign.tasks.place[[task]])
    if len(ways) and ways.min() == NO_WAY:
        return Reason.NO_WAY
    workers = map(int, np.flatnonzero(accepts & campaign.reach[:, campaign.tasks.site[task]]))
    reasons = (_obstacle(campaign, task, route_of.get(worker, Route.empty(worker)), money_left) for worker in workers)
    return max(reasons, key=list(Reason).index, default=Reason.OUT_OF_REACH)


def _obstacle(campaign: Campaign, task: int, route: Route, money_left: int) -> Reason:
    if campaign.legs_cm(route.worker, [task])[0] == NO_WAY:
        return Reason.NO_WAY
    if len(route.tasks) >= campaign.participatory.task_limit[route.worker]:
        return Reason.WORKERS_FULL
    longer = Route.of(campaign, route.worker, [*route.tasks, task])
    if longer.length_cm >= NO_WAY:  # Their route ends where there is no way on.
        return Reason.WORKERS_FULL
    if not campaign.tariff.in_time(longer.length_cm, len(longer.tasks)):
        return Reason.NO_TIME
    if longer.pay_cents - route.pay_cents > money_left:
        return Reason.NO_MONEY
    return Reason.WORKERS_FULL if route.tasks else Reason.NOT_SENT  # A route that has gone out is not extended.
