"""Show the first rows of the files of calls and towers, where their reading can be corrected."""

from dataclasses import replace

from hytasker_core.base.source import Source
from hytasker_core.services.call_imports import CallFiles
from hytasker_core.services.call_obstacles import Cause
from pages.parts.reading import view
from pages.state.call_import import CallImport
from pages.state.file_changes import correct
from pages.state.session import Session

_NO_CALLS = (Source.from_bytes("", b""),)
"""The view needs a call file. An empty one leaves it only the towers to show."""


def show(session: Session) -> None:
    """Draw the view of the files that cannot be used yet, or else of those in use."""
    call_import = session.call_import
    wanted = call_import.wanted

    def read_again(shown: CallFiles) -> None:
        correct(session, replace(wanted, choices=shown.choices))

    if call_import.pending:
        view.show_calls(_files_to_correct(call_import), None, "data", read_again)
    elif call_import.loaded:
        view.show_calls(wanted, call_import.loaded.report, "data", read_again)


def _files_to_correct(call_import: CallImport) -> CallFiles:
    """The wanted files, less any calls that would hide the file at fault. The view opens on the first call file."""
    wanted = call_import.wanted
    blamed = call_import.blamed_files
    if not blamed:
        return wanted
    if wanted.towers not in blamed:
        return replace(wanted, calls=blamed)
    if call_import.obstacle and call_import.obstacle.cause is Cause.MISMATCH:
        return wanted
    return replace(wanted, calls=_NO_CALLS)
