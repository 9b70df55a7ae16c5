"""Import call files step by step: read them once, and then try one area after another.

A call is a record of who was at which cell tower and when. `Choices` are a user's corrections to what the importer
would assume.
"""

from dataclasses import dataclass, field, replace

from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.ingest.audit.report import ImportReport, assumptions, tally
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.checks.area_suggestion import suggested_area
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.importers.calls import Reading, read_files
from hytasker_core.ingest.importers.narrowing import narrow
from hytasker_core.model.dataset import Dataset

__all__ = [
    "CallFiles",
    "LoadedCalls",
    "RowAudit",
    "assumptions",
    "load_calls",
    "narrowed_to",
    "tally",
]

_READING_SHARE = 0.8
"""The share of an import's time that goes into reading the files."""


@dataclass(frozen=True)
class CallFiles:
    """Call files and any tower table, with how they are to be read."""

    calls: tuple[Source, ...]
    towers: Source | None
    choices: Choices = field(default_factory=Choices)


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
