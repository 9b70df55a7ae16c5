"""Each task's chance of being done under a plan."""

import numpy as np

from hytasker_core.base.arrays import Bools, Floats
from hytasker_core.base.progress import Progress, silent
from hytasker_core.methods.table import Dispatcher
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import DispatchJob, Recruitment, tasks_on
from hytasker_core.recruiting.dispatch_estimates import dispatch_estimates
from hytasker_core.recruiting.prediction import Chances
from hytasker_core.routing.best import dispatch_best
from hytasker_core.scenario.draws import RandomStream, spread_evenly

_EVENINGS = 40


def task_chances(
    campaign: Campaign, chances: Chances, recruitment: Recruitment, dispatcher: Dispatcher | None, progress: Progress
) -> Floats:
    """Simulate evenings. Tasks at one site are alike, so they share one chance."""
    tasks, recruits = campaign.tasks, recruitment.recruits
    money = campaign.money_after(recruits)
    estimate = dispatch_estimates(campaign)

    def served(open_sites: Bools, accepts: Bools) -> Floats:
        if dispatcher is dispatch_best:  # The estimate is near it, and far quicker.
            return estimate(open_sites, accepts, money).served
        job = DispatchJob(campaign, open_sites[tasks.site], money, accepts, recruitment.late_chances)
        routed = tasks_on(dispatcher(job, silent).routes) if dispatcher else []
        return np.bincount(tasks.site[routed], minlength=len(open_sites)).astype(float)

    random = RandomStream.TASK_CHANCES.of(campaign.settings.seed)
    covered = spread_evenly(random, chances.coverage(recruits), _EVENINGS)
    accepting = spread_evenly(random, campaign.participatory.acceptance_rate, _EVENINGS)
    left_open = np.zeros(len(tasks.site_places))
    for evening, (open_sites, accepts) in enumerate(zip(~covered, accepting, strict=True)):
        progress(evening / _EVENINGS, "working out each task's chance")
        left_open += open_sites * (1 - served(open_sites, accepts) / tasks.per_site) / _EVENINGS
    return np.clip(1 - left_open * (1 - chances.late(recruits)), 0, 1).round(3)[tasks.site]
