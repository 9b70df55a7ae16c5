import json
from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from hytasker_core import HyTaskerError, Settings, sample_city
from hytasker_core.campaign.outcome import Reason, Status
from hytasker_core.city.dataset import day_number
from hytasker_core.experiments.comparison import Trial
from hytasker_core.planning import day_sheets as sheets
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Planner
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from tests.cities import city, random_city
from tests.planning.test_plan import TOWN, planner


def reopened(day):
    return read_campaign_file(campaign_file(day), "campaign.json")


@pytest.mark.parametrize("method", ["hytasker", "hytasker-plus"])
@pytest.mark.parametrize("mu", [1, 0.6])
def test_planning_on_nine_days_and_dispatching_on_the_tenth_is_the_comparison(method, mu):
    whole, settings = sample_city(), Settings(budget=150, mu=mu, task_fee=0.5, speed_kmh=4)
    trial = Trial(whole, settings)
    nine_days = replace(whole, calls=whole.calls[whole.calls.day < day_number(whole.days[-1])])
    day = reopened(CampaignDay(Planner.of(Trial(nine_days, settings), method=method).plan()))
    declining = np.array(day.campaign.participatory.ids)[~trial.scenario.day.accepts]
    day = day.with_calls(whole).with_declines(declining).dispatched()
    assert tuple(day.routes) == trial.outcome(method).dispatch.routes != ()
    assert day.results() == trial.outcome(method).tasks


@pytest.mark.parametrize("seed", range(25))
def test_whatever_the_order_of_declines_no_task_is_paid_twice_and_the_budget_holds(seed):
    random = np.random.default_rng(seed)
    settings = Settings(seed=seed, tasks=14, budget=40 + seed, gamma=0.3, task_fee=seed % 3, speed_kmh=seed % 2 * 6)
    method = ["hytasker-plus", "hytasker", "par"][seed % 3]
    day = CampaignDay(Planner.of(Trial(random_city(seed, users=14), settings), method=method).plan())
    workers, declined = day.campaign.participatory.ids, set()
    for minute, step in enumerate(random.choice(["dispatch", "decline", "tick", "reopen"], 14, p=[0.4, 0.4, 0.1, 0.1])):
        before = day
        if step == "dispatch":
            day = day.dispatched(time(17, 4 * minute))
            assert not day.ticked & {task for route in day.routes[len(before.routes) :] for task in route.tasks}
        elif step == "decline":
            declined.add(random.choice([workers[route.worker] for route in day.routes] or workers))
            day = day.with_declines(declined)
        else:
            day = day.with_ticks([f"t{random.integers(1, 15)}"]) if step == "tick" else reopened(day)

        stops, payout = sheets.route_sheet(day).query("stop > 0"), sheets.payout_sheet(day)
        assert stops["task"].is_unique
        assert payout["person"].is_unique
        assert not declined & set(payout["person"])
        assert round(payout["owed"].sum(), 2) <= settings.budget
        assert (stops["arrival"] <= "18:00").all()
        assert {route for route in before.routes if workers[route.worker] not in declined} <= set(day.routes)
    assert day.rounds


@pytest.fixture
def morning():
    base = planner()
    timed = replace(base.trial.settings, speed_kmh=8, minutes_per_task=5, task_fee=1)
    return CampaignDay(replace(base, trial=replace(base.trial, settings=timed)).plan())


def calls(*rows):
    return replace(city(dict.fromkeys("ABCDEF", (0, 0)), [(u, 12, at, t) for u, at, t in rows]), towers=TOWN.towers)


def test_the_sheets_of_a_hand_worked_day(morning):
    day = morning.with_calls(calls(("olga", "09:30", "D"), ("omar", "09:00", "A"))).dispatched()
    sheet = sheets.route_sheet(day)
    assert sheet[["tower", "km", "arrival"]].to_numpy().tolist() == [
        ["A", 0, "17:00"], ["A", 0, "17:00"], ["B", 2, "17:20"], ["C", 2, "17:40"],
    ]  # fmt: skip
    assert sheets.payout_sheet(day)[["person", "tasks", "owed"]].to_numpy().tolist() == [
        ["olga", 1, 10],
        ["pat", 3, 43],
    ]
    assert "4 of 4 tasks are done, within the forecast" in sheets.closing_summary(day)
    line = json.loads(sheets.routes_geojson(day))["features"][0]
    assert line["geometry"]["coordinates"][0] == [10, 0]
    assert line["properties"] == {"worker": "pat", "km": 4, "pay": 43, "tasks": ["t1", "t2", "t3"]}


def test_a_later_round_has_less_time(morning):
    assert morning.dispatched(time(17, 30)).routes[0].tasks == (0, 1)


def test_a_decline_does_not_turn_the_clock_back(morning):
    assert reopened(morning.dispatched(time(17, 45)).with_declines(["pat"])).usual_time == time(17, 45)


def test_a_task_that_a_free_worker_could_do_does_not_blame_the_money(morning):
    waiting = morning.with_ticks(["t1", "t2", "t3"]).dispatched().with_ticks(["t2"], done=False)
    assert waiting.results()[1].reason is Reason.NOT_SENT


def test_later_calls_add_to_earlier_ones_and_are_flagged(morning):
    day = morning.with_calls(calls(("olga", "17:20", "D"))).with_calls(calls(("olga", "17:30", "A")))
    assert [result.status is Status.OPPORTUNISTIC for result in day.results()] == [True, False, False, True]
    assert "2 tasks done at or after 17:00" in sheets.later_calls_note(day, time(17))
    assert sheets.later_calls_note(day, time(17, 31)) == ""


def test_calls_that_name_people_differently_are_flagged(morning):
    assert "No recruit is in these calls" in sheets.strangers_note(morning, calls(("u77", "09:00", "D")))
    assert sheets.strangers_note(morning, calls(("olga", "09:00", "F"))) == ""


def test_unknown_ids_and_times_are_refused(morning):
    for step in (lambda: morning.with_ticks(["t9"]), lambda: morning.with_declines(["olga"])):
        with pytest.raises(HyTaskerError, match="This campaign has no"):
            step()
    with pytest.raises(HyTaskerError, match="outside the sensing hours"):
        morning.dispatched(time(19))
