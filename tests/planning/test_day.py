from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from hytasker_core import HyTaskerError, Settings, sample_city
from hytasker_core.city.dataset import day_number
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Planner
from hytasker_core.planning.requests import later_calls_note
from hytasker_core.play.comparison import Trial
from hytasker_core.play.outcome import Reason, Status
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from tests.cities import city
from tests.planning.test_plan import TOWN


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


def calls(*rows):
    return replace(city(dict.fromkeys("ABCDEF", (0, 0)), [(u, 12, at, t) for u, at, t in rows]), towers=TOWN.towers)


def test_a_later_round_has_less_time(morning):
    assert morning.dispatched(time(17, 30)).routes[0].tasks == (0, 1)


def test_a_later_round_has_only_the_money_that_earlier_routes_left(morning):
    sent = morning.dispatched()
    (route,) = sent.routes
    assert sent.job_at(time(17, 30)).money_cents == morning.plan.reserve_cents - route.pay_cents
    assert route.pay_cents > 0
    assert sent.with_declines(["pat"]).job_at(time(17, 30)).money_cents == morning.plan.reserve_cents


def test_a_decline_does_not_turn_the_clock_back(morning):
    assert reopened(morning.dispatched(time(17, 45)).with_declines(["pat"])).usual_time == time(17, 45)


def test_a_task_that_a_free_worker_could_do_does_not_blame_the_money(morning):
    waiting = morning.with_ticks(["t1", "t2", "t3"]).dispatched().with_ticks(["t2"], done=False)
    assert waiting.results()[1].reason is Reason.NOT_SENT


def test_later_calls_add_to_earlier_ones_and_are_flagged(morning):
    day = morning.with_calls(calls(("olga", "17:20", "D"))).with_calls(calls(("olga", "17:30", "A")))
    assert [result.status is Status.OPPORTUNISTIC for result in day.results()] == [True, False, False, True]
    assert "2 tasks done at or after 17:00" in later_calls_note(day, time(17))
    assert later_calls_note(day, time(17, 31)) == ""


def test_unknown_ids_and_times_are_refused(morning):
    for step in (lambda: morning.with_ticks(["t9"]), lambda: morning.with_declines(["omar"])):
        with pytest.raises(HyTaskerError, match="This campaign has no"):
            step()
    with pytest.raises(HyTaskerError, match="outside the sensing hours"):
        morning.dispatched(time(19))
