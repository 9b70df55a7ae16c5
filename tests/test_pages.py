"""Every page at every edge, without a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from hytasker_core import Settings
from hytasker_core.storage.link import Link, View
from pages.parts.visit import Visit
from tests.experiments.test_play import EDGES
from tests.shared_files import ROOT


def ran(app):
    app.run()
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
