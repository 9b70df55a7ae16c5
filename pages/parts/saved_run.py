"""The controls for a saved run, which is a comparison from a run file that is shown in place of the live one."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.services.comparisons import read_run_file
from hytasker_core.services.stored_campaigns import MAX_FILE_MB
from pages.parts import messages
from pages.state.scenario_changes import close_saved_run, open_saved_run
from pages.state.session import Session
from pages.state.trials import current_trial

_UPLOAD_KEY = "saved_run.upload"


def show_upload_box(session: Session) -> None:
    """Draw the sidebar's box for a run file."""
    with st.sidebar.expander("Open a saved run"):
        st.file_uploader(
            "Run file", "json", key=_UPLOAD_KEY, on_change=_open_upload, args=(session,), max_upload_size=MAX_FILE_MB
        )
        if session.scenario.saved_run_error:
            messages.error(session.scenario.saved_run_error)


def show_close_button(session: Session) -> None:
    """Say in the sidebar that a saved run is open, and offer to close it."""
    with st.sidebar:
        messages.note("You are looking at a saved run. Its settings are fixed until you close it.")
        st.button("Close the saved run", type="primary", on_click=close_saved_run, args=(session,))


def can_be_replayed(session: Session) -> bool:
    """Whether a saved run is open, and the data in use reproduces its scenario exactly."""
    run = session.scenario.saved_run
    if run is None:
        return False
    try:
        return current_trial(session).has_scenario_of(run.comparison)
    except HyTaskerError:
        return False


def stop_unless_replayable(session: Session) -> None:
    """Stop the page if a saved run is open whose calls are not loaded, rather than show a different scenario."""
    run = session.scenario.saved_run
    if run and not can_be_replayed(session):
        messages.note(
            f"{run.file_name} is open. It is a run on {run.comparison.data_name}, and holds none of the calls that "
            f"this page needs. Load them on the Data page, or close it to go on with {session.data.dataset.title}."
        )
        st.stop()


def _open_upload(session: Session) -> None:
    session.scenario.saved_run_error = None
    file = st.session_state[_UPLOAD_KEY]
    if not file:
        return
    try:
        comparison = read_run_file(file.getvalue(), file.name)
    except HyTaskerError as error:
        session.scenario.saved_run_error = error.issue
        return
    open_saved_run(session, file.name, comparison)
