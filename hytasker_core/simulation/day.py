"""Play one method through one recorded day, showing each phase only what it may know.

In the offline phase, before the day, a method picks *recruits*, who do the tasks at whose towers they happen to call.
In the online phase, at dispatch time, it sends other workers on routes to what is still open. A *scenario* holds the
day's calls; its *briefing* is what is known beforehand.
"""

from time import perf_counter

import numpy as np

from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.methods.table import Peeking, Strategy, strategy_of
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.decisions import Dispatch, DispatchJob, Recruitment
from hytasker_core.model.outcome import Outcome
from hytasker_core.scenario.scenario import Scenario
from hytasker_core.simulation.referee import results_of_all_tasks, results_of_recruits, results_of_route


def play(scenario: Scenario, method: str | Strategy, progress: Progress = silent) -> Outcome:
    """Run and time both phases of a method, and work out what becomes of each task."""
    strategy = strategy_of(method)
    campaign = scenario.campaign
    progress(0, "recruiting")
    started = perf_counter()
    if isinstance(strategy.recruit, Peeking):  # A hindsight baseline, which may see the test day.
        recruitment = strategy.recruit.recruit(scenario, progress)
    else:
        recruitment = strategy.recruit(scenario.briefing, progress)
    offline_seconds = perf_counter() - started

    started = perf_counter()
    job = job_at_dispatch_time(scenario, recruitment)
    if strategy.dispatch:
        dispatch = strategy.dispatch(job, part_of(progress, 1, 1))
        accepts = scenario.day.accepts
    else:
        dispatch = Dispatch()
        accepts = None
    online_seconds = perf_counter() - started

    done = results_of_recruits(campaign, recruitment.recruits, scenario.day.first_call)
    for route in dispatch.routes:  # A task on a route counts as participatory, whoever else passes it.
        done |= results_of_route(campaign, route)
    cents_left = job.money_cents - dispatch.pay_cents
    return Outcome(
        method=strategy.id,
        recruits=recruitment.recruits,
        recruiting_cents=campaign.recruiting_cents(recruitment.recruits),
        dispatch=dispatch,
        tasks=results_of_all_tasks(campaign, done, dispatch.routes, accepts, cents_left),
        offline_seconds=offline_seconds,
        online_seconds=online_seconds,
        forecast=recruitment.forecast,
    )


def job_at_dispatch_time(scenario: Scenario, recruitment: Recruitment) -> DispatchJob:
    """What the online phase is given: the tasks that no recruit has done by then, the money left, and who would go."""
    campaign = scenario.campaign
    # A row for each recruit, and a column for each site: a group of tasks with one place and the same terms.
    first_call_seconds = scenario.day.first_call[list(recruitment.recruits)]
    is_site_done = np.any(first_call_seconds < seconds_of(campaign.settings.dispatch_time), axis=0)
    return DispatchJob(
        campaign,
        open_tasks=~is_site_done[campaign.tasks.site],
        money_cents=campaign.cents_left_after(recruitment.recruits),
        available=scenario.day.accepts,
        late_chances=recruitment.late_chances,
    )
