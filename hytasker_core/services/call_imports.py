"""Import call files step by step: preview them, read them once, and then try one area after another.

A call is a record of who was at which cell tower and when. `Choices` are a user's corrections to what the importer
would assume. This module also re-exports the values that a form offers for those choices, and the functions that
describe an import.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.ingest.audit.report import ImportReport, assumptions, tally
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.checks.area_suggestion import suggested_area
from hytasker_core.ingest.choices import COLUMN_JOINER, FILE_NAME, FOLDER_NAME, Choices
from hytasker_core.ingest.files.code_pages import CODE_PAGES
from hytasker_core.ingest.formats.delimited import SEPARATORS
from hytasker_core.ingest.formats.header import HEADER_SAMPLE_ROWS
from hytasker_core.ingest.formats.reader import first_rows
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.importers.calls import Reading, read_files
from hytasker_core.ingest.importers.narrowing import narrow
from hytasker_core.ingest.values.zones import zone_names
from hytasker_core.ingest.vocabulary.roles import Role
from hytasker_core.model.dataset import Dataset

__all__ = [
    "CODE_PAGES",
    "COLUMN_JOINER",
    "FILE_NAME",
    "FOLDER_NAME",
    "HEADER_SAMPLE_ROWS",
    "SEPARATORS",
    "CallFiles",
    "LoadedCalls",
    "Role",
    "RowAudit",
    "assumptions",
    "load_calls",
    "narrowed_to",
    "tally",
    "zone_names",
]

_READING_SHARE = 0.8
"""The share of an import's time that goes into reading the files."""


@dataclass(frozen=True)
class CallFiles:
    """Call files and any tower table, with how they are to be read."""

    calls: tuple[Source, ...]
    towers: Source | None
    choices: Choices = field(default_factory=Choices)

    @cached_property
    def previews(self) -> dict[str, pd.DataFrame]:
        """The first rows of the first call file under "calls", and of any tower table under "towers"."""
        previews = {"calls": first_rows(self.calls, TableRequest(self.choices.calls, for_calls=True))}
        if self.towers:
            previews["towers"] = first_rows([self.towers], TableRequest(self.choices.towers))
        return previews


@dataclass(frozen=True, kw_only=True)
class LoadedCalls:
    """Call files that have been read, and the part of them that lies in the chosen area."""

    files: CallFiles
    reading: Reading
    """The rows as they were read, from which another area can be cut without reading again."""
    whole: Dataset
    """Everything in the files, before an area is chosen."""
    suggested_area: Area
    area: Area
    dataset: Dataset
    """What lies in `area`."""
    report: ImportReport
    """What was assumed, and which rows were kept and dropped for `area`."""


def load_calls(files: CallFiles, progress: Progress = silent) -> LoadedCalls:
    """Read the files, keep everything in them, and work out an area to suggest."""
    reading = read_files(files.calls, files.towers, files.choices, part_of(progress, 0, _READING_SHARE))
    progress(_READING_SHARE, "Sorting the calls")
    whole, report = narrow(reading, EVERYWHERE)
    return LoadedCalls(
        files=files,
        reading=reading,
        whole=whole,
        suggested_area=suggested_area(whole),
        area=EVERYWHERE,
        dataset=whole,
        report=report,
    )


def narrowed_to(loaded: LoadedCalls, area: Area) -> LoadedCalls:
    """The same files with another area chosen."""
    dataset, report = narrow(loaded.reading, area)
    return replace(loaded, area=area, dataset=dataset, report=report)
