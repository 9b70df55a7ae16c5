"""Run a page without a browser, press its buttons and read what it says."""

from unittest import mock

import streamlit as st
from streamlit.testing.v1 import AppTest

from hytasker_core.experiments.slides import Chapter
from hytasker_core.model.settings import DEFAULTS
from hytasker_core.storage.link import Link
from hytasker_core.storage.view import View
from pages.parts import reloading
from pages.state import visits
from pages.state.data import DataState
from pages.state.handover import holds_files
from pages.state.lesson import LessonPosition
from pages.state.scenario import ScenarioState
from pages.state.session import Address, Session
from tests.support.shared_files import ROOT


def new_app(**query):
    """The app for a visitor who comes with this query in the address. It has not run yet."""
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.query_params.update(query)
    return app


def app_with(settings=DEFAULTS, view=None, uploaded=None):
    """The app for a visitor who has these settings, this view and any data of their own. It has not run yet."""
    app = new_app()
    scenario = ScenarioState(dict(vars(settings)), view or View(), Link())
    app.session_state["session"] = Session(scenario=scenario, data=DataState(uploaded=uploaded))
    return app


def reload(app, page="compare", *, query=None, is_erased=False, is_duplicate=False):
    """The app after its tab, which shows this page, was loaded again. It has run, and `app` is of no further use.

    `query` is that of another address, if one was typed. With `is_erased` the tab was away too long, and with
    `is_duplicate` the new app is a second tab and `app` goes on. Only the browser's script is stood in for.
    """
    earlier = app.session_state["reloading.visit"]
    answer = {"token": earlier.token, "holdsFiles": holds_files(earlier.session)}
    if query is None:
        query = dict(app.query_params)
        # Away from Compare, AppTest skips the frame that notes this.
        earlier.session.address = Address(page.removeprefix("compare"), query)
    if not is_duplicate:
        earlier.is_connected = lambda: False
    if is_erased:
        visits.erase(earlier)

    def browser_script(name, key, data, **callbacks):
        if not data["isSettled"]:
            st.session_state[key] = {"earlier": answer}
            st.rerun()

    again = new_app(**query)
    if page != "compare":
        again.switch_page(f"pages/{page}.py")
    with mock.patch.object(reloading, "run_script", browser_script):
        again.run()
    assert [problem.value for problem in again.exception] == []
    return again


def session_of(app):
    return app.session_state["session"]


def ran(app):
    """Run the app, or that of a widget which was just set, and require that it shows no error."""
    app = app.run()
    assert [problem.value for problem in (*app.exception, *app.error)] == []
    return app


def said(app):
    """The page's paragraphs and captions, as one text without Markdown's escapes."""
    return " ".join(part.value for part in (*app.markdown, *app.caption)).replace("\\", "")


def press(app, label):
    """Press the first button whose label starts so, and run the app."""
    next(button for button in app.button if button.label.replace("\\", "").startswith(label)).click()
    return ran(app)


def unfolded(app, key):
    """Open an expander. The tests' stand-in for a browser forgets that, so this goes before each run."""
    app.session_state[key] = True
    return app


def open_every_chapter(app):
    """Show each chapter of How it works, with its equation."""
    buttons = ran(app.switch_page("pages/how_it_works.py")).main.button
    chapters = [button.label for button in buttons if (button.key or "").startswith("lesson.")]
    assert len(chapters) > 3
    for chapter in chapters:
        session_of(app).lesson = LessonPosition(Chapter(chapter))
        assert bool(ran(unfolded(app, "lesson.details")).latex) == (chapter != "Tasks")
