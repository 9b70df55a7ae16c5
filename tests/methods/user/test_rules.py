"""Methods that cheat or break, and the message that each earns."""

import itertools
import sys
from dataclasses import replace
from datetime import time

import numpy as np
import pandas as pd
import pytest

from hytasker_core import HyTaskerError, Method, Settings, compare, sample_city
from hytasker_core.methods.table import DISPATCHERS, PAPER_METHODS, label_of
from hytasker_core.methods.user.method import as_strategy
from hytasker_core.methods.user.rules import RouteChecker
from hytasker_core.model.decisions import DispatchJob
from hytasker_core.model.user_lists import UserLists
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.day import play
from tests.support import walks
from tests.support.cities import MadeUpTravel, random_job, street
from tests.support.user_methods import nobody


def played(recruits=(), routes=None, scenario=None, **settings):
    method = Method("Cheat", lambda _: recruits, None if routes is None else lambda _: routes)
    return play(scenario or street(**settings), as_strategy(method))


def caught(words):
    return pytest.raises(HyTaskerError, match=f'^The method "Cheat" .*{words}')


@pytest.mark.parametrize(
    ("recruits", "words"),
    [
        (["olga", "omar"], r"2 people for \$20, which is over the budget of \$19.99"),
        (["olga", "olga"], '"olga" twice'),
        (itertools.repeat("olga"), '"olga" twice'),
        (["Olga"], '"Olga", who is unknown'),
        (["pat"], '"pat", who is a participatory worker'),
        (["t1"], "that is a task's id"),
        (pd.Series({"olga": True}), r"mask\[mask\]"),
        ([0], "0 among its recruits.*ids are text"),
        ([""], "'' among its recruits"),
        ([["olga"]], "a list among its recruits"),
        (pd.Series({"olga": 0.5}), r"0.5 among its recruits.*add \.index"),
        (pd.DataFrame({"olga": [1]}), r"a DataFrame as its recruits.*add \.index"),
        ({"olga": False}, "a dict as its recruits"),
        ("olga", "'olga' as its recruits"),
        (None, "None as its recruits"),
        (np.array("olga"), "as its recruits"),
    ],
)
def test_a_recruiter_that_breaks_a_rule_is_caught(recruits, words):
    with caught(words):
        played(recruits, budget=19.99)


@pytest.mark.parametrize(
    "kind", [list, tuple, set, iter, np.array, pd.Index, pd.Series, lambda ids: dict.fromkeys(ids).keys()]
)
def test_any_collection_of_ids_will_do_and_may_spend_the_last_cent(kind):
    assert played(kind(["olga", "omar"]), budget=20).recruits == (0, 1)


def test_raising_the_briefings_budget_buys_nothing():
    def rich(briefing):
        briefing.budget, briefing.candidates["reward"] = 1e9, 0
        return briefing.candidates.index

    with caught("over the budget"):
        compare(sample_city(), methods=[Method("Cheat", rich)])


def test_whoever_is_pinned_must_be_recruited_and_whoever_is_excluded_may_not_be():
    first, second = Trial(sample_city(), Settings()).scenario.campaign.opportunistic.ids[:2]
    trial = Trial(sample_city(), Settings(), UserLists(pinned=frozenset([first]), excluded=frozenset([second])))
    with caught(f"leaves out {first}.*pinned"):
        played([], scenario=trial.scenario)
    with caught(f'"{second}", who is unknown'):
        played([first, second], scenario=trial.scenario)


@pytest.mark.parametrize(
    ("routes", "settings", "words"),
    [
        ({"nobody": ["t1"]}, {}, '"nobody", who is unknown'),
        ({"omar": ["t4"]}, {}, '"omar", who is an opportunistic candidate'),
        ({"pat": ["t1"]}, {"mu": 0, "sigma": 0}, '"pat", who has declined'),
        (pd.Series([["t1"], ["t2"]], ["pat", "pat"]), {}, '"pat" twice'),
        ({"pat": ["t9"]}, {}, '"t9", which is an unknown task'),
        ({"pat": ["t2"]}, {"test_day": [("olga", 2, "16:59:59", "C")]}, '"t2", which is not open'),
        ({"pat": ["t1", "t1"]}, {}, "t1 on its routes twice"),
        ({"pat": ["t1", "t4"]}, {}, "leaves their region, for t4"),
        ({"pat": ["t1", "t2", "t3"]}, {"limit": 2}, "3 tasks, over their task limit of 2"),
        ({"pat": ["t2", "t1"]}, {"speed_kmh": 2.5}, "runs out of time.* by 12 minutes"),
        ({"pat": ["t1", "t2"]}, {"minutes_per_task": 31}, "runs out of time.* by 2 minutes"),
        ({"pat": ["t2", "t1"]}, {"budget": 39.99}, r"routes for \$30, with only \$29.99 of the budget left"),
        ({"pat": ["t1"]}, {"budget": 20, "task_fee": 0.01}, "of the budget left"),
        ({"pat": "t1"}, {}, "'t1' as the route of \"pat\""),
        ({"pat": {"t1", "t2"}}, {}, "has no order"),
        ({"pat": [0]}, {}, "0 among the route"),
        ([("pat", ["t1"])], {}, "a list as its routes"),
    ],
)
def test_a_dispatcher_that_breaks_a_rule_is_caught(routes, settings, words):
    with caught(words):
        played(["olga"], routes, **settings)


def test_a_route_at_the_very_limits_is_paid_as_it_is_walked():
    outcome = played(["olga"], {"pat": dict.fromkeys(["t2", "t1"]).keys()}, budget=40, limit=2, speed_kmh=3)
    assert (outcome.spent_cents, outcome.completed, outcome.dispatch.routes[0].tasks) == (4000, 2, (1, 0))


def test_a_leg_with_no_way_is_caught():
    scenario = street(reward_per_km=0)
    downhill = np.where(np.tri(5, k=-1), np.inf, 1.0)
    campaign = replace(scenario.campaign, travel=MadeUpTravel(scenario.campaign.places, downhill))
    scenario = replace(scenario, briefing=replace(scenario.briefing, campaign=campaign))
    assert played([], {"pat": ["t1", "t2"]}, scenario).completed == 2
    with caught("a leg with no way"):
        played([], {"pat": ["t2", "t1"]}, scenario)


@pytest.mark.parametrize(
    ("routes", "words"),
    [
        ({"short": ["t1"]}, "is 2.00 km long, over their longest distance of 1.5 km"),
        ({"free": ["t2"]}, "runs out of time"),
        ({"brief": ["t1"]}, "runs out of time"),
        ({"free": ["t1"], "short": ["t1"]}, "t1 on its routes twice"),
    ],
)
def test_a_volunteers_own_limits_hold_too(routes, words):
    tasks = [walks.task(1), walks.task(2, closes=time(8, 10))]
    roster = [
        walks.walker("free"),
        walks.walker("short", returns=True, max_km=1.5),
        walks.walker("brief", max_hours=0.1),
    ]
    with caught(words):
        walks.planner(tasks, roster, as_strategy(Method("Cheat", nobody, lambda _: routes))).plan()


def as_answer(campaign, routes):
    return {campaign.participatory.ids[one.worker]: [campaign.tasks.ids[t] for t in one.tasks] for one in routes}


@pytest.mark.parametrize("dispatcher", DISPATCHERS)
def test_the_checker_passes_all_routes_of_the_built_in_dispatchers(dispatcher):
    jobs = [*map(random_job, range(40))]
    routes = [DISPATCHERS[dispatcher](job).routes for job in jobs]
    assert sum(map(len, routes)) > 20
    for job, job_routes in zip(jobs, routes, strict=True):
        assert RouteChecker(job).checked_routes(as_answer(job.campaign, job_routes)) == job_routes


def test_the_checker_agrees_with_an_independent_account_of_random_routes():
    verdicts = []
    for seed in range(25):
        tasks, roster, settings = walks.random_lists(seed)
        campaign = walks.planner(tasks, roster, **settings).briefing().campaign
        checker = RouteChecker(DispatchJob(campaign, np.ones(6, bool), 10**9, np.ones(2, bool)))
        for person, order in itertools.product(roster, itertools.permutations(range(6), 2)):
            is_passed = checker.pay(person.user, [f"t{task + 1}" for task in order]) < np.inf
            walked = [tasks[task] for task in order]
            strict, lax = (walks.keeps_rules(campaign.settings, person, walked, margin=margin) for margin in (-1, 1))
            assert strict <= is_passed <= lax
            verdicts.append(is_passed)
    assert 0.2 < np.mean(verdicts) < 0.8


def test_a_fault_in_the_methods_code_is_told_with_its_line_and_keeps_its_cause():
    def sloppy(briefing):
        return briefing.candidates["wage"]

    line = sloppy.__code__.co_firstlineno + 1
    with caught(rf"stopped at line {line} of test_rules.py: KeyError \('wage'\)") as raised:
        compare(sample_city(), methods=[Method("Cheat", sloppy)])
    assert isinstance(raised.value.__cause__, KeyError)
    # This error is raised in our own code, whose lines must not be named.
    with caught(r"stopped at line \d+ of test_rules.py: .*the briefing has no chance, but .*chances"):
        compare(sample_city(), methods=[Method("Cheat", lambda briefing: briefing.chance)])
    with caught("SystemExit"):
        compare(sample_city(), methods=[Method("Cheat", nobody, sys.exit)])


@pytest.mark.parametrize(
    ("methods", "words"),
    [
        (lambda: [Method("hytasker", nobody)], "taken by a built-in"),
        (lambda: [Method("Bp-Hybrid", nobody)], "taken by a built-in"),
        (lambda: [Method("Ceiling", nobody)], "taken by a built-in"),
        (lambda: [Method("", nobody)], "name is text"),
        (lambda: [Method("a\nb", nobody)], "name is text"),
        (lambda: [Method(nobody, "A")], "name is text"),
        (lambda: [Method("A", ["u1"])], "needs a function"),
        (lambda: [Method("A", nobody, "best")], "cannot dispatch by 'best'"),
        (lambda: [Method("A", nobody), Method("A", nobody)], '2 different methods are called "A"'),
        (lambda: [Method(str(number), nobody) for number in range(51)], "up to 50"),
        (lambda: [nobody], r"Method\(.*recruit=nobody\)"),
    ],
)
def test_a_method_that_is_set_up_wrongly_is_refused(methods, words):
    with pytest.raises(HyTaskerError, match=words):
        compare(sample_city(), methods=methods())


def test_no_method_can_pass_for_one_of_the_papers():
    for name in (*PAPER_METHODS, *map(label_of, PAPER_METHODS), "HyTasker+"):
        with pytest.raises(HyTaskerError, match="taken"):
            Method(name, nobody)
