"""Carry out what the visitor asked of their what-ifs: to keep the present scenario, to bring one back, or to flip.

`has_calls` is False on the Plan page's plan with no calls, which has what-ifs of its own.
"""

import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.reports.phrases import quoted
from hytasker_core.services.what_ifs import MAX_KEPT, Setup
from pages.parts import signals
from pages.parts.widgets import RESEND_VALUES
from pages.state import what_if_changes
from pages.state.session import Session
from pages.state.setups import present_lists, present_setup
from pages.state.what_ifs import Requests

FLIP_KEY = "f"


def key_handlers(session: Session) -> signals.Handlers:
    """The key that flips between two what-ifs, once any is kept. It would close a saved run, so it rests meanwhile."""
    if not session.what_ifs.kept or session.scenario.saved_run:
        return {}
    return {FLIP_KEY: lambda _: ask_for_flip(session)}


def ask_for_flip(session: Session) -> None:
    session.what_ifs.requests.flips += 1


def carry_out(session: Session, *, has_calls: bool) -> None:
    """Do what was asked since the last run. A page calls this after hearing its keys, and before drawing any widget."""
    requests = session.what_ifs.requests
    session.what_ifs.requests = Requests()
    remarks = []
    if requests.keeps:
        remarks.append(_keep_present(session, has_calls=has_calls))
    if requests.brings_back:
        remarks.append(_bring_back(session, requests.brings_back))
    for _ in range(requests.flips):
        if target := what_if_changes.flip_target(session, has_calls=has_calls):
            remarks.append(_bring_back(session, target))
    what_if_changes.note_present(session, has_calls=has_calls)
    for remark in filter(None, remarks):  # Last, since Streamlit may stop a run wherever it draws.
        st.toast(as_markdown(remark))


def _keep_present(session: Session, *, has_calls: bool) -> str:
    """Keep the present scenario. Return why that cannot be done, or after the first one what to do next."""
    present = present_setup(session, has_calls=has_calls)
    if present is None:
        return "Nothing was kept, since the settings contradict each other."
    lists = present_lists(session, has_calls=has_calls)
    if not has_calls and bool(lists.count("tasks")) != bool(lists.count("roster")):
        return "There is no plan to keep yet. Give both the tasks and the volunteers."
    if what_if := what_if_changes.kept_as(session, present):
        return f"This is kept as {quoted(what_if.name)}. Change a setting to keep another."
    if len(session.what_ifs.kept) >= MAX_KEPT:
        return f"Up to {MAX_KEPT} what-ifs can be kept. Remove one under Edit."
    what_if_changes.keep(session, present)
    if len(session.what_ifs.shelf(has_calls=has_calls).what_ifs) > 1:
        return ""
    session.scenario.change_view(side_by_side=False)  # It may still be on, from what-ifs that are gone.
    return "Kept. Now change a setting, such as the budget, and keep that too."


def _bring_back(session: Session, setup: Setup) -> str:
    """Bring a setup back. Return a remark if the scenario that it replaces had to be kept."""
    rescued = what_if_changes.bring_back(session, setup)
    st.session_state[RESEND_VALUES] = True  # After quick keys, the browser's sliders may show any earlier value.
    if rescued is None:
        return ""
    return f"What you had is kept as {quoted(rescued.name)}, so that its lists are not lost."
