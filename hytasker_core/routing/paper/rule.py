"""Dispatch by the paper's rule: the cheapest offer wins, again and again."""

from dataclasses import replace

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.decisions import Dispatch, DispatchJob, Route
from hytasker_core.model.itinerary import Itinerary
from hytasker_core.routing.geometry import Geometry, geometry_for
from hytasker_core.routing.paper.auction import run_auction
from hytasker_core.routing.problem import Problem

_LIKELY = 0.5


def dispatch_by_paper_rule(job: DispatchJob, progress: Progress = silent) -> Dispatch:
    """Give the same routes as `flow_network.dispatch_by_flow`, at any size."""
    if job.late_chances is not None and not job.campaign.has_calls:  # The recruits' day has not been seen yet.
        job = replace(job, open_tasks=job.open_tasks & (job.late_chances[job.campaign.tasks.site] < _LIKELY))
    geometry, starts = geometry_for(job.campaign, job.campaign.participatory.start)
    if not job.campaign.has_constraints:
        return Dispatch(_auction(job, geometry, starts))
    routes: list[Route] = []
    while won := _kept_to_own_rules(job, _auction(job, geometry._replace(reach=_within_own_rules(job)), starts)):
        routes += won
        job = job.after(won)
    return Dispatch(tuple(routes))


def _auction(job: DispatchJob, geometry: Geometry, starts: Ints) -> tuple[Route, ...]:
    tariff = job.campaign.tariff
    if job.campaign.has_constraints:  # Times differ between workers and tasks, and are checked afterwards.
        tariff = tariff.untimed()
    workers, tours = run_auction(geometry, tariff, starts, job.available, job.open_per_site, job.money_cents)
    return job.routes_through((worker, tour[tour >= 0]) for worker, tour in zip(workers, tours, strict=True))


def _within_own_rules(job: DispatchJob) -> Bools:
    reach = np.zeros(job.campaign.reach.shape, dtype=bool)
    for crew in Problem.of(replace(job, late_chances=None)).crews:
        reach[np.ix_(np.array(crew.workers), job.campaign.tasks.site[crew.tasks])] = True
    return reach


def _kept_to_own_rules(job: DispatchJob, won: tuple[Route, ...]) -> list[Route]:
    """The paper knows no ends or hours. Each winner keeps, in order, the stops that their own rules allow."""
    campaign, money, routes = job.campaign, job.money_cents, []
    for offer in won:
        kept = Route.empty(offer.worker)
        for task in offer.tasks:
            longer = Route.of(campaign, offer.worker, (*kept.tasks, task))
            if longer.pay_cents <= money and Itinerary.of(campaign, offer.worker, longer.tasks).keeps_the_rules:
                kept = longer
        routes += [kept] * bool(kept.tasks)
        money -= kept.pay_cents
    return routes
