"""What the Data page says under the files of one role: refusals, questions and warnings, with what mends them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from hytasker_core.base.issues import Notice, Remedy, is_question
from hytasker_core.base.source import Source
from hytasker_core.base.text import as_markdown, counted, listed, shortened
from hytasker_core.services.call_imports import CallFiles, LoadedCalls
from hytasker_core.services.call_obstacles import Cause, FileRole, Obstacle, names_file
from pages.parts import messages, questions
from pages.parts.data import street_box
from pages.state.data_changes import erase_uploads
from pages.state.file_changes import answer_offer, correct, move_file
from pages.state.file_list import FileState, ListedFile, misplaced_files
from pages.state.session import Session
from pages.state.street_loading import queue_street_file
from pages.state.streets import StreetUpload


def show(session: Session, role: FileRole, files: Sequence[ListedFile]) -> None:
    """Draw all that there is to say about the files of a role. `files` are those of all roles."""
    data = session.data
    call_import = session.call_import
    sources = {file.source for file in files if file.role is role}
    if not sources.isdisjoint(data.to_replace):
        _show_replacing(session, role)
    if data.remark and data.remark.role is role:
        messages.note(data.remark.text)
    if role is FileRole.CALLS and call_import.offer:
        _ask_add_or_replace(session)
    if role is FileRole.STREETS:
        for upload in data.street_files.uploads:
            _show_street_refusal(session, upload)
        street_box.show_doubts(session)
    elif call_import.obstacle and role is _role_at_fault(session, call_import.obstacle):
        _show_obstacle(session, call_import.obstacle)
    _show_moves(session, role)
    if call_import.loaded and not call_import.pending and role is not FileRole.STREETS:
        is_crowded = any(file.state in (FileState.REFUSED, FileState.QUESTION) for file in files)
        _show_notices(session, call_import.loaded, role, is_folded=is_crowded)


def _names(sources: Sequence[Source]) -> str:
    return listed([shortened(source.name) for source in sources], 2)


def _show_replacing(session: Session, role: FileRole) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        messages.note(f"The next upload under {role.capitalize()} replaces {_names(session.data.to_replace)}.")
        st.button("Cancel", "data.replacing.cancel", on_click=session.data.end_exchange)


def _ask_add_or_replace(session: Session) -> None:
    question = f"Add the new calls to the earlier ones, or replace {_names(session.call_import.wanted.calls)}?"
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange[:material/help:] **{as_markdown(question)}**", width="stretch")
        st.button("Add", "data.offer.add", on_click=partial(answer_offer, session, adds=True))
        st.button("Replace", "data.offer.replace", on_click=partial(answer_offer, session, adds=False))


def _role_at_fault(session: Session, obstacle: Obstacle) -> FileRole:
    call_import = session.call_import
    if call_import.wanted.towers in (call_import.blamed_files or obstacle.files):
        return FileRole.TOWERS
    return FileRole.CALLS


def _show_obstacle(session: Session, obstacle: Obstacle) -> None:
    call_import = session.call_import
    if obstacle.cause is Cause.QUESTION:
        with st.container(border=True):
            questions.ask(obstacle.issue, "wanted", partial(_answer, session, call_import.wanted))
    elif not call_import.new_files:
        messages.error(f"{obstacle.issue} The data in use has not changed.")
    elif obstacle.cause is Cause.REFUSAL:
        messages.error(obstacle.issue)
    elif obstacle.cause is Cause.NO_TOWERS:
        names = _names(obstacle.files or call_import.blamed_files)
        messages.note(f"Now add the towers: there is no latitude and longitude in {names}.")
    elif obstacle.cause is Cause.NO_CALLS:
        messages.note(obstacle.issue)
    else:
        messages.warning(obstacle.issue)
    if not call_import.new_files:
        st.button("Take back that correction", on_click=correct, args=(session, call_import.accepted))


def _answer(session: Session, files: CallFiles, answer: Remedy) -> None:
    correct(session, replace(files, choices=files.choices.with_options(answer.options)))


def _show_moves(session: Session, role: FileRole) -> None:
    """Offer to move each file that seems to have come in the wrong box."""
    misplaced = misplaced_files(session)
    for source, (given_as, likely_role) in misplaced.items():
        if given_as is not role:
            continue
        label = f"Use it as the {likely_role}"
        if (likely_role, given_as) in misplaced.values():
            label = "Swap the two files"
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(as_markdown(f"{shortened(source.name)} looks like a file of {likely_role}."), width="content")
            st.button(label, f"data.move.{hash(source)}", on_click=move_file, args=(session, source), type="primary")


def _show_street_refusal(session: Session, upload: StreetUpload) -> None:
    def start_afresh() -> None:
        erase_uploads(session)
        queue_street_file(session, upload.source, upload.place, upload.town)

    if upload.error:
        messages.error(upload.error)
    if upload.is_of_another_town:
        label = "Drop my calls, and make up people on these streets"
        st.button(label, f"data.afresh.{hash(upload.source)}", on_click=start_afresh)


def _show_notices(session: Session, loaded: LoadedCalls, role: FileRole, *, is_folded: bool) -> None:
    """Draw the doubts about the files in use, questions first. They fold away to keep another file's fault in view."""
    notices = [notice for notice in loaded.report.notices if _role_named(notice, loaded.files) is role]
    if not notices:
        return
    notices.sort(key=is_question, reverse=True)
    holder = st.container(gap="xsmall")
    if is_folded:
        holder = holder.expander(f"{counted(len(notices), 'doubt')} about the {role}", icon=":material/warning:")
    with holder:
        questions.show_notices(notices, f"loaded.{role}", partial(_answer, session, loaded.files))


def _role_named(notice: Notice, files: CallFiles) -> FileRole:
    text = str(notice)
    if files.towers and names_file(text, files.towers) and not any(names_file(text, call) for call in files.calls):
        return FileRole.TOWERS
    return FileRole.CALLS
