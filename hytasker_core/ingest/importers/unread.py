"""View files whose import failed, so that a user can say how they are to be read."""

from collections.abc import Sequence
from contextlib import suppress

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.ingest.audit.table_view import TableView
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.formats.reader import first_block
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.infer.list_kind import ListKind
from hytasker_core.ingest.views.building import unread_view


def unread_file_view(kind: str, sources: Sequence[Source], choices: FileChoices) -> TableView | None:
    """The first rows of the first file of "calls" or of "towers". None if it cannot be opened."""
    table = first_block(sources, TableRequest(choices, for_calls=kind == "calls"))
    if table is None:
        return None
    return unread_view(kind, table, choices)


def unread_list_view(kind: ListKind, source: Source, choices: FileChoices) -> TableView | None:
    """The first rows of a task list or a roster. None if it cannot be opened."""
    with suppress(HyTaskerError):  # The import itself says what is wrong.
        table, _ = kind.find_table(source, choices)
        return unread_view(kind.file, table, choices)
    return None
