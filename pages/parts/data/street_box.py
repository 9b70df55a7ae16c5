"""What the Data page shows of the street file in use: the way of travelling, the distances and their doubts."""

from contextlib import suppress
from functools import partial

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.travel import Distance
from hytasker_core.reports.distances import street_detour_text
from hytasker_core.services.datasets import distances_csv
from hytasker_core.services.streets import travel_for
from pages.parts import messages, sidebar
from pages.parts.widgets import download_button
from pages.state.session import Session


def show(session: Session) -> None:
    """Draw the box, if a street file of the visitor's is in use."""
    upload = session.data.street_files.in_use
    if upload is None:
        return
    with st.container(border=True):
        row = st.container(horizontal=True, vertical_alignment="center")
        with row:
            sidebar.show_travel_mode(session)
            if upload.place:
                hint = "Drop it in the Streets box another time, and you need no internet."
                download_button(
                    "Save the streets", upload.source.name, upload.source.content, help=hint, type="tertiary"
                )
        try:
            settings = session.scenario.settings()
            travel = travel_for(session.data.dataset, settings)
        except HyTaskerError as error:
            messages.error(error.issue)
            return
        with row:
            download_button("Distances", "distances.csv", partial(distances_csv, travel), type="tertiary")
        if travel.distance is Distance.STREETS:
            messages.paragraph(street_detour_text(travel, settings.travel))
        else:
            st.markdown("Distances do not follow these streets. To change that, see *More* in Compare's sidebar.")


def show_doubts(session: Session) -> None:
    """Draw whatever makes the distances along the visitor's street file doubtful."""
    if session.data.street_files.in_use is None:
        return
    with suppress(HyTaskerError):  # The box says what is wrong with the settings.
        for notice in travel_for(session.data.dataset, session.scenario.settings()).warnings:
            messages.warning(notice)
