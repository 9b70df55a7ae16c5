"""The list of a visitor's files, each with its role and state. The Data page and the sidebar both go by it."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from hytasker_core.base.source import Source
from hytasker_core.base.text import counted
from hytasker_core.services.call_imports import LoadedCalls
from hytasker_core.services.call_obstacles import Cause, FileRole
from pages.state.call_import import CallImport
from pages.state.data import DataState
from pages.state.session import Session


class FileState(Enum):
    """How a file stands. Each value is how the page words it."""

    IN_USE = "In use"
    UNUSED = "Not used"
    """It was read with the others, but gave nothing."""
    WAITING = "Waiting"
    QUESTION = "Needs an answer"
    REFUSED = "Refused"


@dataclass(frozen=True)
class ListedFile:
    """One file in the list."""

    role: FileRole
    source: Source
    state: FileState
    detail: str = ""
    """The words that follow the state, such as " for the towers"."""


class Misplacement(NamedTuple):
    """The roles of a file that seems to have come in the wrong box."""

    given_as: FileRole
    likely_role: FileRole


_WAITS_OF_BLAMED_CALLS = {
    Cause.NO_TOWERS: " for the towers",
    Cause.MISMATCH: " for towers that fit",
    Cause.ONE_DAY: " for calls of another day",
}
_WAITS_OF_BLAMED_TOWERS = {Cause.MISMATCH: " for calls that fit"}


def listed_files(session: Session) -> list[ListedFile]:
    """All the files, with those of each role that are in use first. Any new ones must have been tried."""
    call_import = session.call_import
    files: list[ListedFile] = []
    if call_import.loaded:
        files += _loaded_files(call_import.loaded)
    files += _pending_files(call_import)
    if call_import.offer:
        earlier = {file.source for file in files}
        offered = [source for source in call_import.offer.calls if source not in earlier]
        files += [ListedFile(FileRole.CALLS, source, FileState.QUESTION) for source in offered]
    return [*files, *_street_files(session.data)]


def misplaced_files(session: Session) -> dict[Source, Misplacement]:
    """The files that are not in use, and seem to be for another role than the one they were given."""
    call_import = session.call_import
    likely_roles = {upload.source: upload.likely_role for upload in session.data.street_files.uploads}
    for holder in (call_import.pending, call_import.offer):
        if holder:
            likely_roles |= holder.likely_roles
    misplaced = {}
    for file in listed_files(session):
        likely_role = likely_roles.get(file.source)
        if likely_role and likely_role is not file.role and file.state is not FileState.IN_USE:
            misplaced[file.source] = Misplacement(file.role, likely_role)
    return misplaced


def _loaded_files(loaded: LoadedCalls) -> Iterator[ListedFile]:
    dataset = loaded.dataset
    for source in loaded.files.calls:
        call_count = loaded.calls_by_file.get(source.name)
        if call_count and len(loaded.calls_by_file) == 1:
            detail = f": {counted(call_count, 'call')} by {counted(len(dataset.user_ids), 'user')}"
            yield ListedFile(FileRole.CALLS, source, FileState.IN_USE, detail)
        elif call_count:
            yield ListedFile(FileRole.CALLS, source, FileState.IN_USE, f": {counted(call_count, 'call')}")
        elif call_count == 0:
            yield ListedFile(FileRole.CALLS, source, FileState.UNUSED, ": none of its rows is kept")
        elif source.name == loaded.tower_file and not loaded.files.towers:
            yield ListedFile(FileRole.CALLS, source, FileState.IN_USE, " as the towers")
        elif loaded.is_companion(source):
            yield ListedFile(FileRole.CALLS, source, FileState.IN_USE, " with its Shapefile")
        else:
            yield ListedFile(FileRole.CALLS, source, FileState.UNUSED, ": it holds no calls")
    if loaded.files.towers:
        detail = f": {counted(len(dataset.towers), 'tower')}"
        yield ListedFile(FileRole.TOWERS, loaded.files.towers, FileState.IN_USE, detail)


def _pending_files(call_import: CallImport) -> Iterator[ListedFile]:
    obstacle = call_import.obstacle
    if obstacle is None:
        return
    towers = call_import.wanted.towers
    blamed = set(call_import.blamed_files)
    for source in call_import.new_files:
        role = FileRole.CALLS
        wait = _WAITS_OF_BLAMED_CALLS.get(obstacle.cause, "")
        if source is towers:
            role = FileRole.TOWERS
            wait = _WAITS_OF_BLAMED_TOWERS.get(obstacle.cause, " for the calls")
        if source not in blamed:
            yield ListedFile(role, source, FileState.WAITING, _wait_for_others(role, is_for_towers=towers in blamed))
        elif obstacle.cause is Cause.REFUSAL:
            yield ListedFile(role, source, FileState.REFUSED)
        elif obstacle.cause is Cause.QUESTION:
            yield ListedFile(role, source, FileState.QUESTION)
        else:
            yield ListedFile(role, source, FileState.WAITING, wait)


def _wait_for_others(role: FileRole, *, is_for_towers: bool) -> str:
    if is_for_towers:
        return " for the towers"
    if role is FileRole.TOWERS:
        return " for the calls"
    return " for the other calls"


def _street_files(data: DataState) -> Iterator[ListedFile]:
    detail = f": the streets around {counted(len(data.dataset.towers), 'tower')}"
    if data.people:
        detail = f": {counted(len(data.dataset.user_ids), 'person', 'people')} made up on them"
    for upload in data.street_files.uploads:
        if upload.error:
            yield ListedFile(FileRole.STREETS, upload.source, FileState.REFUSED)
        else:
            yield ListedFile(FileRole.STREETS, upload.source, FileState.IN_USE, detail)
