"""Estimate each task's chance of being done under a plan from calls.

*Recruits* do tasks in passing, and at dispatch time other workers are sent to what is still open. A *site* is a group
of tasks with one place and the same terms, so its tasks share one chance.
"""

import numpy as np

from hytasker_core.base.arrays import Bools, Floats
from hytasker_core.base.progress import Progress, silent
from hytasker_core.methods.table import Dispatcher
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import DispatchJob, Recruitment, tasks_on
from hytasker_core.recruiting.dispatch_estimates import dispatch_estimator
from hytasker_core.recruiting.prediction import VisitChances
from hytasker_core.routing.best import dispatch_best
from hytasker_core.scenario.draws import RandomStream, spread_evenly

_SIMULATED_DISPATCHES = 40


def task_chances(
    campaign: Campaign,
    call_chances: VisitChances,
    recruitment: Recruitment,
    dispatcher: Dispatcher | None,
    progress: Progress,
) -> Floats:
    """For each task, the chance that a recruit or a sent worker does it, from simulated dispatches.

    `call_chances` tells how likely each possible recruit is to call at each site, before and after dispatch time.
    """
    tasks = campaign.tasks
    recruits = recruitment.recruits
    money_cents = campaign.cents_left_after(recruits)
    estimate_dispatch = dispatch_estimator(campaign)

    def served_per_site(is_open: Bools, accepts: Bools) -> Floats:
        """How many tasks the routes serve at each site, given which sites are open and which workers would go."""
        if dispatcher is None:
            return np.zeros(len(is_open))
        if dispatcher is dispatch_best:  # The estimate is near it, and far quicker.
            return estimate_dispatch(is_open, accepts, money_cents).served
        job = DispatchJob(campaign, is_open[tasks.site], money_cents, accepts, recruitment.late_chances)
        routed = tasks_on(dispatcher(job, silent).routes)
        return np.bincount(tasks.site[routed], minlength=len(is_open)).astype(float)

    # Both have a row for each simulated dispatch. Their columns are sites and workers.
    random = RandomStream.TASK_CHANCES.of(campaign.settings.seed)
    sites_done = spread_evenly(random, call_chances.coverage(recruits), _SIMULATED_DISPATCHES)
    workers_accepting = spread_evenly(random, campaign.participatory.acceptance_rate, _SIMULATED_DISPATCHES)

    chance_left_open = np.zeros(len(tasks.site_places))
    for number, (is_open, accepts) in enumerate(zip(~sites_done, workers_accepting, strict=True)):
        progress(number / _SIMULATED_DISPATCHES, "working out each task's chance")
        share_unserved = 1 - served_per_site(is_open, accepts) / tasks.per_site
        chance_left_open += is_open * share_unserved / _SIMULATED_DISPATCHES
    chance_undone = chance_left_open * (1 - call_chances.late(recruits))  # A recruit may still pass after dispatch.
    return np.clip(1 - chance_undone, 0, 1).round(3)[tasks.site]
