"""The Data page's upload boxes, and what follows an upload of calls: progress, a question or a refusal."""

from pathlib import Path
from typing import NamedTuple

import streamlit as st

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.limits import FILE_MB
from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS
from hytasker_core.services.call_imports import CallFiles
from hytasker_core.services.datasets import NoTowerTableError
from pages.parts import messages, privacy, questions
from pages.parts.data import street_box
from pages.parts.reading import view
from pages.parts.widgets import download_button, source_of
from pages.state.call_import import CallImport
from pages.state.data_changes import load_pending_files
from pages.state.session import Session


class _Box(NamedTuple):
    label: str
    hint: str
    template: Path
    """A sample file to download."""


_BOXES = {
    "calls": _Box(
        label="**Calls**: who, where and when",
        hint="A row needs a user, a date with a time, and a tower's id or coordinates. Check-ins and trips serve too. "
        "You can choose several files at once, such as a GPX track from each volunteer.",
        template=SAMPLE_CALLS,
    ),
    "towers": _Box(
        label="**Towers**, if calls give only ids",
        hint="Where each one is. A row needs the id that the calls use, a latitude and a longitude. GeoJSON, KML, a "
        "zipped Shapefile or a transit feed serve too.",
        template=SAMPLE_TOWERS,
    ),
}


def show_boxes(session: Session) -> None:
    """Draw the boxes for calls, towers and streets, side by side."""
    st.markdown(
        "Drop them in as you have them: tables, JSON, GPX tracks or map files, also zipped. "
        "HyTasker finds the columns, dates and time zone, and asks where it cannot know."
    )
    calls_column, towers_column, streets_column = st.columns(3)
    with calls_column:
        _show_box(session.call_import, "calls")
    with towers_column:
        _show_box(session.call_import, "towers")
    with streets_column:
        street_box.show_upload_box(session)
    st.caption(f":material/lock: {privacy.NOTE}")


def read_pending_files(session: Session) -> None:
    """Read any pending call files, and rerun the page with them. If they cannot be read, say why."""
    call_import = session.call_import
    pending = call_import.pending
    if pending is None:
        if st.session_state.get(_box_key(call_import, "towers")):
            messages.note("Now add the calls.")
        return
    if pending.error is None:
        with messages.progress_bar() as progress:
            load_pending_files(session, pending, progress)
    if pending.error is None:
        privacy.release_uploads()
        st.rerun()
    with st.container(border=True):
        _show_failure(call_import, pending.files, pending.error)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Cancel this import", on_click=_cancel, args=(call_import,))
            messages.caption(f"Nothing has changed yet: {session.data.dataset.title} is still in use.")


def _box_key(call_import: CallImport, kind: str) -> str:
    return f"data.{kind}.{call_import.key_suffix}"


def _show_box(call_import: CallImport, kind: str) -> None:
    box = _BOXES[kind]
    st.file_uploader(
        box.label,
        accept_multiple_files=kind == "calls",
        key=_box_key(call_import, kind),
        help=box.hint,
        on_change=_queue_uploads,
        args=(call_import,),
        max_upload_size=FILE_MB.most,
    )
    download_button(f"Template for {kind}", box.template.name, box.template.read_bytes, type="tertiary")


def _queue_uploads(call_import: CallImport) -> None:
    call_uploads = st.session_state.get(_box_key(call_import, "calls"))
    if not call_uploads:
        call_import.pending = None
        return
    calls = tuple(source_of(file) for file in call_uploads)
    towers = None
    if tower_upload := st.session_state.get(_box_key(call_import, "towers")):
        towers = source_of(tower_upload)
    call_import.queue(CallFiles(calls, towers))


def _show_failure(call_import: CallImport, files: CallFiles, error: HyTaskerError) -> None:
    """Say what the files lack, and offer the form of corrections. It opens if there is no simpler next step."""
    if isinstance(error, NoTowerTableError):
        messages.note(f"Now add the towers: {error.file} names them, but has no latitude and longitude.")
    elif isinstance(error, QuestionError):
        questions.ask(error.issue, files, "wanted", call_import.queue)
    else:
        messages.error(error.issue)
    view.show_calls(files, None, "wanted", call_import.queue)


def _cancel(call_import: CallImport) -> None:
    call_import.cancel()
    privacy.release_uploads()
