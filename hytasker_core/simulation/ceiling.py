"""A proven upper bound on what any method could complete, even knowing the test day."""

import math

import numpy as np

from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.decisions import DispatchJob
from hytasker_core.routing.exact.optimal import ROUNDS, THOROUGH
from hytasker_core.routing.exact.programme import RouteProgramme
from hytasker_core.routing.problem import Problem
from hytasker_core.scenario.scenario import NEVER, Scenario


def ceiling(scenario: Scenario, progress: Progress = silent) -> int:
    """Relax the choice of recruits and routes together into one linear programme."""
    campaign, workers = scenario.campaign, scenario.campaign.opportunistic
    passes = scenario.day.first_call < NEVER
    tasks = campaign.tasks.per_site
    certain = passes[workers.pinned].any(axis=0)
    open_tasks = tasks * ~certain
    money = campaign.money_after(np.flatnonzero(workers.pinned))
    useful = (passes @ open_tasks > 0) & (workers.reward_cents <= money)

    if not campaign.has_short_routes:  # No tight bound is known, so count all that anybody could do.
        job = DispatchJob(campaign, np.ones(len(campaign.tasks), dtype=bool), money, scenario.day.accepts)
        possible = passes[useful | workers.pinned][:, campaign.tasks.site].any(axis=0) | (campaign.tasks.worth == 0)
        return len(np.union1d(np.flatnonzero(possible), Problem.of(job).tasks))
    programme = RouteProgramme(campaign, np.ones(len(tasks)), passes[useful] * open_tasks, workers.reward_cents[useful])
    programme.pose(open_tasks, scenario.day.accepts, money)
    bound = programme.proven_bound(ROUNDS, THOROUGH, progress)
    return int(tasks @ certain) + math.floor(bound + 1e-6)
