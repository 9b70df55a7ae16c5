"""Tell data files from clutter in a folder or an archive, and group the files that belong together."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from hytasker_core.base.source import Source

_CLUTTER = re.compile(
    r"(?i)(^|/)("
    r"__MACOSX/|\.[^/.]|~\$|Thumbs\.db$|desktop\.ini$"  # Left by operating systems and editors: .DS_Store, ~$calls.xlsx
    r"|(read_?me|lisez[_-]?moi|licen[cs]e)[^/]*$"  # README.txt
    r")"
    r"|\.(md|pdf|docx?|html?|css|js|xsl|png|jpe?g|gif|svg|py|r|ipynb|shp\.xml)$"  # Documents, pictures and code
)
_SHAPEFILE_SUFFIXES = (".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qmd", ".qml", ".qix", ".sbn", ".sbx", ".fix", ".cst")
"""The suffixes of the companion files that may come with a .shp."""
_GTFS_TIMETABLE_FILE = re.compile(
    r"(agency|routes|trips|stop_times|stop_areas|calendar|calendar_dates|shapes|transfers|frequencies|feed_info|areas"
    r"|fare_\w+|levels|pathways|translations|attributions|networks|route_\w+|timeframes|booking_rules)\.txt"
)
"""The files of a GTFS transit feed other than stops.txt."""


def is_clutter(name: str) -> bool:
    """Whether a path inside a folder or an archive names a file that holds no data, such as a README."""
    return bool(_CLUTTER.search(name))


def group_related_files(sources: Sequence[Source]) -> list[Source]:
    """Attach each Shapefile's companion files to its .shp, and keep only stops.txt from a GTFS transit feed."""
    source_by_path = {_lower_case_path(source): source for source in sources}
    feed_folders = {path.parent for path in source_by_path if path.name == "stops.txt"}
    grouped = []
    for source in sources:
        path = _lower_case_path(source)
        is_companion = path.suffix in _SHAPEFILE_SUFFIXES and path.with_suffix(".shp") in source_by_path
        is_timetable = path.parent in feed_folders and _GTFS_TIMETABLE_FILE.fullmatch(path.name)
        if path.suffix == ".shp" and not source.companions:
            grouped.append(replace(source, companions=_find_companions(source, source_by_path)))
        elif not is_companion and not is_timetable:
            grouped.append(source)
    return grouped


def _lower_case_path(source: Source) -> PurePosixPath:
    return PurePosixPath(source.name.lower())


def _find_companions(shapefile: Source, source_by_path: Mapping[PurePosixPath, Source]) -> dict[str, Source]:
    """A Shapefile's companions by suffix, from the other sources or else from beside it on disk."""
    path = _lower_case_path(shapefile)
    companions = {}
    for suffix in _SHAPEFILE_SUFFIXES:
        if companion := source_by_path.get(path.with_suffix(suffix)) or _sibling_on_disk(shapefile, suffix):
            companions[suffix] = companion
    return companions


def _sibling_on_disk(source: Source, suffix: str) -> Source | None:
    if source.path is None:
        return None
    for path in (source.path.with_suffix(suffix), source.path.with_suffix(suffix.upper())):
        if path.is_file():
            return Source.from_path(path)
    return None
