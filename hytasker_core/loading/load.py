"""Files in, a dataset out."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.city.dataset import NO_CALLS, Dataset
from hytasker_core.city.places import Places
from hytasker_core.loading.choices import Choices
from hytasker_core.loading.files.archives import sources_at
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.limits import STREET_FILE_MB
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
    streets: str | Path | None = None,
) -> Dataset:
    """Read call files or a folder of them, and a tower table unless the calls carry their own coordinates.

    `streets` is an OpenStreetMap file of the town, for the maps and the distances.
    What the files leave open raises a `HyTaskerError` that says which option settles it.
    Doubts are issued as warnings. `load_with_report` also tells what was assumed and dropped.
    """
    choices = Choices(timezone=timezone, day_first=day_first, lat_first=lat_first)
    street_file = None if streets is None else street_source(streets)
    dataset, report = load_with_report(calls, towers, choices, area, part_of(progress, 0, 0.5 if street_file else 1))
    for doubt in report.warnings:
        warnings.warn(doubt, stacklevel=2)
    return with_streets(dataset, street_file, part_of(progress, 0.5, 1)) if street_file else dataset


def street_source(path: str | Path) -> Source:
    return Source.from_path(path, limit=STREET_FILE_MB)


def with_streets(dataset: Dataset, source: Source, progress: Progress = silent) -> Dataset:
    from hytasker_core.loading.streets.reader import read_streets  # Slow to import, and most data comes without.

    return replace(dataset, streets=read_streets(source, dataset.towers, progress))


def without_calls(source: Source | None, places: Places, progress: Progress = silent) -> Dataset:
    """The data of an organizer who has only their lists: at most, the streets around their places, or a town's."""
    if source is None:
        return NO_CALLS
    from hytasker_core.loading.population import read_town  # Slow to import.
    from hytasker_core.loading.streets.reader import read_streets

    streets = (
        read_streets(source, places, progress) if places else read_town(source, progress=progress).populated().streets
    )
    return replace(NO_CALLS, streets=streets)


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
