"""The box for a street file, and what came of it."""

from functools import partial

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import STREET_FILE_MB, STREET_SPAN_KM
from hytasker_core.base.source import Source
from hytasker_core.base.text import as_markdown
from hytasker_core.geo.travel import Distance
from hytasker_core.ingest.read.calls.clean_tables import distances_csv
from hytasker_core.model.dataset import Dataset
from hytasker_core.reports.distances import ways_against_grid
from hytasker_core.scenario.measuring import travel_for
from pages.parts import privacy, say, sidebar, streets, visit
from pages.parts.data.desk import Desk
from pages.parts.uploads import StreetUpload
from pages.parts.widgets import download

_HINT = (
    "An OpenStreetMap file, .osm.pbf or .osm, such as Geofabrik and BBBike offer. Maps and pay then follow its "
    "streets. Of a whole region, what lies around the towers is kept. "
    f"They may be up to {STREET_SPAN_KM.most} km apart."
)


def upload_box(desk: Desk) -> None:
    label, key = "**Streets**: a map file", f"data.streets.{desk.street_turn}"
    st.file_uploader(label, key=key, help=_HINT, on_change=_take, args=(desk, key), max_upload_size=STREET_FILE_MB.most)
    st.caption("Enough by themselves: people are then made up.")


def _take(desk: Desk, key: str) -> None:
    if file := st.session_state[key]:
        streets.take(Source.from_bytes(file.name, file.getvalue(), STREET_FILE_MB))
        privacy.release_upload(file)
        desk.street_turn += 1


def outcome(desk: Desk, dataset: Dataset) -> None:
    state = visit.current()
    if (upload := state.street_upload) is None:
        return
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**Streets**: {as_markdown(upload.source.name)}", width="content")
            sidebar.travel_choice()
            if upload.place:
                hint = "Drop it in the Streets box another time, and you need no internet."
                download("Save the streets", upload.source.name, upload.source.content, help=hint)
            st.button("Remove the street file", on_click=streets.remove, type="tertiary", icon=":material/close:")
        if dataset.streets:
            _distances(dataset)
        else:
            _refusal(desk, upload)
    if state.new_streets:
        with st.container(border=True):
            st.markdown("**The new street file has changed nothing.**")
            _refusal(desk, state.new_streets)
            st.button("Discard it", on_click=lambda: setattr(state, "new_streets", None))


def _refusal(desk: Desk, upload: StreetUpload) -> None:
    def start_afresh() -> None:
        desk.back_to_sample()
        streets.take(upload.source, upload.place)

    say.error(upload.fault)
    if visit.dataset().files:
        st.caption("If you load other calls or choose an area, the file is tried again.")
    if upload.is_elsewhere:
        label = "Drop my calls, and make up people on these streets"
        st.button(label, key=f"data.afresh.{id(upload.source)}", on_click=start_afresh)


def _distances(dataset: Dataset) -> None:
    try:
        settings = visit.settings()
        travel = travel_for(dataset, settings)
    except HyTaskerError as fault:
        say.error(fault)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if travel.distance is Distance.STREETS:
            say.plain(ways_against_grid(travel, settings.travel))
        else:
            st.markdown("Distances do not follow these streets. To change that, see *More* in Compare's sidebar.")
        download("Distances", "distances.csv", partial(distances_csv, travel), type="tertiary")
    for doubt in travel.doubts:
        say.warning(doubt)
