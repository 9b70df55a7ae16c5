"""Files in, a dataset out."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.city.dataset import Dataset
from hytasker_core.loading.choices import Choices
from hytasker_core.loading.files.archives import sources_at
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.movement.area import EVERYWHERE, Area
from hytasker_core.loading.movement.importer import read_files
from hytasker_core.loading.movement.narrowing import narrow
from hytasker_core.loading.rows.report import ImportReport


def load(
    calls: str | Path | Sequence[str | Path],
    towers: str | Path | None = None,
    *,
    timezone: str | None = None,
    day_first: bool | None = None,
    lat_first: bool | None = None,
    area: Area = EVERYWHERE,
    progress: Progress = silent,
) -> Dataset:
    """Read call files or a folder of them, and a tower table unless the calls carry their own coordinates.

    What the files leave open raises a `HyTaskerError` that says which option settles it.
    Doubts are issued as warnings. `load_with_report` also tells what was assumed and dropped.
    """
    choices = Choices(timezone=timezone, day_first=day_first, lat_first=lat_first)
    dataset, report = load_with_report(calls, towers, choices, area, progress)
    for doubt in report.warnings:
        warnings.warn(doubt, stacklevel=2)
    return dataset


def load_with_report(
    calls: str | Path | Sequence[str | Path],
    towers: str | Path | None,
    choices: Choices,
    area: Area = EVERYWHERE,
    progress: Progress = silent,
) -> tuple[Dataset, ImportReport]:
    paths = [Path(calls)] if isinstance(calls, str | Path) else [Path(path) for path in calls]
    sources = [source for path in paths for source in sources_at(path)]
    tower_table = None if towers is None else Source.from_path(towers)
    reading = read_files(sources, tower_table, choices, part_of(progress, 0, 0.85))
    progress(0.85, "Sorting the calls")
    return narrow(reading, area, paths[0].absolute().parent.name)
