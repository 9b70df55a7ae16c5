"""The Experiments page: a sweep, which plays methods on many seeds while one setting or two vary."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from pages.parts import messages, saved_run, sidebar
from pages.parts.experiments import gain_map, sweep_form, sweep_results
from pages.parts.links import update_url
from pages.parts.navigation import enter_page
from pages.state.session import current_session

enter_page()
session = current_session()
gain_map.follow_click(session)
sidebar.show_for_scenario(session)
update_url(session, with_sweep=True)
saved_run.stop_unless_replayable(session)
headline_container = st.container()
try:
    with st.container():
        sweep = sweep_form.ask_for_sweep(session)
except HyTaskerError as error:
    with headline_container:  # Lower on the page, the open Options popover would cover the error.
        messages.error(error.issue)
else:
    sweep_results.run_and_show(session, sweep, headline_container)
