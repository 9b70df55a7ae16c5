"""The Data page's list of files: for each role its upload box, and beside that its files with their states."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from hytasker_core.base.limits import FILE_MB
from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS
from hytasker_core.base.source import Source
from hytasker_core.base.text import as_markdown, counted, shortened
from hytasker_core.services.call_obstacles import FileRole
from pages.parts import messages, privacy, streets
from pages.parts.data import file_messages
from pages.parts.widgets import download_button, run_script, self_emptying_uploader, source_of
from pages.state.file_changes import give_files, remove_files
from pages.state.file_list import FileState, ListedFile
from pages.state.session import Session


class _Box(NamedTuple):
    purpose: str
    """What stands beside the box while it has no file."""
    hint: str
    template: Path | None = None
    """A sample file to download."""


_BOXES = {
    FileRole.CALLS: _Box(
        purpose="Who was where, and when",
        hint="A row needs a user, a date with a time, and a tower's id or coordinates. Check-ins and trips serve too. "
        "You can choose several files at once, such as a GPX track from each volunteer.",
        template=SAMPLE_CALLS,
    ),
    FileRole.TOWERS: _Box(
        purpose="Where they are, if calls give only ids",
        hint="A row needs the id that the calls use, a latitude and a longitude. GeoJSON, KML, a zipped Shapefile or "
        "a transit feed serve too.",
        template=SAMPLE_TOWERS,
    ),
    FileRole.STREETS: _Box(
        purpose="An OpenStreetMap file. With no calls, people are made up.",
        hint="A .osm.pbf or .osm file, as from BBBike or Geofabrik. Maps and pay then follow its streets.",
    ),
}
_BADGES = {
    FileState.IN_USE: ("green", "check_circle"),
    FileState.UNUSED: ("orange", "block"),
    FileState.WAITING: ("blue", "hourglass_top"),
    FileState.QUESTION: ("orange", "help"),
    FileState.REFUSED: ("red", "error"),
}
"""The colour and the icon of each state."""
_MOST_LINES = 3
"""More files than this, of one role and in one state, fold into one line."""
_BOX_PIXELS = 215
_LONGEST_NAME = 60


def show(session: Session, files: Sequence[ListedFile]) -> None:
    """Draw a row for each role, with its messages under it.

    The boxes keep their place on the page whatever is loaded, since a box that moved would lose a file on its way up.
    """
    with st.container(gap="xsmall", key="file-list"):
        for role in FileRole:
            with st.container(gap="xsmall", key=f"role-{role}"):
                with st.container(horizontal=True, gap="small"):
                    with st.container(width=_BOX_PIXELS):
                        _show_box(session, role)
                    with st.container(gap="xxsmall", key=f"files-{role}"):
                        _show_files(session, role, files)
                file_messages.show(session, role, files)
        run_script("replacing", key="replacing-script")


def _show_box(session: Session, role: FileRole) -> None:
    label = f"**{role.capitalize()}**"
    key = f"data.{role}"
    hint = _BOXES[role].hint

    def take_uploads(uploads: Sequence[UploadedFile]) -> None:
        give_files(session, role, [source_of(upload) for upload in uploads])
        for upload in uploads:
            privacy.release_upload(upload)

    if role is FileRole.STREETS:
        streets.show_upload_box(label, key, hint, lambda source: give_files(session, role, [source]))
    elif role is FileRole.TOWERS:
        self_emptying_uploader(label, key, lambda file: take_uploads([file]), help=hint, max_upload_size=FILE_MB.most)
    else:
        self_emptying_uploader(
            label, key, take_uploads, help=hint, max_upload_size=FILE_MB.most, accept_multiple_files=True
        )


def _show_files(session: Session, role: FileRole, files: Sequence[ListedFile]) -> None:
    files_by_state: dict[FileState, list[ListedFile]] = {}
    for file in files:
        if file.role is role:
            files_by_state.setdefault(file.state, []).append(file)
    if not files_by_state:
        _show_purpose(session, role)
    for alike in files_by_state.values():
        if len(alike) > _MOST_LINES:
            _show_folded(session, alike)
            continue
        for file in alike:
            _show_line(session, file, (file.source,))


def _show_purpose(session: Session, role: FileRole) -> None:
    """Say what an empty box is for, or why it is not needed."""
    box = _BOXES[role]
    loaded = session.call_import.loaded
    with st.container(horizontal=True, vertical_alignment="center"):
        if role is FileRole.TOWERS and loaded and not session.call_import.pending:
            if loaded.tower_file:
                messages.caption(f"Not needed: they are in {shortened(loaded.tower_file, _LONGEST_NAME)}.")
            else:
                messages.caption("Not needed: the calls have their own positions.")
            return
        messages.caption(box.purpose)
        if box.template:
            download_button(f"Template for {role}", box.template.name, box.template.read_bytes, type="tertiary")


def _show_folded(session: Session, files: Sequence[ListedFile]) -> None:
    """Draw one line for many call files, with a popover in which each has its own."""
    first = files[0]
    loaded = session.call_import.loaded
    together = first
    if loaded and first.state is FileState.IN_USE:
        calls = counted(len(loaded.dataset.calls), "call")
        together = replace(first, detail=f": {calls} by {counted(len(loaded.dataset.user_ids), 'user')}")
    sources = tuple(file.source for file in files)

    def show_each() -> None:
        with st.popover("Each", type="tertiary"), st.container(width=430):
            names = [file.source.name for file in files]
            name = st.selectbox("File", names, key=f"data.each.{hash(sources)}")
            chosen = files[names.index(name)]
            _show_line(session, chosen, (chosen.source,))

    _show_line(session, together, sources, show_each)


def _show_line(
    session: Session, file: ListedFile, sources: tuple[Source, ...], show_more: Callable[[], None] | None = None
) -> None:
    """Draw a file's name, state and buttons. With several `sources`, the line stands for them all."""
    name = shortened(file.source.name, _LONGEST_NAME)
    if len(sources) > 1:
        name += f" and {len(sources) - 1:,} more"
    colour, icon = _BADGES[file.state]
    key = f"{file.role}-{hash(sources)}"
    with st.container(horizontal=True, vertical_alignment="center", gap="small", wrap=False):
        st.markdown(
            f"**{as_markdown(name)}**  \n"
            f":small[:{colour}[:material/{icon}: {file.state.value}]{as_markdown(file.detail)}]",
            width="stretch",
        )
        if show_more:
            show_more()
        # While call files are on offer, "replace" is an answer to that question alone.
        if not (file.role is FileRole.CALLS and session.call_import.offer):
            st.button("Replace", f"replace-{key}", on_click=partial(_ask_to_replace, session, sources), type="tertiary")
        st.button("Remove", f"remove-{key}", on_click=partial(remove_files, session, sources), type="tertiary")


def _ask_to_replace(session: Session, sources: tuple[Source, ...]) -> None:
    """Note which files the next upload replaces. `replacing.js` has opened their box's file dialog."""
    session.data.end_exchange()
    session.data.to_replace = sources
