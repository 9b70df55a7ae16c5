"""Every page at every edge, without a browser."""

from dataclasses import replace
from datetime import time

import pytest
from streamlit.testing.v1 import AppTest

from hytasker_core import Settings
from hytasker_core.storage.link import Link, View
from pages.parts.visit import Visit
from tests.play.test_play import EDGES
from tests.shared_files import ROOT


def ran(app):
    """Takes the app, or a widget of it that was just set."""
    app = app.run()
    assert [problem.value for problem in (*app.exception, *app.error)] == []
    return app


def press(app, label):
    next(button for button in app.button if button.label == label).click()
    return ran(app)


@pytest.mark.parametrize("edge", EDGES)
def test_every_page_copes_with_an_edge(edge):
    dataset, settings = EDGES[edge]
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    values = vars(Settings(**{"tasks": 6, "rounds": 3, **settings}))
    app.session_state["visit"] = Visit(
        dict(values), View(ceiling=True), Link(), uploaded=replace(dataset, files=("a",))
    )
    assert "task" in ran(app).header[0].value
    ran(app.switch_page("pages/data.py"))
    press(ran(app.switch_page("pages/experiments.py")), "Run")
    for step in ran(app.switch_page("pages/how_it_works.py")).button_group[0].options:
        app.session_state["step"] = step
        ran(app)
    press(ran(app.switch_page("pages/plan.py")), "Dispatch this plan")
    assert "is left" in press(ran(app.switch_page("pages/dispatch.py")), "Dispatch").header[0].value


def test_the_plan_page_keeps_the_control_that_mends_its_error():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.session_state["visit"] = Visit(vars(Settings()) | {"dispatch_time": time(19)}, View(), Link())
    app.switch_page("pages/plan.py").run()
    assert "outside the sensing hours" in app.error[0].value
    app.time_input(key="input.dispatch_time").set_value(time(16))
    assert "Expect" in ran(app).header[0].value


def test_own_tasks_outlive_new_calls_but_not_new_towers():
    def switch():
        import streamlit as st

        from hytasker_core.city.inputs import OwnInputs, OwnTask
        from pages.parts import visit
        from tests.cities import random_city

        visit.use_dataset(random_city(0))
        visit.current().own = OwnInputs((OwnTask("T5"),))
        for dataset in (random_city(0, days=5), random_city(0, towers=3)):
            visit.use_dataset(dataset)
            st.text(len(visit.current().own.tasks))

    app = ran(AppTest.from_function(switch, default_timeout=60))
    assert [text.value for text in app.text] == ["1", "0"]
    assert "were cleared" in app.toast[0].value


def test_uploaded_data_can_be_named_for_captions():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    uploaded = replace(EDGES["south"][0], files=("calls.csv",))
    app.session_state["visit"] = Visit(vars(Settings()), View(methods=("opp",)), Link(), uploaded=uploaded)
    ran(ran(app.switch_page("pages/data.py")).text_input(key="data.name").set_value("Cape Town").run())
    assert ran(app.switch_page("pages/compare.py")).main.caption[0].value.startswith("Cape Town")
