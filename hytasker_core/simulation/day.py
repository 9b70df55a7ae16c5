"""Play one method through one day, showing each phase only what it may know."""

from time import perf_counter

import numpy as np

from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.methods.table import Peeking, Strategy, strategy_of
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.decisions import Dispatch, DispatchJob, Recruitment
from hytasker_core.model.outcome import Outcome
from hytasker_core.scenario.scenario import Scenario
from hytasker_core.simulation.referee import results_of_recruits, results_of_route, settle


def play(scenario: Scenario, method: str | Strategy, progress: Progress = silent) -> Outcome:
    method, campaign = strategy_of(method), scenario.campaign
    progress(0, "recruiting")
    started = perf_counter()
    if isinstance(method.recruit, Peeking):
        recruitment = method.recruit.recruit(scenario, progress)
    else:
        recruitment = method.recruit(scenario.briefing, progress)
    offline_seconds = perf_counter() - started

    started = perf_counter()
    job = job_at_dispatch_time(scenario, recruitment)
    dispatch = method.dispatch(job, part_of(progress, 1, 1)) if method.dispatch else Dispatch()
    online_seconds = perf_counter() - started

    recruits = recruitment.recruits
    done = results_of_recruits(campaign, recruits, scenario.day.first_call)
    for route in dispatch.routes:  # A task on a route counts as participatory, whoever else passes it.
        done |= results_of_route(campaign, route)
    asked = scenario.day.accepts if method.dispatch else None
    tasks = settle(campaign, done, dispatch.routes, asked, job.money_cents - dispatch.pay_cents)
    return Outcome(
        method.id,
        recruits,
        campaign.recruiting_cents(recruits),
        dispatch,
        tasks,
        offline_seconds,
        online_seconds,
        recruitment.forecast,
    )


def job_at_dispatch_time(scenario: Scenario, recruitment: Recruitment) -> DispatchJob:
    campaign = scenario.campaign
    calls = scenario.day.first_call[list(recruitment.recruits)]
    covered = np.any(calls < seconds_of(campaign.settings.dispatch_time), axis=0)
    return DispatchJob(
        campaign,
        ~covered[campaign.tasks.site],
        campaign.money_after(recruitment.recruits),
        scenario.day.accepts,
        recruitment.late_chances,
    )
