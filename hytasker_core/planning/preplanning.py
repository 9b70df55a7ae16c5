"""With no calls, routes are planned beforehand, so a plan's forecast follows from them and the stated chances."""

from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.progress import Progress, part_of
from hytasker_core.methods.table import Peeking, Strategy
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Dispatch, Forecast, Recruitment
from hytasker_core.recruiting.preplanning import preplanning_job
from hytasker_core.recruiting.price_aware import recruit_by_price
from hytasker_core.routing.problem import Problem
from hytasker_core.routing.repair import greedy_insert
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.scenario import Briefing

_DAYS = 1_000


@dataclass(frozen=True, eq=False)
class Outlook:
    recruitment: Recruitment
    dispatch: Dispatch | None
    """None for a method that sends nobody."""
    task_chances: Floats
    forecast: Forecast


def preplan(briefing: Briefing, method: Strategy, progress: Progress, effort: float = 1) -> Outlook:
    campaign, chances = briefing.campaign, briefing.visit_chances()
    assert not isinstance(method.recruit, Peeking)
    recruits = method.recruit(briefing, part_of(progress, 0, 0.15)).recruits
    job = preplanning_job(campaign, chances, recruits, effort)
    dispatch = method.dispatch(job, part_of(progress, 0.15, 1)) if method.dispatch else None
    if (
        dispatch
        and method.recruit is recruit_by_price
        and (needed := _needed(campaign, chances, recruits, dispatch)) != recruits
    ):
        # The full search has routed all that some recruit would pass, which frees their reward.
        recruits, job = needed, preplanning_job(campaign, chances, needed)
        routes = greedy_insert(problem := Problem.of(job), dispatch.routes)
        dispatch = Dispatch(routes, is_proven=problem.does_all(routes))
    recruitment = Recruitment(recruits, job.late_chances)
    return Outlook(recruitment, dispatch, *_forecast(campaign, chances, recruits, dispatch or Dispatch()))


def _on_routes(campaign: Campaign, dispatch: Dispatch) -> Floats:
    """The chance that each worker (rows) does each task (columns)."""
    chances = np.zeros((len(dispatch.routes), len(campaign.tasks)))
    for row, route in enumerate(dispatch.routes):
        chances[row, list(route.tasks)] = campaign.participatory.acceptance_rate[route.worker]
    return chances


def _needed(campaign: Campaign, chances: Floats, recruits: tuple[int, ...], dispatch: Dispatch) -> tuple[int, ...]:
    in_doubt = _on_routes(campaign, dispatch).sum(axis=0) < 1
    helps = chances[:, campaign.tasks.site[in_doubt]].any(axis=1) | campaign.opportunistic.pinned
    return tuple(worker for worker in recruits if helps[worker])


def _forecast(
    campaign: Campaign, chances: Floats, recruits: tuple[int, ...], dispatch: Dispatch
) -> tuple[Floats, Forecast]:
    """Each person does all of their tasks or none."""
    tasks = campaign.tasks
    by_person = np.vstack([chances[list(recruits)][:, tasks.site], _on_routes(campaign, dispatch)])
    by_task = 1 - np.prod(1 - by_person, axis=0)
    turns_up = RandomStream.FORECAST.of(campaign.settings.seed).random((_DAYS, len(by_person))) < by_person.max(axis=1)
    done = np.count_nonzero(turns_up.astype(float) @ by_person, axis=1)
    low, high = np.quantile(done, [0.1, 0.9], method="nearest").tolist()
    spend = campaign.recruiting_cents(recruits) + dispatch.pay_cents
    worth = round(float(by_task @ tasks.worth), 2) if tasks.has_worth else None
    return by_task.round(3), Forecast(round(float(by_task.sum()), 1), low, high, spend, worth)
