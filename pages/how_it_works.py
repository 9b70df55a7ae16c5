"""How it works: HyTasker step by step, on the current scenario."""

import streamlit as st

from hytasker_core.experiments.lesson import Lesson
from pages.parts import sidebar, visit
from pages.parts.how_it_works import steps
from pages.parts.links import keep_address
from pages.parts.navigation import enter_page

STEPS = {
    "1 Chances": steps.chances,
    "2 Weights": steps.weights,
    "3 Recruiting": steps.greedy_order,
    "4 The split": steps.split,
    "5 The day": steps.the_day,
    "6 Dispatch": steps.flow_network,
}

enter_page()
st.markdown(
    "A recruit costs a flat reward and may pass many tasks, or none. Sending a worker is certain, but every km is "
    "paid. **HyTasker weighs the two in six steps**, each computed live from the sidebar's settings."
)
sidebar.main_settings()
sidebar.more_settings()
sidebar.own_inputs_note()
with st.container():
    keep_address()
step = st.segmented_control(
    "Step", list(STEPS), default="1 Chances", required=True, key="step", persist_state="session",
    label_visibility="collapsed",
)  # fmt: skip
STEPS[step](Lesson(visit.trial()))
