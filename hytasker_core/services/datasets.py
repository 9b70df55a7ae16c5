"""Get a dataset, which is towers and the calls made at them, from a user's files or from a bundled sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.source import Source
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.checks.area_suggestion import reason_to_narrow, suggested_area
from hytasker_core.ingest.checks.thin_days import day_warnings
from hytasker_core.ingest.choices import Choices, FileChoices
from hytasker_core.ingest.clean_tables import calls_csv, distances_csv, sealed_calls_csv, sealed_towers_csv, towers_csv
from hytasker_core.ingest.errors import NoTowerTableError
from hytasker_core.ingest.files.archives import files_at, sources_at
from hytasker_core.ingest.files.frames import frame_source
from hytasker_core.ingest.infer.call_mapping import CALL_ROLES
from hytasker_core.ingest.infer.coordinate_guess import HEMISPHERES
from hytasker_core.ingest.infer.orientation import SCALES
from hytasker_core.ingest.infer.tower_mapping import TOWER_ROLES
from hytasker_core.ingest.load import load_with_report, read_dataset
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import Settings
from hytasker_core.scenario.calendar import choose_test_day, history_before
from hytasker_core.synthetic.samples import SAMPLE_FILES, Sample, load_sample

__all__ = [
    "CALL_ROLES",
    "HEMISPHERES",
    "SCALES",
    "TOWER_ROLES",
    "Choices",
    "DaySplit",
    "FileChoices",
    "ImportReport",
    "Imported",
    "NoTowerTableError",
    "Sample",
    "calls_csv",
    "distances_csv",
    "files_at",
    "frame_source",
    "import_paths",
    "import_sample",
    "import_sources",
    "load_sample",
    "reason_to_narrow",
    "sample_named",
    "sample_street_file",
    "sealed_calls_csv",
    "sealed_towers_csv",
    "sources_at",
    "split_days",
    "suggested_area",
    "towers_csv",
]


@dataclass(frozen=True)
class Imported:
    """A dataset, with the report of what was assumed, kept and dropped in reading it."""

    dataset: Dataset
    report: ImportReport


@dataclass(frozen=True)
class DaySplit:
    """A dataset's days as a comparison uses them: methods learn from the history, and then play the test day."""

    history: tuple[date, ...]
    test_day: date
    warnings: Sequence[str]
    """Why these days may be unfit for a fair comparison."""


def import_sources(
    calls: Sequence[Source],
    towers: Source | None,
    choices: Choices,
    area: Area = EVERYWHERE,
    folder_name: str = "",
    progress: Progress = silent,
) -> Imported:
    """Read call files and any tower table, and keep what lies in the area.

    `choices` correct what the importer would assume. The name of the files' folder may become that of the dataset.
    """
    return Imported(*read_dataset(calls, towers, choices, area, folder_name, progress))


def import_paths(
    calls: Sequence[str | Path], towers: str | Path | None, choices: Choices, area: Area, progress: Progress = silent
) -> Imported:
    """Do as `import_sources` does, for files and folders on disk."""
    return Imported(*load_with_report(calls, towers, choices, area, progress))


def import_sample(sample: Sample, choices: Choices, area: Area, progress: Progress = silent) -> Imported:
    """Read a sample's calls afresh, without its streets. If no report or area is needed, `load_sample` is quicker."""
    name, calls, towers, _ = SAMPLE_FILES[sample]
    imported = import_paths([calls], towers, choices, area, progress)
    return replace(imported, dataset=replace(imported.dataset, name=name, files=()))


def sample_street_file(sample: Sample) -> Path | None:
    """The path of a sample's street file, if it has one."""
    *_, streets = SAMPLE_FILES[sample]
    return streets


def sample_named(name: str) -> Sample | None:
    """The sample whose dataset has this name, if there is one."""
    for sample, (sample_name, *_) in SAMPLE_FILES.items():
        if sample_name == name:
            return sample
    return None


def split_days(dataset: Dataset, settings: Settings) -> DaySplit:
    """Choose the test day and its history as the settings ask, with warnings if they make a poor test."""
    test_day = choose_test_day(dataset, settings)
    history = history_before(test_day, dataset, settings)
    warnings = day_warnings(dataset, history, test_day, settings.day_start, settings.day_end)
    return DaySplit(history, test_day, warnings)
