"""Dispatch: whom to send where on the day, and who is owed what."""

import streamlit as st

from hytasker_core.sheets.day import day_summary
from hytasker_core.sheets.made_up import rehearsal_note
from hytasker_core.sheets.plan import plan_caption
from pages.parts import say, streets, visit
from pages.parts.dispatch import controls, field_work, results
from pages.parts.navigation import enter_page

enter_page()
state = visit.current()
if (day := state.day) is None:
    with say.progress_bar() as progress:
        day = visit.open_example(progress)
say.headline("An example day: " * state.day_is_example + day_summary(day))
picture, steps = st.columns([6, 5], gap="large")
with steps:
    with st.container():
        if state.day_is_example:
            controls.example_note()
        elif note := rehearsal_note(day.campaign):
            say.note(note)
        streets.doubts(day.campaign)
    for step in (controls.what_is_done, controls.sending)[:: 1 if day.campaign.has_calls else -1]:
        step(day)
    if day.rounds:
        field_work.moving(day)
    controls.file_actions(day)
with picture:
    worker = results.route_map(day)
results.routes(day, worker)
results.left_out(day)
results.settlement(day)
say.caption(plan_caption(day.plan))
