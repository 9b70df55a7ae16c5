"""The Data page: make up people for any town, or load files, see how they were read, and choose an area."""

from functools import partial

import streamlit as st

from pages.parts import messages, privacy, streets
from pages.parts.data import any_town, area_choice, file_rows, overview, people_box, street_box
from pages.parts.navigation import enter_page
from pages.parts.reading import view
from pages.state.file_changes import correct
from pages.state.file_list import listed_files
from pages.state.session import current_session

ANY_TOWN = "Try any town: real streets, made-up people"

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
            messages.headline(ANY_TOWN)
            any_town.show(session)
            messages.headline("Or load your own files")
            st.markdown("Drop them in as you have them: tables, JSON, GPX tracks or map files, also zipped.")
    file_rows.show(session, files)
    with st.container():
        if call_import.pending:
            view.show_calls(call_import.pending.files, None, "data", partial(correct, session))
        elif loaded:
            area_choice.show_suggestion(session, loaded)
            with st.container():
                view.show_calls(loaded.files, loaded.report, "data", partial(correct, session))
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
