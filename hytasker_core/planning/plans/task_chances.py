"""Estimate each task's chance of being done under a plan that was made from call records.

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
from hytasker_core.scenario.draws import RandomStream, stratified_draws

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
        if dispatcher is dispatch_best:  # The estimator comes close to its result, and is far quicker.
            return estimate_dispatch(is_open, accepts, money_cents).served
        job = DispatchJob(campaign, is_open[tasks.site], money_cents, accepts, recruitment.late_chances)
        routed = tasks_on(dispatcher(job, silent).routes)
        return np.bincount(tasks.site[routed], minlength=len(is_open)).astype(float)

    random = RandomStream.TASK_CHANCES.of(campaign.settings.seed)
    # Both arrays have a row for each simulated dispatch. The columns are sites and workers, respectively.
    done_before_dispatch = stratified_draws(random, call_chances.coverage(recruits), _SIMULATED_DISPATCHES)
    workers_accepting = stratified_draws(random, campaign.participatory.acceptance_rate, _SIMULATED_DISPATCHES)

    chance_unserved = np.zeros(len(tasks.site_places))
    for number, (is_open, accepts) in enumerate(zip(~done_before_dispatch, workers_accepting, strict=True)):
        progress(number / _SIMULATED_DISPATCHES, "working out each task's chance")
        share_unserved = 1 - served_per_site(is_open, accepts) / tasks.per_site
        chance_unserved += is_open * share_unserved / _SIMULATED_DISPATCHES
    chance_undone = chance_unserved * (1 - call_chances.late(recruits))  # A recruit may still pass after dispatch.
    return np.clip(1 - chance_undone, 0, 1).round(3)[tasks.site]
