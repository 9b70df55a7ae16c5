"""Experiments: one setting varied over many seeds."""

import streamlit as st

from pages.parts import sidebar
from pages.parts.experiments import sweep_form, sweep_results
from pages.parts.links import keep_address
from pages.parts.navigation import enter_page

enter_page()
st.title("Experiments", anchor=False)
st.markdown(
    "One scenario can be luck. Here every method plays many scenarios while one setting varies, "
    "as in the paper's experiments. The sidebar holds the other settings."
)
sidebar.main_settings()
sidebar.more_settings()
sidebar.own_inputs_note()
with st.container():
    keep_address()
sweep_results.run_and_show(sweep_form.chosen_sweep())
