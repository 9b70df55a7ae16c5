"""Every page at every edge, without a browser."""

from dataclasses import replace
from datetime import time

import pytest
from streamlit.testing.v1 import AppTest

from hytasker_core import Settings
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.short_budget import short_budget
from hytasker_core.storage.view import EXAMPLE_LAYERS, View
from pages.state.scenario import Click
from tests.support.app_runs import app_with, new_app, open_every_chapter, press, ran, said, session_of, unfolded
from tests.support.cities import random_city
from tests.support.file_list import rename
from tests.support.scenarios import EDGES
from tests.support.shared_files import usually_first


@pytest.mark.parametrize("edge", usually_first(EDGES, 8))
def test_every_page_copes_with_an_edge(edge):
    dataset, settings = EDGES[edge]
    settings = Settings(**{"tasks": 6, "rounds": 3, **settings})
    app = app_with(settings, View(layers=EXAMPLE_LAYERS, ceiling=True), uploaded=replace(dataset, files=("a",)))
    assert "task" in ran(app).header[0].value
    first_place = Trial(dataset, settings).scenario.campaign.tasks.place[0]
    session_of(app).scenario.click = Click(int(first_place))
    assert "Close" in [button.label for button in ran(app).button]
    ran(app.switch_page("pages/data.py"))
    ran(app.switch_page("pages/experiments.py"))
    open_every_chapter(app)
    press(ran(app.switch_page("pages/plan.py")), "Dispatch this plan")
    assert "is left" in press(ran(app.switch_page("pages/dispatch.py")), "Dispatch").header[0].value


def test_the_plan_page_keeps_the_control_that_mends_its_error():
    app = app_with(Settings(tasks=6, workers=20))
    session_of(app).scenario.change_settings(dispatch_time=time(19))
    unfolded(app.switch_page("pages/plan.py"), "plan.pay").run()
    assert "outside the sensing hours" in app.error[0].value
    app.time_input(key="input.dispatch_time").set_value(time(16))
    assert "Expect" in ran(unfolded(app, "plan.pay")).header[0].value


def test_own_tasks_outlive_new_calls_and_wait_for_their_towers():
    def switch():
        import streamlit as st

        from hytasker_core.model.user_lists import ListedTask, UserLists
        from pages.state.data_changes import use_dataset
        from pages.state.session import current_session
        from tests.support.cities import random_city

        session = current_session()
        use_dataset(session, random_city(0))
        session.lists.user_lists = UserLists((ListedTask("T5"),))
        for dataset in (random_city(0, days=5), random_city(0, towers=3), random_city(0, days=5)):
            use_dataset(session, dataset)
            st.text(len(session.lists.user_lists.tasks))

    app = ran(AppTest.from_function(switch, default_timeout=60))
    assert [text.value for text in app.text] == ["1", "0", "1"]
    assert "are set aside" in app.toast[0].value


def test_uploaded_data_can_be_named_for_captions():
    uploaded = replace(EDGES["south"][0], files=("calls.csv",))
    app = app_with(view=View(methods=("opp",)), uploaded=uploaded)
    rename(ran(app.switch_page("pages/data.py")), "Cape Town")
    assert "Cape Town, 2024" in said(ran(app.switch_page("pages/compare.py")))


def test_money_is_made_short_for_ones_own_data():
    city = replace(random_city(0, towers=30, users=20, lattice=9), files=("calls.csv",))
    settings = Settings(budget=5000, tasks=20, rounds=3)
    app = app_with(settings, View(methods=("hytasker",)), uploaded=city)
    budget = session_of(press(ran(app), "Pick a tight budget")).scenario.values["budget"]
    assert budget == short_budget(Trial(city, settings)) < 5000


def test_the_example_day_can_be_played_and_is_each_visitors_own():
    first = new_app()
    second = new_app()
    opened = ran(first.switch_page("pages/dispatch.py")).header[0].value
    worker = first.selectbox(key="day.declines").options[0]
    assert ran(first.selectbox(key="day.declines").set_value(worker)).header[0].value != opened
    assert ran(second.switch_page("pages/dispatch.py")).header[0].value == opened
    assert press(first, "Undo").header[0].value == opened
    assert "nobody sent" in press(first, "Undo").header[0].value
    assert press(first, "Start the example again").header[0].value == opened
    assert (opened.startswith("An example day"), "That would cost" in said(first)) == (True, True)
