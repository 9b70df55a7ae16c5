"""The Data page: make up people for any town, or load files, see how they were read, and choose an area."""

import streamlit as st

from pages.parts import messages, privacy, streets
from pages.parts.data import any_town, area_choice, file_rows, first_rows, overview, people_box, street_box
from pages.parts.navigation import enter_page
from pages.state.file_list import listed_files
from pages.state.session import current_session

enter_page()
session = current_session()
streets.load_new_files(session)
call_import = session.call_import
loaded = call_import.loaded
files = listed_files(session)
fetched = [upload for upload in session.data.street_files.uploads if upload.place]
has_uploads = len(files) > len(fetched)

files_column, map_column = st.columns([7, 5], gap="large")
with map_column, st.container(key="data-in-use"):
    overview.show_data_in_use(session)
    if loaded:
        overview.show_clean_tables(loaded.dataset)
with files_column:
    with st.container():
        if has_uploads:
            messages.headline("Your files")
        else:
            messages.headline("Try any town: real streets, made-up people")
            any_town.show(session)
            messages.headline("Or load your own files")
            st.markdown("Drop them in as you have them: tables, JSON, GPX tracks or map files, also zipped.")
    file_rows.show(session, files)
    with st.container():
        if loaded and not call_import.pending:
            area_choice.show_suggestion(session, loaded)
    with st.container():
        first_rows.show(session)
    street_box.show(session)
    if has_uploads:
        with st.expander("Try any town, or fetch the streets of yours"):
            any_town.show(session)
    st.caption(f":material/lock: {privacy.NOTE}")
with st.container():
    if loaded:
        area_choice.show(session, loaded)
    if session.data.people:
        people_box.show(session, session.data.people)
overview.show_counts(session.data.dataset)
overview.show_charts(session)
