"""Experiments: one setting or two, varied over many seeds."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from pages.parts import saved_run, say, sidebar
from pages.parts.experiments import gain_map, sweep_form, sweep_results
from pages.parts.links import keep_address
from pages.parts.navigation import enter_page

enter_page()
gain_map.follow_click()
sidebar.for_one_scenario()
keep_address(with_sweep=True)
saved_run.stop_unless_replayable()
headline = st.container()
try:
    with st.container():
        sweep = sweep_form.chosen_sweep()
except HyTaskerError as error:
    with headline:  # Any lower, the open Options would cover it.
        say.error(error)
else:
    sweep_results.run_and_show(sweep, headline)
