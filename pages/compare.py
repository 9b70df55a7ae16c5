"""The Compare page: the methods side by side on one scenario, several what-ifs, or a saved run from a file."""

from functools import partial

import streamlit as st

from hytasker_core.base.thread_priority import at_low_priority, high_priority
from hytasker_core.services import host_methods
from pages.parts import messages, saved_run, sidebar, signals, splits
from pages.parts.compare import explanation, first_screen, method_choice, presentation, tables
from pages.parts.links import update_url
from pages.parts.navigation import enter_page
from pages.parts.what_ifs import actions, day_or_average, funder, side_by_side, strip
from pages.state.scenario import SavedRun
from pages.state.session import Session, current_session
from pages.state.trials import current_trial


def show_live_comparison(session: Session, link: str) -> None:
    """Play the chosen methods and show their maps. What only the charts need is computed after the maps appear."""
    trial = current_trial(session)
    view = session.scenario.view
    if not view.methods:
        messages.note("No method is chosen. Pick one under Methods, in the sidebar.")
        return
    with messages.progress_bar() as progress, high_priority():
        methods = method_choice.working_methods(trial, view.methods, progress)
        if not methods:
            return
        comparison = trial.compare(methods, progress)
        if view.present:
            presentation.show(session, comparison)
            return
        chart_container = first_screen.show(
            session,
            comparison,
            link,
            toolbar_extra=partial(strip.show_keep_button, session, has_calls=True),
            under_toolbar=partial(strip.show, session, has_calls=True, offers_funder_page=True),
        )
    note_container = st.container()
    with messages.progress_bar() as progress:
        if "hytasker" in comparison.outcomes:
            splits.show(trial, chart_container, at_low_priority(progress))
        comparison = trial.compare(methods, at_low_priority(progress), with_ceiling=view.ceiling)
    tables.show(session, comparison)
    day_or_average.show_on_compare(session, note_container)


def show_what_ifs(session: Session) -> None:
    """Play the kept what-ifs, and show them side by side."""
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, horizontal_alignment="right"):
            strip.show_keep_button(session, has_calls=True)
        strip.show(session, has_calls=True, offers_funder_page=True)
    side_by_side.show(session, side_by_side.PLAYED, has_calls=True)


def show_saved_run(session: Session, run: SavedRun, link: str) -> None:
    """Show the comparison from a run file. Nothing is played."""
    if session.scenario.view.present:
        presentation.show(session, run.comparison)
    else:
        first_screen.show(session, run.comparison, link)
        tables.show(session, run.comparison)


enter_page()
session = current_session()
scenario = session.scenario
if scenario.view.present:
    page_handlers = presentation.key_handlers(session)
else:
    page_handlers = {signals.PLACE: partial(explanation.record_click, scenario)}
signals.listen({**page_handlers, **actions.key_handlers(session)})
first_screen.open_requested_example(session)
actions.carry_out(session, has_calls=True)
# A presentation has no sidebar, even a hidden one: after rapid key presses, its slider would send back a stale budget.
if not scenario.view.present:
    sidebar.show_for_scenario(session, page_controls=partial(method_choice.show, scenario))
    if scenario.saved_run is None:
        saved_run.show_upload_box(session)
link = update_url(session)
side_by_side.offer_to_deck(session, side_by_side.PLAYED, has_calls=True)
funder.show_if_open(session, has_calls=True)
if scenario.saved_run:
    show_saved_run(session, scenario.saved_run, link)
elif side_by_side.is_wanted(session, has_calls=True) and not scenario.view.present:
    show_what_ifs(session)
else:
    show_live_comparison(session, link)
    host_methods.warm_up_in_background(host_methods.methods_with_ids(scenario.view.methods))
