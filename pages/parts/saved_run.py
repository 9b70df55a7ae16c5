"""Open a run file in place of the live comparison, and keep the other pages and the address in step with it."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.travel import Distance
from hytasker_core.storage.records import MOST_BYTES
from hytasker_core.storage.run_file import read_run_file
from hytasker_core.synthetic.samples import SAMPLE_SOURCES
from pages.parts import methods, say, visit

_FAULT = "saved_run.fault"
_UPLOAD = "saved_run.upload"


def opener() -> None:
    with st.sidebar.expander("Open a saved run"):
        st.file_uploader("Run file", "json", key=_UPLOAD, on_change=_open, max_upload_size=MOST_BYTES // 2**20)
        if fault := st.session_state.get(_FAULT):
            say.error(fault)


def closer() -> None:
    with st.sidebar:
        say.note("You are looking at a saved run. Its settings are fixed until you close it.")
        st.button("Close the saved run", type="primary", on_click=_close)


def can_be_replayed() -> bool:
    """Whether the data that is loaded gives the very scenario of the saved run."""
    saved = visit.current().saved_run
    try:
        return saved is not None and visit.trial().has_scenario_of(saved.comparison)
    except HyTaskerError:
        return False


def stop_unless_replayable() -> None:
    """For a page that needs the calls, which a run file does not hold. It must not show another scenario instead."""
    saved = visit.current().saved_run
    if saved and not can_be_replayed():
        say.note(
            f"{saved.file_name} is open. It is a run on {saved.comparison.data_name}, and holds none of the calls that "
            f"this page needs. Load them on the Data page, or close it to go on with {visit.dataset().title}."
        )
        st.stop()


def _open() -> None:
    st.session_state[_FAULT] = ""
    upload = st.session_state[_UPLOAD]
    if not upload:
        return
    try:
        run = read_run_file(upload.getvalue(), upload.name)
    except HyTaskerError as error:
        st.session_state[_FAULT] = str(error)
        return
    state = visit.current()
    state.saved_run = visit.SavedRun(upload.name, run, state.sample, dict(state.values), state.view)
    sample = next((sample for sample, (name, *_) in SAMPLE_SOURCES.items() if name == run.data_name), None)
    if sample and not visit.has_own_data():
        visit.use_sample(sample)
    visit.change_settings(**vars(run.campaign.settings))
    if run.campaign.travel.distance is (Distance.STREETS if run.campaign.scenery else Distance.GRID):
        visit.change_settings(distance=None)  # As usual for its data. Other data may lack the streets.
    if known := tuple(method for method in run.outcomes if method in methods.offered()):
        visit.change_view(methods=known, unmapped=())


def _close() -> None:
    """Back to what was shown before it was opened."""
    state = visit.current()
    saved = state.saved_run
    if saved is None:  # A second click.
        return
    state.saved_run = None
    state.values = saved.earlier_values
    state.view = saved.earlier_view
    if not visit.has_own_data():
        visit.use_sample(saved.earlier_sample)
