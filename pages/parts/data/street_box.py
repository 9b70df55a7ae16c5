"""The Data page's box for a street file, and what came of the file: its distances, or why it was refused.

An upload has a `place` if it was fetched by a town's name. The `candidate` is a newer file that could not be used.
"""

from functools import partial

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import STREET_SPAN_KM
from hytasker_core.base.text import as_markdown
from hytasker_core.geo.travel import Distance
from hytasker_core.model.dataset import Dataset
from hytasker_core.reports.distances import street_detour_text
from hytasker_core.services.datasets import distances_csv
from hytasker_core.services.streets import travel_for
from pages.parts import messages, sidebar, streets
from pages.parts.widgets import download_button
from pages.state.data_changes import erase_uploads
from pages.state.scenario import ScenarioState
from pages.state.session import Session
from pages.state.street_loading import queue_street_file, remove_street_files
from pages.state.streets import StreetUpload

_HINT = (
    "An OpenStreetMap file, .osm.pbf or .osm, such as Geofabrik and BBBike offer. Maps and pay then follow its "
    "streets. Of a whole region, what lies around the towers is kept. "
    f"They may be up to {STREET_SPAN_KM.most} km apart."
)


def show_upload_box(session: Session) -> None:
    """Draw the box. A file that is dropped in it is read later in the page's run."""
    streets.show_upload_box("**Streets**: a map file", "data.streets", _HINT, partial(queue_street_file, session))
    st.caption("Enough by themselves: people are then made up.")


def show_outcome(session: Session) -> None:
    """Describe the street file in use, if there is one, and any later file that failed to take its place."""
    files = session.data.street_files
    upload = files.current
    if upload is None:
        return
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**Streets**: {as_markdown(upload.source.name)}", width="content")
            sidebar.show_travel_mode(session)
            if upload.place:
                hint = "Drop it in the Streets box another time, and you need no internet."
                download_button("Save the streets", upload.source.name, upload.source.content, help=hint)
            st.button(
                "Remove the street file",
                on_click=remove_street_files,
                args=(session,),
                type="tertiary",
                icon=":material/close:",
            )
        if session.data.dataset.streets:
            _show_distances(session.data.dataset, session.scenario)
        else:
            _show_refusal(session, upload)
    if files.candidate:
        with st.container(border=True):
            st.markdown("**The new street file has changed nothing.**")
            _show_refusal(session, files.candidate)
            st.button("Discard it", on_click=files.discard_candidate)


def _show_refusal(session: Session, upload: StreetUpload) -> None:
    def start_afresh() -> None:
        erase_uploads(session)
        queue_street_file(session, upload.source, upload.place)

    if upload.error:
        messages.error(upload.error)
    if session.data.dataset.files:
        st.caption("If you load other calls or choose an area, the file is tried again.")
    if upload.is_of_another_town:
        label = "Drop my calls, and make up people on these streets"
        st.button(label, key=f"data.afresh.{id(upload.source)}", on_click=start_afresh)


def _show_distances(dataset: Dataset, scenario: ScenarioState) -> None:
    try:
        settings = scenario.settings()
        travel = travel_for(dataset, settings)
    except HyTaskerError as error:
        messages.error(error.issue)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if travel.distance is Distance.STREETS:
            messages.paragraph(street_detour_text(travel, settings.travel))
        else:
            st.markdown("Distances do not follow these streets. To change that, see *More* in Compare's sidebar.")
        download_button("Distances", "distances.csv", partial(distances_csv, travel), type="tertiary")
    for notice in travel.warnings:
        messages.warning(notice)
