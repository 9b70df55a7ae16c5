"""HyTasker+ with no calls: recruits for daily ways, chosen together with routes that are planned ahead."""

import math

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.progress import Progress
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import DispatchJob, Recruitment, pay_of, tasks_on
from hytasker_core.recruiting.greedy import greedy_order
from hytasker_core.routing.problem import Problem, Routes
from hytasker_core.routing.search.solve import roughly

_SIZES_TRIED = 7
_SERVED_ANYWAY = 0.25
"""What a task that routes would serve still counts when ordering recruits: passing it frees a worker."""
_LEVEL = 0.01
"""Within this, times the root of the number of tasks, choices are level."""


def preplanning_job(campaign: Campaign, chances: Floats, recruits: tuple[int, ...], effort: float = 1) -> DispatchJob:
    late = 1 - np.prod(1 - chances[list(recruits)], axis=0)
    every, workers = np.ones(len(campaign.tasks), dtype=bool), campaign.participatory.acceptance_rate > 0
    return DispatchJob(campaign, every, campaign.money_after(recruits), workers, late.round(6), effort)


def recruit_ahead(campaign: Campaign, chances: Floats, progress: Progress) -> Recruitment:
    """Try the first so many of a greedy order, each with rough routes for the rest, and take the best."""
    tasks, workers = campaign.tasks, campaign.opportunistic
    pinned = tuple(np.flatnonzero(workers.pinned).tolist())
    useful = np.flatnonzero((chances @ tasks.site_weight > 0) | workers.pinned)
    if len(useful) == len(pinned):
        return Recruitment(pinned)

    def outlook(recruits: tuple[int, ...], start: Routes = ()) -> tuple[float, int, Routes]:
        job = preplanning_job(campaign, chances, recruits)
        routes = roughly(Problem.of(job), start)
        in_passing = float((tasks.site_weight - job.site_values) @ tasks.per_site)
        return (
            in_passing + job.value_of(routes),
            campaign.recruiting_cents(recruits) + pay_of(routes),
            routes,
        )

    progress(0, "choosing the recruits")
    tried = {pinned: outlook(pinned)}
    alone, counts = tried[pinned][2], tasks.weight.copy()
    counts[tasks_on(alone)] *= _SERVED_ANYWAY
    order = greedy_order(campaign, chances, np.bincount(tasks.site, counts).astype(float), among=useful.tolist())
    sizes = np.unique(np.linspace(len(pinned), len(order), _SIZES_TRIED).round().astype(int))[1:]
    for number, size in enumerate(sizes, 1):
        progress(number / (len(sizes) + 1), "choosing the recruits")
        tried[tuple(order[:size])] = outlook(tuple(order[:size]), alone)
    enough = max(worth for worth, _, _ in tried.values()) - _LEVEL * math.sqrt(len(tasks))
    return Recruitment(min((one for one in tried if tried[one][0] >= enough), key=lambda one: tried[one][1]))
