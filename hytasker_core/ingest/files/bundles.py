"""Among files that came together, tell data from clutter, and find those that belong to one another."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from hytasker_core.base.source import Source

_CLUTTER = re.compile(
    r"(?i)(^|/)(__MACOSX/|\.[^/.]|~\$|Thumbs\.db$|desktop\.ini$|(read_?me|lisez[_-]?moi|licen[cs]e)[^/]*$)"
    r"|\.(md|pdf|docx?|html?|css|js|xsl|png|jpe?g|gif|svg|py|r|ipynb|shp\.xml)$"
)
_BESIDE_SHAPES = (".shx", ".dbf", ".prj", ".cpg", ".qpj", ".qmd", ".qml", ".qix", ".sbn", ".sbx", ".fix", ".cst")
_TIMETABLE = re.compile(
    r"(agency|routes|trips|stop_times|stop_areas|calendar|calendar_dates|shapes|transfers|frequencies|feed_info|areas"
    r"|fare_\w+|levels|pathways|translations|attributions|networks|route_\w+|timeframes|booking_rules)\.txt"
)


def is_clutter(name: str) -> bool:
    return bool(_CLUTTER.search(name))


def gathered(sources: Sequence[Source]) -> list[Source]:
    """Put a Shapefile's parts together, and of a transit feed keep only the stops."""
    paths = {source.name: PurePosixPath(source.name.lower()) for source in sources}
    named = {paths[source.name]: source for source in sources}
    feeds = {path.parent for path in named if path.name == "stops.txt"}
    found = []
    for source in sources:
        path = paths[source.name]
        if path.suffix == ".shp" and not source.companions:
            parts = {end: named.get(path.with_suffix(end)) or _on_disk(source, end) for end in _BESIDE_SHAPES}
            found.append(replace(source, companions={end: part for end, part in parts.items() if part}))
        elif not (
            (path.suffix in _BESIDE_SHAPES and path.with_suffix(".shp") in named)
            or (path.parent in feeds and _TIMETABLE.fullmatch(path.name))
        ):
            found.append(source)
    return found


def _on_disk(source: Source, ending: str) -> Source | None:
    paths = [source.path.with_suffix(end) for end in (ending, ending.upper())] if source.path else []
    return next((Source.from_path(path) for path in paths if path.is_file()), None)
