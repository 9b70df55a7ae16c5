"""Experiments: one setting varied over many seeds."""

import streamlit as st

from pages.parts import sidebar
from pages.parts.experiments import sweep_form, sweep_results
from pages.parts.links import keep_address
from pages.parts.navigation import enter_page

enter_page()
sidebar.main_settings()
sidebar.more_settings()
sidebar.own_inputs_note()
keep_address()
headline = st.container()
with st.container():
    sweep = sweep_form.chosen_sweep()
sweep_results.run_and_show(sweep, headline)
