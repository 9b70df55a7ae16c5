"""View files whose import failed, so that a user can say how they are to be read."""

from collections.abc import Sequence
from contextlib import suppress
from weakref import WeakKeyDictionary

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.ingest.audit.table_view import TableView
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.formats.reader import first_block
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.infer.list_kind import ListKind
from hytasker_core.ingest.views.building import unread_view

_latest_views: WeakKeyDictionary[Source, tuple[tuple[str, FileChoices], TableView | None]] = WeakKeyDictionary()
"""Each goes with its file."""


def unread_file_view(kind: str, sources: Sequence[Source], choices: FileChoices) -> TableView | None:
    """The first rows of the first file of "calls" or of "towers". None if it cannot be opened."""
    # A page asks on each of its runs, and opening a large archive or workbook takes seconds.
    request = (kind, choices)
    latest_request, view = _latest_views.get(sources[0], (None, None))
    if latest_request != request:
        view = None
        if table := first_block(sources, TableRequest(choices, for_calls=kind == "calls")):
            view = unread_view(kind, table, choices)
        _latest_views[sources[0]] = (request, view)
    return view


def unread_list_view(kind: ListKind, source: Source, choices: FileChoices) -> TableView | None:
    """The first rows of a task list or a roster. None if it cannot be opened."""
    with suppress(HyTaskerError):  # The import itself says what is wrong.
        table, _ = kind.find_table(source, choices)
        return unread_view(kind.file, table, choices)
    return None
