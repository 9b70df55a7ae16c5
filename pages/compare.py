"""The Compare page: the methods side by side on one scenario, or a saved run from a file."""

from functools import partial

from hytasker_core.base.thread_priority import at_low_priority, high_priority
from hytasker_core.services import host_methods
from pages.parts import messages, saved_run, sidebar, signals, splits
from pages.parts.compare import explanation, first_screen, method_choice, presentation, tables
from pages.parts.links import update_url
from pages.parts.navigation import enter_page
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
        chart_container = first_screen.show(session, comparison, link)
    with messages.progress_bar() as progress:
        if "hytasker" in comparison.outcomes:
            splits.show(trial, chart_container, at_low_priority(progress))
        comparison = trial.compare(methods, at_low_priority(progress), with_ceiling=view.ceiling)
    tables.show(session, comparison)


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
    signals.listen(presentation.key_handlers(session))
else:
    signals.listen({signals.PLACE: partial(explanation.record_click, scenario)})
first_screen.open_requested_example(session)
# A presentation has no sidebar, even a hidden one: after rapid key presses, its slider would send back a stale budget.
if not scenario.view.present:
    sidebar.show_for_scenario(session, page_controls=partial(method_choice.show, scenario))
    if scenario.saved_run is None:
        saved_run.show_upload_box(session)
link = update_url(session)
if scenario.saved_run:
    show_saved_run(session, scenario.saved_run, link)
else:
    show_live_comparison(session, link)
    host_methods.warm_up_in_background(host_methods.methods_with_ids(scenario.view.methods))
