"""The rules that every method keeps."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from hytasker_core import Settings, compare, sample_city
from hytasker_core.methods.table import METHODS, sees_test_day
from hytasker_core.model.outcome import Reason, Status, TaskResult
from hytasker_core.model.user_lists import UserLists, Volunteer
from hytasker_core.scenario.scenario import build_scenario
from hytasker_core.simulation.day import play
from hytasker_core.storage.run_file import run_file
from tests.support.cities import as_files, city, random_city, street
from tests.support.scenarios import EDGES, rewritten
from tests.support.shared_files import audit, needs_shared

HONEST = [method for method in METHODS if not sees_test_day(method)]


def with_olga(method, *calls, **settings):
    scenario = street(test_day=[("olga", 2, clock, tower) for clock, tower in calls], **settings)
    workers = replace(scenario.campaign.opportunistic, pinned=np.array([True, False]))
    briefing = replace(scenario.briefing, campaign=replace(scenario.campaign, opportunistic=workers))
    return play(replace(scenario, briefing=briefing), method)


def test_one_call_completes_every_task_at_its_tower():
    outcome = with_olga("par", ("16:59:59", "C"), ("17:30", "C"))
    assert outcome.tasks[1:3] == (TaskResult(Status.OPPORTUNISTIC, "olga", 17 * 3600 - 1),) * 2
    assert (outcome.completed, outcome.spent_cents) == (3, 2000)


def test_a_call_at_dispatch_time_is_too_late_to_save_a_route_but_completes_what_no_route_serves():
    outcome = with_olga("par", ("17:00", "C"), ("17:59", "E"), ("18:00", "E"), limit=2)
    assert [task.status for task in outcome.tasks] == [Status.PARTICIPATORY] * 2 + [Status.OPPORTUNISTIC] * 2


def test_arrival_times_follow_speed_and_minutes_per_task():
    outcome = play(street(speed_kmh=6, minutes_per_task=5), "par")
    assert [task.second // 60 - 17 * 60 for task in outcome.tasks[:3]] == [10, 25, 30]


@pytest.mark.parametrize(
    ("method", "settings", "task", "reason"),
    [
        ("opp", {}, 0, Reason.NO_DISPATCH),
        ("par", {}, 3, Reason.OUT_OF_REACH),
        ("par", {"mu": 0, "sigma": 0}, 0, Reason.OUT_OF_REACH),
        ("par", {"limit": 2}, 2, Reason.WORKERS_FULL),
        ("par", {"budget": 15}, 1, Reason.NO_MONEY),
        ("par", {"speed_kmh": 1}, 1, Reason.NO_TIME),
    ],
)
def test_an_undone_task_says_why(method, settings, task, reason):
    assert play(street(**settings), method).tasks[task].reason is reason


def plays(method, from_second):
    for seed in range(4):
        dataset = random_city(seed, towers=20, users=30, lattice=9)
        settings = Settings(seed=seed, tasks=25, budget=120, dispatch_time="13:00", rounds=5)
        yield [play(build_scenario(d, settings), method) for d in (dataset, rewritten(dataset, 3, from_second))]


@pytest.mark.parametrize("method", METHODS)
def test_only_the_method_that_says_it_peeks_recruits_by_the_test_day(method):
    same = [(a.recruits, a.forecast) == (b.recruits, b.forecast) for a, b in plays(method, 0)]
    assert all(same) != sees_test_day(method)


@pytest.mark.parametrize("method", HONEST)
def test_dispatch_does_not_see_past_dispatch_time(method):
    assert all(a.dispatch == b.dispatch for a, b in plays(method, 13 * 3600))


@pytest.mark.parametrize("seed", range(20))
def test_the_budget_holds_to_the_cent_and_pins_and_exclusions_are_honoured(seed):
    random = np.random.default_rng(seed)
    roster = tuple(Volunteer(f"u{n}", reward=round(random.uniform(0, 15), 2)) for n in range(12))
    budget = round(random.uniform(15, 70), 2)
    settings = Settings(seed=seed, tasks=12, budget=budget, reward_per_km=7.77, task_fee=seed % 3, rounds=4)
    dataset = random_city(seed, users=12)
    first, *_, last = build_scenario(dataset, settings, UserLists(roster=roster)).campaign.opportunistic.ids
    scenario = build_scenario(dataset, settings, UserLists((), roster, frozenset({last}), frozenset({first})))
    for method in METHODS:
        outcome = play(scenario, method)
        names = [scenario.campaign.opportunistic.ids[worker] for worker in outcome.recruits]
        owed = sum(roster[int(name[1:])].reward for name in names)
        owed += sum(7.77 * route.km + seed % 3 * len(route.tasks) for route in outcome.dispatch.routes)
        assert owed - 1e-9 <= outcome.spent_cents / 100 <= budget
        assert last in names
        assert first not in names


@pytest.mark.parametrize("edge", EDGES)
def test_every_method_copes_with_an_edge(edge):
    dataset, settings = EDGES[edge]
    comparison = compare(dataset, Settings(**{"tasks": 10, **settings}), METHODS)
    table = comparison.table()
    assert (table["spent"] <= comparison.campaign.settings.budget).all()
    assert (table["completed"] + table["undone"] == len(comparison.campaign.tasks)).all()
    assert str(table["completed"].max()) in comparison.summary()


@needs_shared
@pytest.mark.parametrize("edge", [edge for edge in EDGES if edge != "the dearest travel"])
def test_the_independent_audit_passes_at_an_edge(edge, tmp_path):
    dataset, settings = EDGES[edge]
    (tmp_path / "run.json").write_bytes(run_file(compare(dataset, Settings(**{"tasks": 10, **settings}), METHODS)))
    assert audit(tmp_path / "run.json", as_files(dataset, tmp_path)[1]) == f"{len(METHODS)} results, 0 faults\n"


def test_a_second_process_gives_the_same_results(tmp_path):
    def timeless(content):
        results = json.loads(content)["results"]
        return [{name: value for name, value in result.items() if "seconds" not in name} for result in results]

    here = run_file(compare(sample_city(), Settings(seed=3, budget=120, mu=0.7), METHODS))
    code = (
        "import sys, hytasker_core as h; "
        f"h.save_run(h.compare(h.sample_city(), h.Settings(seed=3, budget=120, mu=0.7), {list(METHODS)}), sys.argv[1])"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "run.json"], check=True)
    assert timeless((tmp_path / "run.json").read_bytes()) == timeless(here)


@pytest.mark.parametrize(
    ("methods", "sentence"),
    [
        (["par"], "PAR completed 1 of 1 task for $0."),
        (["opp", "par"], "PAR completed 1 of 1 task for $0, 1 more than OPP."),
        (["par", "hytasker"], "PAR and HyTasker tie at 1 of 1 task; each spent $0."),
        (["par", "bp-hybrid", "hytasker"], "All methods tie at 1 of 1 task; each spent $0."),
    ],
)
def test_the_summary_names_the_winner_or_the_tie(methods, sentence):
    dataset = city({"A": (0, 0)}, [("p", 0, "09:00", "A"), ("p", 1, "09:00", "A")])
    assert compare(dataset, Settings(tasks=1, gamma=0), methods).summary() == sentence
