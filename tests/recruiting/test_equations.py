"""The paper's equations and algorithms, worked by hand."""

from dataclasses import replace
from functools import partial
from math import exp, log

import numpy as np
import pytest

from benchmarks.plain_offline import recruit_plainly
from hytasker_core import Settings, sample_city
from hytasker_core.base.parallel import run_in_parallel
from hytasker_core.base.progress import silent
from hytasker_core.model.decisions import DispatchJob, Recruitment
from hytasker_core.model.user_lists import Kind, ListedTask, UserLists, Volunteer
from hytasker_core.recruiting.greedy import weighted_snapshots
from hytasker_core.recruiting.hindsight import completed_on_test_day
from hytasker_core.recruiting.recruiters import recruit_by_estimate, simulated_days
from hytasker_core.recruiting.simulation import draw_days
from hytasker_core.recruiting.snapshot_choice import estimate_snapshots
from hytasker_core.recruiting.weights import entropy_weights, equal_weights, frequency_weights, location_entropy
from hytasker_core.routing.paper.flow_network import dispatch_by_flow
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.scenario import build_scenario
from hytasker_core.simulation.day import job_at_dispatch_time, play
from tests.support.cities import city, day, random_city, street


def briefing_with(visits):
    """The briefing of tasks at A, B and C, given the towers of each participatory worker's past calls."""
    calls = [(user, 0, "09:00", tower) for user, towers in visits.items() for tower in towers]
    user_lists = UserLists(tuple(map(ListedTask, "ABC")), tuple(Volunteer(user, Kind.PARTICIPATORY) for user in visits))
    dataset = city({"A": (0, 0), "B": (1, 0), "C": (2, 0)}, calls)
    return build_scenario(dataset, Settings(test_day=day(1)), user_lists).briefing


def test_visit_chances_count_silent_days():
    briefing = street().briefing
    chances = briefing.history.visit_chances(briefing.campaign.tasks.site_towers)
    assert chances == pytest.approx(np.array([[0, 1 - exp(-3 / 2), 0], [0, 0, 1 - exp(-1 / 2)]]))


def test_entropy_and_its_weights():
    briefing = briefing_with({"p": "ABBBC", "q": "AB"})
    even = log(2)
    skewed = -0.75 * log(0.75) - 0.25 * log(0.25)
    assert location_entropy(briefing) == pytest.approx([even, skewed, 0])
    inverse = np.array([1 / even, 1 / skewed, 2 / skewed])
    assert entropy_weights(briefing) == pytest.approx(inverse / inverse.sum())


def test_weights_are_equal_where_no_tower_has_two_visitors():
    assert entropy_weights(briefing_with({"p": "AAB"})) == pytest.approx([1 / 3] * 3)


def test_frequency_weights_treat_no_visit_as_one():
    assert frequency_weights(briefing_with({"p": "AAAB", "q": "A"})) == pytest.approx([1 / 9, 4 / 9, 4 / 9])


@pytest.mark.parametrize(("budget", "order"), [(9.99, ()), (19.99, (0,)), (500, (0, 1))])
def test_the_greedy_order_stops_with_the_money_or_the_candidates(budget, order):
    assert weighted_snapshots(street(budget=budget).briefing, equal_weights).order == order


@pytest.mark.parametrize("seed", range(10))
def test_each_recruit_adds_the_most_utility(seed):
    briefing = build_scenario(random_city(seed, users=14), Settings(seed=seed, tasks=9, budget=60)).briefing
    tasks = briefing.campaign.tasks
    chances = briefing.history.visit_chances(tasks.site_towers)[:, tasks.site]
    weights = entropy_weights(briefing)[tasks.site]
    order = list(weighted_snapshots(briefing, entropy_weights).order)

    def utility(workers):
        return weights @ (1 - np.prod(1 - chances[workers], axis=0))

    for size in range(len(order)):
        best = max(utility([*order[:size], other]) for other in range(len(chances)) if other not in order[:size])
        assert utility(order[: size + 1]) == pytest.approx(best)


def test_estimates_approach_the_expectation():
    # Pat starts at A (2/3) or D (1/3). Only from A is B affordable with 10, and only from D are both at C.
    olga = 1 - exp(-3 / 2)
    omar = 1 - exp(-1 / 2)
    alone = 3
    with_olga = 2 * olga + 2 / 3 * 1 + 1 / 3 * (1 - olga) * 2
    found = estimate_snapshots(simulated_days(street(budget=20, rounds=300).briefing, equal_weights))
    assert found == pytest.approx([alone, with_olga, 2 * olga + omar], abs=0.15)


@pytest.mark.parametrize("seed", range(25))
def test_simulated_days_match_the_flow_network_played_from_scratch(seed):
    settings = Settings(seed=seed, tasks=7, budget=45, mu=0.8, rounds=3, max_task_limit=3, task_fee=seed % 2)
    briefing = build_scenario(random_city(seed, users=10), settings).briefing
    campaign = briefing.campaign
    days = simulated_days(briefing)
    luck = draw_days(briefing, RandomStream.ESTIMATE, 3)
    for number in range(3):
        moved = replace(campaign, participatory=replace(campaign.participatory, start=luck.starts[number]))
        expected = []
        for coverage, money in zip(days.snapshots.coverage, days.snapshots.money_left, strict=True):
            done = (luck.site_draws[number] < coverage)[campaign.tasks.site]
            expected.append(
                done.sum() + dispatch_by_flow(DispatchJob(moved, ~done, money, luck.accepts[number])).served
            )
        assert list(days.completed(number, days.snapshots.allowed)) == expected


def test_estimates_are_the_same_however_the_work_is_shared_out(monkeypatch):
    days = simulated_days(build_scenario(sample_city(), Settings(budget=150, rounds=4)).briefing)
    in_one_thread = list(estimate_snapshots(days))
    monkeypatch.setattr("hytasker_core.recruiting.snapshot_choice._BATCH_SECONDS", 0)
    assert list(estimate_snapshots(days)) == in_one_thread
    assert [list(one) for one in run_in_parallel([partial(estimate_snapshots, days)] * 4, silent, "")] == [
        in_one_thread
    ] * 4


def test_among_equal_estimates_the_smaller_set_wins():
    user_lists = UserLists((ListedTask("A"),), (Volunteer("o", Kind.OPPORTUNISTIC), Volunteer("p", Kind.PARTICIPATORY)))
    dataset = city({"A": (0, 0)}, [("o", 0, "09:00", "A"), ("p", 0, "09:00", "A")])
    assert play(build_scenario(dataset, Settings(test_day=day(1)), user_lists), "hytasker").recruits == ()


@pytest.mark.parametrize(
    "settings", [{"budget": 150}, {"budget": 300, "mu": 0.5, "seed": 1}, {"tasks": 150, "seed": 2}]
)
def test_the_tuned_and_the_plain_version_recruit_the_same_people(settings):
    briefing = build_scenario(sample_city(), Settings(rounds=8, **settings)).briefing
    assert recruit_by_estimate(briefing, silent).recruits == recruit_plainly(briefing) != ()


@pytest.mark.parametrize("seed", range(8))
def test_hindsight_scores_are_what_the_day_would_give(seed):
    scenario = build_scenario(random_city(seed), Settings(seed=seed, tasks=6, budget=40, dispatch_time="13:00"))
    snapshots = weighted_snapshots(scenario.briefing, equal_weights)
    for size, score in zip(
        snapshots.allowed, completed_on_test_day(scenario, snapshots, snapshots.allowed), strict=True
    ):
        recruits = snapshots.order[:size]
        routes = dispatch_by_flow(job_at_dispatch_time(scenario, Recruitment(recruits))).routes
        passed = (scenario.day.first_call[list(recruits)] < 86_400).any(axis=0)[scenario.campaign.tasks.site]
        assert score == len({*np.flatnonzero(passed), *(task for route in routes for task in route.tasks)})
