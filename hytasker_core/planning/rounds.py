"""Send a round of workers to the tasks that are still open, with the money that is left."""

from dataclasses import replace
from datetime import time

import numpy as np

from hytasker_core.base.arrays import Bools, Floats
from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.decisions import Dispatch, DispatchJob
from hytasker_core.planning.assignment import Assignment
from hytasker_core.planning.day import CampaignDay
from hytasker_core.routing.paper.rule import dispatch_by_paper_rule


def dispatched(day: CampaignDay, at: time | None = None, progress: Progress = silent) -> CampaignDay:
    """Send free workers out at that time, by the plan's method."""
    at = day.usual_time if at is None else at
    is_as_planned = not day.has_begun and at == day.campaign.settings.dispatch_time
    if is_as_planned and day.plan.preplanned:
        return with_round(day, day.plan.preplanned, at)
    # A plan that meant to send nobody can still spend what is left.
    dispatcher = day.plan.method.dispatch or dispatch_by_paper_rule
    return with_round(day, dispatcher(job_at(day, at), progress), at)


def with_round(day: CampaignDay, dispatch: Dispatch, at: time) -> CampaignDay:
    """Give out these routes, to workers who have none."""
    number = day.rounds + 1
    if dispatch.routes:
        day = day.with_pay_fixed()
    for route in dispatch.routes:
        assignment = Assignment.of(route, number, at)
        if earlier := day.assignment_of.get(route.worker):
            assignment = replace(assignment, taken_off=earlier.ever_given.difference(route.tasks))
        day = day.with_assignment(assignment)
    return replace(day, rounds=number, last_sent_at=at, is_proven=dispatch.is_proven)


def job_at(day: CampaignDay, at: time) -> DispatchJob:
    campaign = day.leaving_at(at)
    taken = [*day.done_by(at), *day.holders]
    # Routes that are planned ahead count on the recruits. Later in the day, what is open is open.
    counts_on_recruits = campaign.has_calls or at <= day.campaign.settings.dispatch_time
    return DispatchJob(
        campaign,
        ~np.isin(np.arange(len(campaign.tasks)), taken),
        day.money_left_cents,
        free_workers(day),
        _late_chances(day) if counts_on_recruits else None,
    )


def willing_workers(day: CampaignDay) -> Bools:
    """Whether each participatory worker may still be given work."""
    workers = day.campaign.participatory
    has_stopped = np.array([day.has_stopped(person) for person in workers.ids], dtype=bool)
    return ~has_stopped & (workers.acceptance_rate > 0)


def free_workers(day: CampaignDay) -> Bools:
    """Whether each participatory worker is willing, and has no route."""
    is_free = willing_workers(day)
    is_free[day.under_way] = False
    return is_free


def _late_chances(day: CampaignDay) -> Floats | None:
    """The plan's chances that a recruit still does each site's tasks, less those of recruits who have stopped."""
    planned = day.plan.late_chances
    if planned is None or len(day.awaited_recruits) == len(day.plan.recruits):
        return planned
    remaining = [day.plan.chance_in_passing(task, day.awaited_recruits) for task in day.campaign.tasks.first_at_site]
    return np.minimum(planned, remaining)
