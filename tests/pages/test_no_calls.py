"""Own places and rules on the pages, without a browser."""

from dataclasses import replace
from datetime import time

from streamlit.testing.v1 import AppTest

from hytasker_core import Settings
from hytasker_core.model.user_lists import Limits, ListedTask, Terms, UserLists, Volunteer
from hytasker_core.storage.link import Link
from hytasker_core.storage.view import View
from hytasker_core.synthetic.samples import Sample
from pages.parts.lists_only import ListsOnly
from pages.parts.open_campaign import OpenCampaign
from pages.parts.visit import Visit
from tests.support.app_runs import press, ran, said, unfolded
from tests.support.cities import random_city
from tests.support.days import sent_out
from tests.support.shared_files import ROOT
from tests.support.walks import task, walker


def app_with(visit):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.session_state["visit"] = visit
    return app


def test_a_task_is_moved_and_a_decline_carries_into_the_next_plan():
    user_lists = UserLists((task(1), task(2), task(0, 3)), (walker("a"), walker("b", (0, 2.5), max_km=1)))
    app = app_with(Visit(vars(Settings()).copy(), View(), Link(), has_no_calls=True, lists_only=ListsOnly(user_lists)))
    assert "That does 3 of 3 tasks, for $25" in ran(app.switch_page("pages/plan.py")).header[0].value.replace("\\", "")
    assert "for" not in ran(app.toggle(key="lists.unpaid").set_value(True)).header[0].value
    assert "3 on 2 routes" in press(app, "Hand out these routes").header[0].value

    def mending():
        return unfolded(app, "day.mending")

    ran(mending().switch_page("pages/dispatch.py")).selectbox(key="day.move.task").set_value("t3")
    assert "a: 5.00 km more" in said(ran(mending().selectbox(key="day.move.to").set_value("a")))
    assert "3 on 1 route" in press(mending(), "Move it").header[0].value
    ran(mending().selectbox(key="day.declines").set_value("a"))
    press(mending(), "Change the lists or settings")
    assert "1 of 3 tasks" in ran(app.switch_page("pages/plan.py")).header[0].value
    assert "1 on 1 route" in press(app, "Go on with it").header[0].value
    assert "Planning again" in said(app)


def test_a_move_keeps_to_the_time_on_the_page():
    day = sent_out([task(1), task(0, 1)], [walker("a"), walker("b", (0, 1.5), free_until=time(9, 30))], budget=200)
    app = app_with(Visit(vars(Settings()).copy(), View(), Link(), campaign=OpenCampaign(day)))
    ran(unfolded(app, "day.mending").switch_page("pages/dispatch.py")).selectbox(key="day.move.task").set_value("t1")
    assert not ran(unfolded(app, "day.mending").selectbox(key="day.move.to").set_value("b")).warning
    ran(unfolded(app, "day.mending").time_input(key="day.at").set_value(time(15)))
    assert "beyond their limits" in app.warning[0].value


def test_the_example_is_planned_again_from_the_towns_calls():
    app = app_with(Visit(vars(Settings()).copy(), View(), Link(), sample=Sample.TOWN))
    before = ran(unfolded(app, "day.mending").switch_page("pages/dispatch.py")).header[0].value
    press(unfolded(app, "day.mending"), "Plan what is left again")
    assert ("Planning again" in said(app), app.header[0].value) == (True, before)


def test_with_calls_every_page_copes_with_own_places_worth_and_rules():
    city = replace(random_city(0, users=6), files=("calls.csv",))
    spots = zip(city.towers.ids, city.towers.lat + 0.001, city.towers.lon, strict=True)
    tasks = tuple(ListedTask(tower, "", (lat, lon), Terms(2, 3, time(12))) for tower, lat, lon in spots)
    roster = tuple(Volunteer(user, task_limit=30, returns=True, limits=Limits(max_km=4)) for user in city.user_ids)
    visit = Visit(
        vars(Settings(budget=60, rounds=3)).copy(), View(), Link(), uploaded=city, user_lists=UserLists(tasks, roster)
    )
    app = app_with(visit)
    assert "worth" in ran(app).header[0].value
    assert "worth" in ran(app.switch_page("pages/plan.py")).header[0].value
    ran(app.switch_page("pages/how_it_works.py"))
    while not next(button for button in app.button if button.label.startswith("Next")).disabled:
        next(button for button in app.button if button.label.startswith("Next")).click()
        ran(app)
