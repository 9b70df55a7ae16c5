"""Read the placemarks of a KML file. A KMZ is a zip that holds one."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.formats.records import Records
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapes import BY_THEIR_MIDDLE, LATITUDE, LONGITUDE, position_cells
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.formats.xml_walk import elements, text_in
from hytasker_core.ingest.values.geometry import middle_of_geojson

_TRACKS, _PINS, _LINES = "tracks", "pins and areas", "lines"
_TABLE_ROW = re.compile(r"(?i)<t[dh][^<>]*>([^<>]+)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>")
"""ArcGIS puts a feature's fields in its description, as an HTML table."""


def read_kml(member: Member, request: TableRequest) -> Iterator[Table]:
    """One kind of placemark only: the line that joins some pins is not another place."""
    name, has_links, has_areas = member.source.name, False, False
    found: dict[str, Records] = defaultdict(lambda: Records(name, request.allowance, "point"))
    folders: dict[Element | None, str] = {None: ""}
    for mark, around in elements(member, request, ("Placemark", "NetworkLink")):
        if mark.tag == "NetworkLink":
            has_links = True
            continue
        folder = next((outer for outer in reversed(around) if outer.tag == "Folder"), None)
        if folder is not None and folder not in folders:
            folders[folder] = text_in(folder, "name")
        fields = _fields(mark) | ({"folder": folders[folder]} if request.for_calls else {})
        for kind, place in _places(mark):
            found[kind].add(place | fields | place)
        has_areas |= mark.find(".//Point") is None and mark.find(".//Polygon") is not None
    preferred = (_TRACKS, _PINS, _LINES) if request.for_calls else (_PINS, _LINES, _TRACKS)
    if kind := next((kind for kind in preferred if kind in found), ""):
        others = "".join(f", not its {other}" for other in found if other != kind)
        shapes = BY_THEIR_MIDDLE if kind == _LINES or (kind == _PINS and has_areas) else {}
        yield found[kind].table(name, {"Format": f"KML, by its {kind}{others}", **shapes})
    elif has_links:
        raise HyTaskerError(
            f"{name} only links to a map on the web, which is not fetched. Export the map's data itself, as KML."
        )


def _fields(mark: Element) -> dict[str, str]:
    described = text_in(mark, "description")
    fields = {"name": text_in(mark, "name")}
    fields |= {html.unescape(key).strip(): html.unescape(value) for key, value in _TABLE_ROW.findall(described)}
    fields |= {data.get("name", ""): text_in(data, "value") for data in mark.iter("Data")}
    fields |= {data.get("name", ""): data.text or "" for data in mark.iter("SimpleData")}
    if time := text_in(mark, "TimeStamp/when") or text_in(mark, "TimeSpan/begin"):
        fields["timestamp"] = time
    return fields


def _places(mark: Element) -> Iterator[tuple[str, dict[str, str]]]:
    if tracks := list(mark.iter("Track")):
        for track in tracks:
            for when, corner in zip(track.findall("when"), track.findall("coord"), strict=True):
                yield _TRACKS, _corner((corner.text or "").replace(",", " ").split()) | {"timestamp": when.text or ""}
    elif (point := mark.find(".//Point")) is not None:
        yield _PINS, _corner(text_in(point, "coordinates").split(","))
    else:
        ring = text_in(mark, ".//outerBoundaryIs//coordinates")
        line = ring or text_in(mark, ".//coordinates")
        corners = [corner.split(",")[:2] for corner in re.sub(r"\s*,\s*", ",", " ".join(line.split())).split()]
        shape = (
            {"type": "Polygon", "coordinates": [corners]} if ring else {"type": "LineString", "coordinates": corners}
        )
        yield _LINES if line and not ring else _PINS, position_cells(middle_of_geojson(shape))


def _corner(numbers: list[str]) -> dict[str, str]:
    return dict(zip((LONGITUDE, LATITUDE), [*numbers, "", ""], strict=False))
