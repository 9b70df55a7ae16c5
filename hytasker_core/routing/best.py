"""HyTasker+'s dispatch: choose the solver that suits the job."""

from dataclasses import replace

from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Dispatch, DispatchJob
from hytasker_core.routing.exact.optimal import dispatch_optimally
from hytasker_core.routing.paper.rule import dispatch_by_paper_rule
from hytasker_core.routing.problem import Problem
from hytasker_core.routing.repair import trimmed
from hytasker_core.routing.search.evenness import evened
from hytasker_core.routing.search.solve import exactly, solve

_MOST_SETS = 1e9
_FEW_TASKS = 20


def suits_the_programme(campaign: Campaign) -> bool:
    """Column generation is exact and quick for short routes, unless workers have too many sets to choose from."""
    if not campaign.has_short_routes:
        return False
    sets = campaign.reach.sum(axis=1).astype(float) ** campaign.participatory.task_limit
    return campaign.has_calls or sets.max(initial=0) <= _MOST_SETS


def dispatch_best(job: DispatchJob, progress: Progress = silent) -> Dispatch:
    """The most worth for the money, and among equals the least way."""
    share = 0.5 if job.campaign.settings.share_evenly else 1
    if suits_the_programme(job.campaign):
        dispatch = dispatch_optimally(job, part_of(progress, 0, share))
        dispatch = dispatch if dispatch.is_proven else _proven_if_small(Problem.of(job), dispatch)
    else:
        start = dispatch_by_paper_rule(job).routes if job.campaign.has_calls else ()
        routes, is_proven = solve(Problem.of(job), start, part_of(progress, 0, share))
        dispatch = Dispatch(tuple(sorted(routes, key=lambda route: route.worker)), is_proven=is_proven)
    if not job.campaign.settings.share_evenly:
        return dispatch
    routes = evened(Problem.of(job), dispatch.routes, part_of(progress, share, 1))
    return replace(dispatch, routes=tuple(sorted(routes, key=lambda route: route.worker)))


def _proven_if_small(problem: Problem, dispatch: Dispatch) -> Dispatch:
    """A bound from fractions of routes may lie above what whole ones can do."""
    if len(problem.tasks) > _FEW_TASKS or not (found := exactly(problem, trimmed(problem, dispatch.routes))):
        return dispatch
    routes = max(dispatch.routes, found[0], key=problem.job.value_of)
    return replace(dispatch, routes=routes, is_proven=found[1])
