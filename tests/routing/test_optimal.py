"""Column generation for short routes, against brute force and its own bound."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import highspy
import numpy as np
import pytest

from hytasker_core import Settings, sample_city
from hytasker_core.model.decisions import DispatchJob, Recruitment
from hytasker_core.routing.exact.optimal import dispatch_optimally
from hytasker_core.routing.exact.pricing import PricingLimits
from hytasker_core.routing.exact.programme import RouteProgramme
from hytasker_core.routing.paper.rule import dispatch_by_paper_rule
from hytasker_core.scenario.scenario import build_scenario
from hytasker_core.simulation.day import job_at_dispatch_time
from tests.support.brute_force import cheapest_by_tasks, validate
from tests.support.cities import random_job, street


def test_it_equals_brute_force_in_tasks_then_late_chances_then_cost():
    beats_the_paper = 0
    for seed in range(250):
        job = random_job(seed, tasks=8, workers=5, most=3)
        late = np.random.default_rng(seed).choice([0, 0, 0.25, 0.5], len(job.open_per_site))
        job = replace(job, late_chances=late)

        def rank(tasks, pay, late=late[job.campaign.tasks.site]):
            return len(tasks), -late[list(tasks)].sum(), -pay

        best = max(rank(tasks, pay) for tasks, pay in cheapest_by_tasks(job).items())
        dispatch = dispatch_optimally(job)
        validate(job, dispatch)
        found = rank([task for route in dispatch.routes for task in route.tasks], dispatch.pay_cents)
        assert found == best, seed
        assert dispatch.bound >= best[0]
        beats_the_paper += dispatch.served > dispatch_by_paper_rule(job).served
    assert beats_the_paper > 3


def test_it_leaves_the_task_that_a_recruit_may_still_pass():
    scenario = street(limit=1)
    job = DispatchJob(scenario.campaign, np.ones(4, dtype=bool), 9000, scenario.day.accepts)
    assert dispatch_optimally(job).routes[0].tasks == (0,)
    assert dispatch_optimally(replace(job, late_chances=np.array([0.3, 0.1, 0]))).routes[0].tasks == (1,)


@pytest.fixture(scope="module")
def tight_job():
    return job_at_dispatch_time(build_scenario(sample_city(), Settings(budget=120, workers=200)), Recruitment(()))


def test_at_the_papers_size_it_is_between_the_papers_rule_and_its_bound(tight_job):
    dispatch = dispatch_optimally(tight_job)
    validate(tight_job, dispatch)
    assert dispatch_by_paper_rule(tight_job).served < dispatch.served <= dispatch.bound < dispatch.served + 2


@pytest.mark.parametrize(("rounds", "steps"), [(2, 100_000), (30, 40)])
def test_the_bound_holds_when_the_search_is_cut_short(tight_job, rounds, steps):
    programme = RouteProgramme(tight_job.campaign, tight_job.site_values)
    programme.pose(tight_job.open_per_site, tight_job.available, tight_job.money_cents)
    assert programme.proven_bound(rounds, PricingLimits(steps, 2)) >= dispatch_optimally(tight_job).served


def test_a_currency_with_many_zeros_changes_nothing(tight_job):
    settings = replace(tight_job.campaign.settings, reward_per_km=1_000_000)
    dear = replace(tight_job, campaign=replace(tight_job.campaign, settings=settings), money_cents=12_000 * 100_000)
    assert dispatch_optimally(dear).served == dispatch_optimally(tight_job).served


def test_it_works_in_a_thread_where_another_program_has_used_highs(tight_job):
    def after_another_program():
        other = highspy.Highs()
        other.setOptionValue("threads", 2)
        other.run()
        return dispatch_optimally(tight_job).served

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(after_another_program).result() == dispatch_optimally(tight_job).served


def test_thinning_out_routes_loses_nothing(tight_job, monkeypatch):
    monkeypatch.setattr("hytasker_core.routing.exact.programme._MAX_TOURS_PER_ROW", 1)
    programme = RouteProgramme(tight_job.campaign, tight_job.site_values)
    programme.pose(tight_job.open_per_site, tight_job.available, tight_job.money_cents)
    programme.generate_columns(60, PricingLimits(100_000, 5))
    routes = len(programme.tours)
    value = programme.objective_value()
    programme.thin_out()
    programme.solve()
    assert len(programme.tours) < routes
    assert programme.objective_value() == pytest.approx(value)


def test_with_money_to_spare_it_serves_as_many_for_clearly_less():
    job = job_at_dispatch_time(build_scenario(sample_city(), Settings(seed=1)), Recruitment(()))
    ours = dispatch_optimally(job)
    papers = dispatch_by_paper_rule(job)
    assert ours.served >= papers.served
    assert ours.pay_cents < 0.9 * papers.pay_cents
