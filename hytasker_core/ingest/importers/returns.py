"""Read what workers send back: filled-in sheets and GPS tracks, alone or in folders and archives.

A worker may send back their whole hand-out: the folder that they were given, with a message, the planned route and a
sheet to fill in.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import Allowance
from hytasker_core.base.source import Source
from hytasker_core.ingest.choices import NO_FILE_CHOICES
from hytasker_core.ingest.files.archives import DataFile, unpack
from hytasker_core.ingest.files.signatures import Format
from hytasker_core.ingest.formats.reader import read_tables
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.read.lists.result_sheets import FilledSheet, is_result_sheet, read_result_sheet
from hytasker_core.ingest.read.lists.tracks import NoRecordingError, Track, read_track

_HYTASKER_FILE_START = re.compile(rb'\s*{\s*"format": ?\d')
"""How the JSON starts in which HyTasker saves a campaign or a run."""
_BYTES_TO_JUDGE = 100


@dataclass(frozen=True)
class Skipped:
    """A file or sheet that came along with results, and holds none."""

    name: str
    why: str


Returned: TypeAlias = FilledSheet | Track | Skipped
"""One thing that a worker sent back."""


def read_returns(sources: Sequence[Source]) -> list[Returned]:
    """Read every sheet and track in some files. Raises `HyTaskerError` if there is none."""
    returns = []
    for data_file in unpack(sources, Allowance()):
        returns += _read_file(data_file)
    if all(isinstance(returned, Skipped) for returned in returns):
        raise HyTaskerError("There are no results in these files. Give filled-in sheets, or GPX tracks.")
    return returns


def _read_file(data_file: DataFile) -> list[Returned]:
    source = data_file.source
    if source.packed and source.name.endswith("-message.txt"):  # The hand-out's message.
        return []
    if _HYTASKER_FILE_START.match(source.start(_BYTES_TO_JUDGE)):
        raise HyTaskerError(
            f"{source.name} is a file that HyTasker wrote, and no result. Open a campaign file as the campaign, and "
            "give filled-in sheets or GPX tracks as its results."
        )
    if data_file.format is not Format.GPX:
        return _read_sheets(source)
    try:
        return [read_track(data_file)]
    except NoRecordingError:
        if source.packed and source.name.endswith("-route.gpx"):
            return [Skipped(source.name, "it is the hand-out's planned route")]
        raise


def _read_sheets(source: Source) -> list[Returned]:
    tables = read_tables([source], TableRequest(NO_FILE_CHOICES, for_calls=True))
    if not any(map(is_result_sheet, tables)):
        raise HyTaskerError(
            f"{tables[0].name} is no sheet of results. {tables[0].layout} It needs the columns task and done, "
            "as in a hand-out's results.csv. A track must be a GPX file."
        )
    returns: list[Returned] = []
    for table in tables:
        if is_result_sheet(table):
            returns.append(read_result_sheet(table))
        else:
            returns.append(Skipped(table.name, "it lacks the columns task and done"))
    return returns
