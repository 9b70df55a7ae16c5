"""Read what workers send back: filled-in sheets and GPS tracks, alone or in folders and archives."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import Allowance
from hytasker_core.base.source import Source
from hytasker_core.ingest.choices import NO_CHOICES
from hytasker_core.ingest.files.archives import Member, unpack
from hytasker_core.ingest.files.signatures import Format
from hytasker_core.ingest.formats.reader import read_tables
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.read.lists.result_sheets import FilledSheet, filled_sheet, is_a_result_sheet
from hytasker_core.ingest.read.lists.tracks import NoRecordingError, Track, read_track

_OUR_OWN_FILE = re.compile(rb'\s*{\s*"format": ?\d')
"""The start of a campaign file or a run file."""


@dataclass(frozen=True)
class Skipped:
    """Something that came along with results, and holds none."""

    name: str
    why: str


Returned: TypeAlias = FilledSheet | Track | Skipped


def read_returns(sources: Sequence[Source]) -> list[Returned]:
    found = [one for member in unpack(sources, Allowance()) for one in _read(member)]
    if all(isinstance(one, Skipped) for one in found):
        raise HyTaskerError("There are no results in these files. Give filled-in sheets, or GPX tracks.")
    return found


def _read(member: Member) -> list[Returned]:
    source = member.source
    # A worker may send their hand-out's whole folder back.
    if source.packed and source.name.endswith("-message.txt"):
        return []
    if _OUR_OWN_FILE.match(source.start(100)):
        raise HyTaskerError(
            f"{source.name} is a file that HyTasker wrote, and no result. Open a campaign file as the campaign, and "
            "give filled-in sheets or GPX tracks as its results."
        )
    if member.format is not Format.GPX:
        return _sheets(source)
    try:
        return [read_track(member)]
    except NoRecordingError:
        if source.packed and source.name.endswith("-route.gpx"):
            return [Skipped(source.name, "it is the hand-out's planned route")]
        raise


def _sheets(source: Source) -> list[Returned]:
    tables = read_tables([source], TableRequest(NO_CHOICES, for_calls=True))
    if not any(map(is_a_result_sheet, tables)):
        raise HyTaskerError(
            f"{tables[0].name} is no sheet of results. {tables[0].layout} It needs the columns task and done, "
            "as in a hand-out's results.csv. A track must be a GPX file."
        )
    return [
        filled_sheet(table) if is_a_result_sheet(table) else Skipped(table.name, "it lacks the columns task and done")
        for table in tables
    ]
