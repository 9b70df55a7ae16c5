"""Open a run file in place of the live comparison."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.methods import PAPER_METHODS
from hytasker_core.play.comparison import PlayedComparison
from hytasker_core.storage.records import MOST_BYTES
from hytasker_core.storage.run_file import read_run_file
from pages.parts import say, visit

_OPENED, _FAULT, _UPLOAD = "saved_run.opened", "saved_run.fault", "saved_run.upload"


def opened() -> PlayedComparison | None:
    return st.session_state.get(_OPENED)


def opener() -> None:
    with st.sidebar.expander("Open a saved run"):
        st.file_uploader("Run file", "json", key=_UPLOAD, on_change=_open, max_upload_size=MOST_BYTES // 2**20)
        if fault := st.session_state.get(_FAULT):
            say.error(fault)


def closer() -> None:
    with st.sidebar:
        say.note("You are looking at a saved run. Its settings are fixed, since the file holds no calls.")
        st.button("Close the saved run", type="primary", on_click=lambda: st.session_state.pop(_OPENED))


def _open() -> None:
    st.session_state[_FAULT] = ""
    if upload := st.session_state[_UPLOAD]:
        try:
            run = st.session_state[_OPENED] = read_run_file(upload.getvalue(), upload.name)
        except HyTaskerError as error:
            st.session_state[_FAULT] = str(error)
            return
        if not set(PAPER_METHODS) <= set(run.outcomes) or not visit.view().maps:
            visit.change_view(maps=tuple(dict.fromkeys([*visit.view().maps, *run.outcomes])))
