"""Import call files step by step: read them once, and then try one area after another.

A call is a record of who was at which cell tower and when. `Choices` are a user's corrections to what the importer
would assume.
"""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.geo.globe import km_apart
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.checks.area_suggestion import suggested_area
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.files.bundles import group_related_files
from hytasker_core.ingest.importers.calls import Reading, read_files
from hytasker_core.ingest.importers.narrowing import narrow
from hytasker_core.model.dataset import Dataset

__all__ = ["NO_FILES", "CallFiles", "LoadedCalls", "Provenance", "is_same_file", "load_calls", "narrowed_to"]

_READING_SHARE = 0.8
"""The share of an import's time that goes into reading the files."""
_SAME_TOWN_KM = 50


@dataclass(frozen=True)
class CallFiles:
    """Call files and any tower table, with how they are to be read."""

    calls: tuple[Source, ...]
    towers: Source | None
    choices: Choices = field(default_factory=Choices)

    @property
    def sources(self) -> tuple[Source, ...]:
        """All the files, with the towers last."""
        if self.towers:
            return (*self.calls, self.towers)
        return self.calls

    def with_calls(self, calls: tuple[Source, ...]) -> "CallFiles":
        """These towers with other calls. What was said of the calls holds for as long as one of their files stays."""
        if not set(calls).isdisjoint(self.calls):
            return replace(self, calls=calls)
        if self.towers:
            return CallFiles(calls, None).with_towers_of(self)
        return CallFiles(calls, None)

    def with_towers(self, towers: Source | None) -> "CallFiles":
        """These calls with another tower table, or none. What was said of the earlier places is forgotten."""
        return self.with_towers_of(CallFiles((), towers))

    def with_towers_of(self, other: "CallFiles") -> "CallFiles":
        """These calls with the other's tower table, and with what was said there of the places."""
        choices = replace(
            self.choices,
            towers=other.choices.towers,
            lat_first=other.choices.lat_first,
            hemisphere=other.choices.hemisphere,
        )
        return CallFiles(self.calls, other.towers, choices)

    def without(self, removed: Collection[Source]) -> "CallFiles":
        """The other files, with what was said of them."""
        files = self.with_calls(tuple(source for source in self.calls if source not in removed))
        if self.towers in removed:
            return files.with_towers(None)
        return files


NO_FILES = CallFiles((), None)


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

    @cached_property
    def calls_by_file(self) -> dict[str, int]:
        """For the name of each file that has rows of calls, how many are kept. An archive counts as one file."""
        rows = self.report.parts[-1]
        kept_counts = np.bincount(rows.file_of(np.flatnonzero(rows.kept)), minlength=len(rows.files))
        counts: Counter[str] = Counter()
        for name, count in zip(rows.files, kept_counts.tolist(), strict=True):
            counts[_outermost(name)] += count
        return dict(counts)

    @property
    def tower_file(self) -> str:
        """The name of the file that holds the tower table. Empty if the calls hold their own positions."""
        if self.reading.tower_rows is None:
            return ""
        return _outermost(self.reading.tower_rows.files[0])

    def is_companion(self, source: Source) -> bool:
        """Whether one of the call files is a part of a Shapefile among them, such as its .dbf."""
        return any(source in main.companions.values() for main in group_related_files(self.files.calls))


@dataclass(frozen=True)
class Provenance:
    """Which files some data came from, and where it lies. It holds nothing of their content."""

    calls: frozenset[int]
    """A hash of each call file."""
    files: frozenset[int]
    """A hash of each file, the towers' too."""
    middle: tuple[float, float]

    @classmethod
    def of(cls, loaded: LoadedCalls) -> Self:
        """The provenance of all that some files hold."""
        towers = loaded.whole.towers
        return cls(
            calls=frozenset(hash(source.content()) for source in loaded.files.calls),
            files=frozenset(hash(source.content()) for source in loaded.files.sources),
            middle=(float(np.median(towers.lat)), float(np.median(towers.lon))),
        )

    def has_any_of(self, call_files: Collection[Source]) -> bool:
        """Whether the data came from any of these files."""
        return any(hash(source.content()) in self.calls for source in call_files)

    def continues(self, earlier: "Provenance") -> bool:
        """Whether this is still the earlier data: the same files read otherwise, or some of its calls in its town."""
        if self.files == earlier.files:
            return True
        lat, lon = self.middle
        km = km_apart(np.array(lat), np.array(lon), *earlier.middle)
        return bool(self.calls & earlier.calls) and bool(km <= _SAME_TOWN_KM)


def is_same_file(source: Source, other: Source) -> bool:
    """Whether two files have the same name and content."""
    return source.name == other.name and source.content() == other.content()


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


def _outermost(table_name: str) -> str:
    """The file that was given, out of a table's name such as "export.zip/march.csv"."""
    return table_name.partition("/")[0]
