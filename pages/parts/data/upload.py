"""The upload boxes, and what follows an upload: progress, a question or a refusal."""

import streamlit as st

from hytasker_core.base.errors import QuestionError
from hytasker_core.base.limits import FILE_MB
from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS
from hytasker_core.base.source import Source
from hytasker_core.ingest.errors import NoTowerTableError
from pages.parts import corrections, privacy, questions, say, visit
from pages.parts.data import street_box
from pages.parts.data.desk import Desk
from pages.parts.uploads import Files
from pages.parts.widgets import download

_BOXES = {
    "calls": (
        "**Calls**: who, where and when",
        "A row needs a user, a date with a time, and a tower's id or coordinates. Check-ins and trips serve too. "
        "You can choose several files at once, such as a GPX track from each volunteer.",
        SAMPLE_CALLS,
    ),
    "towers": (
        "**Towers**, if calls give only ids",
        "Where each one is. A row needs the id that the calls use, a latitude and a longitude. GeoJSON, KML, a zipped "
        "Shapefile or a transit feed serve too.",
        SAMPLE_TOWERS,
    ),
}


def upload_boxes(desk: Desk) -> None:
    st.markdown(
        "Drop them in as you have them: tables, JSON, GPX tracks or map files, also zipped. "
        "HyTasker finds the columns, dates and time zone, and asks where it cannot know."
    )
    *columns, last = st.columns(3)
    for column, (kind, (label, hint, sample)) in zip(columns, _BOXES.items(), strict=True):
        column.file_uploader(
            label,
            accept_multiple_files=kind == "calls",
            key=f"data.{kind}.{desk.turn}",
            help=hint,
            on_change=_take_uploads,
            args=(desk,),
            max_upload_size=FILE_MB.most,
        )
        with column:
            download(f"Template for {kind}", sample.name, sample.read_bytes, type="tertiary")
    with last:
        street_box.upload_box(desk)
    st.caption(f":material/lock: {privacy.NOTE}")


def _take_uploads(desk: Desk) -> None:
    calls, towers = (st.session_state.get(f"data.{kind}.{desk.turn}") for kind in _BOXES)
    sources = tuple(Source.from_bytes(file.name, file.getvalue()) for file in calls or ())
    desk.want(Files(sources, towers and Source.from_bytes(towers.name, towers.getvalue())) if sources else None)


def read_uploads(desk: Desk) -> None:
    files = desk.wanted_files
    if files is None:
        if st.session_state.get(f"data.towers.{desk.turn}"):
            say.note("Now add the calls.")
        return
    if desk.files_fault is None:
        with say.progress_bar() as progress:
            desk.read(files, progress)
    if desk.files_fault is None:
        privacy.release_uploads()
        st.rerun()
    with st.container(border=True):
        _explain(desk, files)
        corrections.show(
            files,
            f"wanted.{desk.turn}",
            desk.want,
            expanded=not isinstance(desk.files_fault, NoTowerTableError | QuestionError),
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Cancel this import", on_click=_cancel, args=(desk,))
            say.caption(f"Nothing has changed yet: {visit.dataset().title} is still in use.")


def _explain(desk: Desk, files: Files) -> None:
    fault = desk.files_fault
    if isinstance(fault, NoTowerTableError):
        say.note(f"Now add the towers: {fault.file} names them, but has no latitude and longitude.")
    elif isinstance(fault, QuestionError):
        questions.ask(fault.issue, files, "wanted", desk.want)
    else:
        say.error(str(fault))


def _cancel(desk: Desk) -> None:
    desk.give_up()
    privacy.release_uploads()
