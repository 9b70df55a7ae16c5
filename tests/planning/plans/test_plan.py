from dataclasses import replace
from datetime import date

import pytest

from hytasker_core import HyTaskerError, Settings, sample_city
from hytasker_core.figures.brief import brief
from hytasker_core.figures.scenes.plan import plan_scene
from hytasker_core.planning.plans.backtest import backtest
from hytasker_core.planning.plans.budget_curve import budget_curve
from hytasker_core.planning.plans.choose_planner import planner_for
from hytasker_core.planning.plans.planner import PLANNING_METHODS
from hytasker_core.reports.plan import plan_summary, recruit_list
from hytasker_core.simulation.comparison import Trial
from tests.support.cities import day, random_city
from tests.support.planners import DAYS, planner
from tests.support.scenarios import EDGES

# Pat ranges from A to C, Olga is at D every day, a stranger was once at E, and nobody goes to F.


def test_a_plan_uses_all_the_data_and_says_whom_to_recruit():
    plan = planner().plan()
    assert (plan.history_days, plan.day) == (tuple(map(day, DAYS)), day(12))
    assert plan_summary(plan).startswith("Recruit 1 person for $10 and keep $90 for dispatch. Expect 4 of 4 tasks")
    assert recruit_list(plan).iloc[0].tolist()[:4] == [1, "olga", 10, False]
    assert recruit_list(plan)["likely to pass"][0].startswith("D (97%)")
    assert list(plan.task_chances) == pytest.approx([1, 1, 1, 0.97], abs=0.03)


def test_the_plans_map_says_who_is_likely_to_do_each_task():
    def shown(plan):
        scene = plan_scene(plan)
        return {scene.places.ids[mark.place]: mark.symbols[0][0].label for mark in scene.marks}

    sent = "A worker sent out"
    assert shown(planner("ACDF").plan()) == {
        "A": sent,
        "C": sent,
        "D": "A recruit, in passing",
        "F": "Nobody can reach it",
    }
    assert shown(planner("AC", budget=1).plan()) == {"A": sent, "C": "Probably nobody: under 25%"}


def test_a_week_of_weekdays_is_followed_by_a_monday():
    assert planner_for(Trial(sample_city(), Settings())).day == date(2011, 12, 19)


def test_pinning_and_excluding_plan_again():
    assert list(recruit_list(planner(pinned=frozenset({"omar"})).plan())["person"]) == ["omar", "olga"]
    without = planner(excluded=frozenset({"olga"})).plan()
    assert "olga" not in list(recruit_list(without)["person"])
    assert (without.forecast.mean, list(without.advice)) == (3, [3])


def test_unreachable_tasks_say_what_would_help():
    assert planner("AEF").plan().advice == {
        1: "Add stranger to the roster, who was there on 1 day, or ask pat, 8.0 km away, to start there.",
        2: "Ask pat, 10.0 km away, to start there.",
    }


def test_the_least_budget_is_what_the_recruit_and_the_route_cost():
    curve = budget_curve(planner(), 100)
    assert 50 <= curve.least_budget <= 60
    assert curve.forecasts[0].mean == 1
    assert 10 <= budget_curve(planner(), 50).least_budget <= 20


@pytest.mark.parametrize("budget", [0, 3, 1e8])
def test_the_least_budget_does_not_depend_on_the_present_one(budget):
    curve = budget_curve(planner(method="par", budget=budget), 75)
    assert curve.least_budget == 40
    assert max(curve.forecasts) <= 80


def test_when_no_budget_is_enough_it_says_why():
    curve = budget_curve(planner("ABF"), 90)
    assert curve.least_budget is None
    assert "expect 2. 1 task is out of everyone's reach" in curve.answer


def test_a_backtest_plans_each_day_from_the_days_before_it():
    table = backtest(planner())
    assert list(zip(table["day"], table["history days"], strict=True)) == [(day(n), n) for n in range(7, 12)]
    assert list(table["completed"]) == [4] * 5
    assert table["inside"].all()


@pytest.mark.parametrize("method", PLANNING_METHODS)
def test_every_honest_method_can_plan(method):
    plan = planner(method=method).plan()
    assert plan.forecast.mean == {"opp": 2, "par": 3}.get(method, 4)
    assert plan.task_chances.sum() == pytest.approx(plan.forecast.mean, abs=0.1)


def test_the_method_that_peeks_cannot_plan():
    with pytest.raises(HyTaskerError, match="cannot plan"):
        planner(method="bp-hybrid-hindsight")


@pytest.mark.parametrize("edge", EDGES)
def test_planning_copes_with_an_edge(edge):
    dataset, settings = EDGES[edge]
    edge_planner = planner_for(Trial(dataset, Settings(**{"tasks": 6, **settings})))
    plan = edge_planner.plan()
    assert 0 <= plan.forecast.low <= plan.forecast.high <= len(plan.campaign.tasks)
    assert plan.reserve_cents >= 0
    assert "budget" in budget_curve(edge_planner, 90).answer


def test_one_day_of_history_plans_with_a_wide_interval():
    plan = planner_for(Trial(random_city(0, days=1), Settings(tasks=10, gamma=1))).plan()
    assert (plan.forecast.low, plan.forecast.high) == (0, 10)
    assert b"Campaign brief" in brief(replace(plan, advice={}))
