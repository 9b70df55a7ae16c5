"""The range of money for made-up people, in the library, the command and the brief."""

import html
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from hytasker_core import Settings, make_up_people, plan, sample_city
from hytasker_core.base.source import Source
from hytasker_core.figures.brief import brief
from hytasker_core.model.user_lists import UserLists
from hytasker_core.planning.plans.roster_dataset import dataset_without_calls
from hytasker_core.reports.made_up import MADE_UP_WARNING
from tests.support.towns import river_town
from tests.support.walks import commuter, planner, task

TOWN, REAL_PEOPLE = river_town()
STREETS = Source.from_bytes("Ford.osm", TOWN.xml())
SMALL = Settings(tasks=20, workers=80, task_fee=1)
SMALL_FLAGS = ["--tasks", 20, "--workers", 80, "--task-fee", 1, "--method", "par"]


@pytest.fixture(scope="module")
def towns():
    return [make_up_people(STREETS, people=150, towers=30, days=4, crowding=one) for one in ("residents", "app-users")]


def expected_tasks(city, budget):
    return round(plan(city, replace(SMALL, budget=budget), "par")._plan.forecast.mean)


def test_each_end_buys_the_goal_with_those_people_whichever_were_chosen(towns):
    from_residents, from_app_users = (plan(city, SMALL, "par").budget_range() for city in towns)
    assert from_residents.answer == from_app_users.answer
    assert from_residents.residents != from_residents.app_users
    for city, budget in zip(towns, (from_residents.residents, from_residents.app_users), strict=True):
        assert expected_tasks(city, budget / 2) < 16 <= expected_tasks(city, budget)
        assert f"about ${budget:g}" in from_residents.answer


def test_tasks_that_only_residents_reach_leave_the_range_open(towns):
    residents, app_users = towns
    unvisited = sorted(set(range(30)) - set(app_users.calls.tower[app_users.calls.user < 6]))
    visited = [tower for tower in unvisited if tower in residents.calls.tower[residents.calls.user < 6]]
    tasks = pd.DataFrame({"tower_id": [residents.towers.ids[tower] for tower in visited]})
    roster = pd.DataFrame({"user_id": residents.user_ids[:6], "kind": "opportunistic"})
    money = plan(residents, SMALL, "opp", tasks=tasks, roster=roster).budget_range(1)
    assert (money.residents > 0, money.app_users) == (True, None)
    assert "no budget is enough: next to nothing gets done" in money.answer


def test_real_people_have_no_range_but_the_abidjan_sample_has():
    assert plan(REAL_PEOPLE, Settings(tasks=5, workers=20), "par").budget_range() is None
    assert "app users" in plan(sample_city(), SMALL, "par").budget_range().answer


def test_the_command_gives_the_range_unasked_for_saved_app_users(hytasker, tmp_path):
    TOWN.save(tmp_path)
    hytasker("population", "--streets", "town.osm", "--people", 150, "--crowding", "app-users", "--out", "made")
    assert "--crowding app-users" in Path("made/README-made-up.txt").read_text("utf-8")
    told = hytasker("plan", "--calls", "made", *SMALL_FLAGS, "--brief", "brief.html")
    page = html.unescape(Path("brief.html").read_text("utf-8"))
    answer = told.strip().splitlines()[-1]
    assert ("80% of the tasks (16 of 20)" in answer, answer in page, MADE_UP_WARNING in told + page) == (
        True,
        True,
        False,
    )
    assert "made (made-up app users)" in page
    assert "add --least-budget 80" in hytasker("plan", "--calls", "made", *SMALL_FLAGS, "--tasks", 1000)


def test_the_brief_of_a_roster_names_the_town_and_no_tower():
    far_away = planner([task(0, 5)], [commuter("olga", (0, 0), (3, 0))])
    lists = replace(far_away.trial.user_lists, pinned=frozenset({"olga"}))
    pinned = replace(far_away, trial=replace(far_away.trial, user_lists=lists)).plan()
    name = dataset_without_calls(STREETS, UserLists().places).title
    page = html.unescape(brief(replace(pinned, data_name=name)).decode())
    assert (": Ford</h1>" in page, "no likely task" in page) == (True, True)
