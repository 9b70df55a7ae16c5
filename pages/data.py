"""The Data page: make up people for any town, or load calls, check how they were read, and choose an area."""

import streamlit as st

from pages.parts import messages, questions, streets
from pages.parts.data import any_town, area_choice, overview, people_box, reading_report, street_box, upload
from pages.parts.navigation import enter_page
from pages.state.session import current_session

enter_page()
session = current_session()
session.call_import.forget_unless_source_of(session.data.dataset)

sources_column, overview_column = st.columns([7, 5], gap="large")
with sources_column:
    notices_container = st.container()
    messages.headline("Try any town: real streets, made-up people")
    with st.container():
        any_town.show(session)
    messages.headline("Or load your own files")
    upload.show_boxes(session)
with st.container():
    upload.read_pending_files(session)
streets.load_streets_and_distances(session)

# The steps above may switch the dataset, so everything that describes it is drawn last, even at the top of the page.
call_import = session.call_import
loaded = call_import.loaded
dataset = session.data.dataset
if loaded and loaded.report.notices and not call_import.pending:
    with notices_container:
        messages.headline("Check how your files were read")
        questions.show_notices(loaded.report.notices, loaded.files, "loaded", call_import.queue)
with overview_column:
    overview.show_data_in_use(session)
with st.container():
    if loaded:
        area_choice.show(session, loaded)
    if session.data.people:
        people_box.show(session, session.data.people)
    street_box.show_outcome(session)
overview.show_counts(dataset)
overview.show_charts(session)
if loaded:
    reading_report.show(call_import, loaded)
