"""How it works: HyTasker step by step, on the current scenario."""

import streamlit as st

from hytasker_core.experiments.lesson import Lesson
from pages.parts import lesson_steps, sidebar, visit
from pages.parts.links import keep_address
from pages.parts.navigation import enter_page
from pages.parts.own_inputs import own_inputs_note

STEPS = {
    "1 Chances": lesson_steps.chances,
    "2 Weights": lesson_steps.weights,
    "3 Recruiting": lesson_steps.greedy_order,
    "4 The split": lesson_steps.split,
    "5 The day": lesson_steps.the_day,
    "6 Dispatch": lesson_steps.flow_network,
}

enter_page()
st.markdown(
    "A recruit costs a flat reward and may pass many tasks, or none. Sending a worker is certain, but every km is "
    "paid. **HyTasker weighs the two in six steps**, each computed live from the sidebar's settings."
)
sidebar.main_settings()
sidebar.more_settings()
own_inputs_note()
with st.container():
    keep_address()
step = st.segmented_control(
    "Step", list(STEPS), default="1 Chances", required=True, key="step", persist_state="session",
    label_visibility="collapsed",
)  # fmt: skip
STEPS[step](Lesson(visit.trial()))
