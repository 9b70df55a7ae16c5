"""Files in, a dataset out."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hytasker_core.base.limits import STREET_FILE_MB
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.geo.places import Places
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.files.archives import sources_at
from hytasker_core.ingest.read.calls.importer import read_files
from hytasker_core.ingest.read.calls.narrowing import narrow
from hytasker_core.model.dataset import NO_CALLS, Dataset


def street_source(path: str | Path) -> Source:
    return Source.from_path(path, limit=STREET_FILE_MB)


def with_streets(dataset: Dataset, source: Source, progress: Progress = silent) -> Dataset:
    from hytasker_core.geo.osm.reader import read_streets  # Slow to import, and most data comes without.

    return replace(dataset, streets=read_streets(source, dataset.towers, progress))


def without_calls(source: Source | None, places: Places, progress: Progress = silent) -> Dataset:
    """The data of an organizer who has only their lists: at most, the streets around their places, or a town's."""
    if source is None:
        return NO_CALLS
    from hytasker_core.geo.osm.reader import read_streets
    from hytasker_core.synthetic.population import read_town  # Slow to import.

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
    return read_dataset(sources, tower_table, choices, area, paths[0].absolute().parent.name, progress)


def read_dataset(
    calls: Sequence[Source], towers: Source | None, choices: Choices, area: Area, folder: str, progress: Progress
) -> tuple[Dataset, ImportReport]:
    reading = read_files(calls, towers, choices, part_of(progress, 0, 0.85))
    progress(0.85, "Sorting the calls")
    return narrow(reading, area, folder)
