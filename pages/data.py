"""Data: make up people for any town, or load towers and calls, check how they were read, and choose an area."""

import streamlit as st

from pages.parts import questions, say, streets, visit
from pages.parts.data import any_town, area_choice, overview, people_box, reading_report, street_box, upload
from pages.parts.data.desk import current_desk
from pages.parts.navigation import enter_page

enter_page()
desk = current_desk()

sources, in_use = st.columns([7, 5], gap="large")
with sources:
    doubts = st.container()
    say.headline("Try any town: real streets, made-up people")
    with st.container():
        any_town.show(desk)
    say.headline("Or load your own files")
    upload.upload_boxes(desk)
with st.container():
    upload.read_uploads(desk)
streets.prepare()

loaded, dataset = desk.loaded, visit.dataset()
if loaded and loaded.report.notices and not desk.wanted_files:
    with doubts:
        say.headline("Check how your files were read")
        questions.show(loaded.report.notices, loaded.files, "loaded", desk.want)
with in_use:
    overview.in_use(desk, dataset)
with st.container():
    if loaded:
        say.caption(loaded.report.summary + f" Chosen: {loaded.area.described}." * bool(loaded.area.options))
        area_choice.suggestion(desk, loaded)
        area_choice.chooser(desk, loaded)
    people_box.show(dataset)
    street_box.outcome(desk, dataset)
overview.counts(dataset)
overview.charts(dataset)
if loaded:
    reading_report.show(desk, loaded)
