"""Parse a position held in one cell: two numbers, a survey's answer, a GIS shape, a geo: URI or a map link.

The patterns are slow to compile and most files need none, so they stay strings until they are used.
"""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import unquote_plus

from hytasker_core.ingest.values.geometry import places_in
from hytasker_core.ingest.values.projections import code_in

_MAY_BE_A_POINT = re.compile(r"\d ?[.,°º)\]]|deg|[0-9A-Fa-f]{40}|^\{")
"""A quick test, which spares most cells from all the other patterns."""

_NUMBER = r"[-+−]?\d+(?:\.\d+)?"
_DECIMAL_DEGREES = r"(?:[NSEW] ?)?[-+−]?\d+[.,]\d+ ?°? ?[NSEWO]?"  # 5.32° N
_DEGREES_AND_MINUTES = r"[-+−]?\d{1,3} ?(?:°|º|deg) ?[\d.,]+ ?['′’](?: ?[\d.,]+ ?(?:[\"″”]|''))?"  # 5°19'30"
_COORDINATE = rf"{_DECIMAL_DEGREES}|[NSEW] ?{_DEGREES_AND_MINUTES}|{_DEGREES_AND_MINUTES} ?[NSEWO]?"
_PAIR = (  # 5.32, -4.02
    r"(?i)c?[(\[{]? ?"  # Perhaps a bracket, or R's c(
    rf"({_COORDINATE})(?: ?[,;/|] ?| +)({_COORDINATE})"
    rf"((?:[, ] ?{_NUMBER}){{0,2}})"  # Perhaps a height and an accuracy
    r" ?[)\]}]?"
)

_SURVEY_VERTEX = rf" ?{_NUMBER}(?: {_NUMBER}){{1,3}} ?"  # 5.32 -4.02 12 4.9; a trace or a shape has several

# Well-known text (WKT) and well-known binary (WKB) are the standard forms of a shape. Both put x before y.
_WKT = r"(?i)(?:SRID=(\d+); ?)?((?:MULTI)?(?:POINT|POLYGON|LINESTRING|GEOMETRYCOLLECTION)[ ZM]*\(.*)"
_WKT_POINT = rf"(?i)POINT ?(?:Z|M|ZM)? ?\( ?({_NUMBER}),? +({_NUMBER})(?: +\S+){{0,2}} ?\)"  # POINT (-4.02 5.32)
_WKB_IN_HEX = r"(?i)(?:\\x|0x)?(0[01](?:[0-9a-f]{2}){20,}+)"

_LAT_LON = rf"(?P<lat>{_NUMBER}) ?, ?(?P<lon>{_NUMBER})"
_LON_LAT = rf"(?P<lon>{_NUMBER}) ?, ?(?P<lat>{_NUMBER})"
_PIN_LINKS = (
    rf".*!8m2!3d(?P<lat>{_NUMBER})!4d(?P<lon>{_NUMBER})",  # Google Maps: the last place in the link
    rf"!3d(?P<lat>{_NUMBER})!4d(?P<lon>{_NUMBER})",
    rf"mlat=(?P<lat>{_NUMBER})&mlon=(?P<lon>{_NUMBER})",  # OpenStreetMap
    rf"mlon=(?P<lon>{_NUMBER})&mlat=(?P<lat>{_NUMBER})",
    rf"(?:yandex|amap)\..*[?&](?:pt|\w+\[point\]|position)={_LON_LAT}",
    rf"2gis\..*/(?:geo|firm)/(?:\d+/)?{_LON_LAT}",
    rf"[?&]sp=point\.(?P<lat>{_NUMBER})_(?P<lon>{_NUMBER})",  # Bing
    rf"[?&](?:q|query|coordinate|marker|pin|to)=(?:loc:|ll\.|[^&@]*@)? ?{_LAT_LON}",
    rf"/(?:place|search)/ ?{_LAT_LON}",
    rf"/(?:place|search)/(?P<lat>{_DEGREES_AND_MINUTES}[NS]),? (?P<lon>{_DEGREES_AND_MINUTES}[EW])",
    rf"^(?:(?!.*[?&]q=).*waze\.|(?=.*[?&](?:q|address)=).*apple\.).*[?&]ll={_LAT_LON}",  # Elsewhere, ll is the view.
    rf"^geo:{_LAT_LON}",
    # Not a link, but ISO 6709, as in videos: +05.32-004.02/
    rf"^(?P<lat>[-+]\d\d\.\d+)(?P<lon>[-+]\d{{3}}\.\d+)(?:{_NUMBER})?/?$",
)
_JOURNEY_LINKS = (
    rf"[?&](?:destination=|daddr=(?:[^&]*to:)?|(?:route|rtext)=[^&]*[;~]) ?{_LAT_LON}(?:[&#]|$)",
    rf"/dir/(?:[^/@]*/)*'?{_LAT_LON}'?/?(?:@|data|\?|$)",
    rf"/dir/.*!1d(?P<lon>{_NUMBER})!2d(?P<lat>{_NUMBER})",
    rf"[?&]rtp=[^&]*~pos\.(?P<lat>{_NUMBER})_(?P<lon>{_NUMBER})",  # Bing
)
_VIEW_LINKS = (
    rf"(?:yandex|2gis)\..*[?&](?:ll|m)={_LON_LAT}",
    # The view of a search or of a journey says too little to be used.
    rf"(?:[?&](?:s?ll|center|viewpoint|map)=|^(?!.*/(?:dir|search)/).*/@){_LAT_LON}",
    rf"#(?:map=)?[\d.]+/(?P<lat>{_NUMBER})/(?P<lon>{_NUMBER})",  # OpenStreetMap
    rf"[?&]cp=(?P<lat>{_NUMBER})~(?P<lon>{_NUMBER})",  # Bing
)
_LINKS_BY_DOUBT = {
    # The first match wins, so a link's pin takes priority over its view.
    "": _PIN_LINKS,
    "A link to directions was read as the journey's end": _JOURNEY_LINKS,
    "A map link with no pin was read as the middle of its view, which may be far from the place": _VIEW_LINKS,
}
_LINE_OR_AREA = "A line or an area was read as one point on it"
_SEVERAL_POINTS = "Several points in one row were read as the first of them"
_MAY_BE_A_LINK = r"(?i)^geo:|^[-+]|/"
_MAP_SITE = r"(?i)(https?://)?[\w.-]*(goo\.gl|g\.co|maps?\.|/maps?\b|osm\.org|waze\.|w3w\.co|what3words)\S*"
_LABELLED_LAT = rf"(?i)(?<![a-z])(?:lat|latitude)\W*?({_NUMBER})"  # lat: 5.32
_LABELLED_LON = rf"(?i)(?<![a-z])(?:lng|lon|long|longitude)\W*?({_NUMBER})"

_LONGEST_PAIR = 99
_LONGEST_LINK = 2000
_LETTERS_TO_FIND_SITE = 200


@dataclass(frozen=True)
class Point:
    """The two coordinates in a cell, still as text."""

    lat: str
    lon: str
    lat_first: bool | None
    """Whether the cell has the latitude first. None if its form leaves that open; `lat` is then the first number."""
    projection: str = ""
    """A code such as EPSG:32618, if the cell names one."""
    doubt: str = ""
    """A sentence with no full stop, if the cell holds something other than just this point."""

    @property
    def as_wkt(self) -> str:
        """The point as well-known text, with its projection."""
        text = f"POINT ({self.lon} {self.lat})"
        if self.projection:
            return f"SRID={self.projection.partition(':')[2]};{text}"
        return text


def point_in(text: str) -> Point | None:
    """The one position that stands for a cell, or None."""
    points = points_in(text)
    if len(points) > 1:
        return replace(points[0], doubt=_SEVERAL_POINTS)
    return next(iter(points), None)


def points_in(text: str) -> list[Point]:
    """The position of each place in a cell."""
    if not _MAY_BE_A_POINT.search(text):
        return []
    if pair := _parse_pair(text):
        return [pair]
    if match := re.fullmatch(_WKT, text, re.DOTALL):
        return _parse_wkt(match[2], projection=code_in(match[1] or ""))
    if match := re.fullmatch(_WKB_IN_HEX, text):
        return _parse_shape(bytes.fromhex(match[1]))
    if text.startswith("{") and "coordinates" in text:
        for as_json in (text, text.replace("'", '"')):  # Python writes a geometry with single quotes.
            with suppress(ValueError, RecursionError):
                return _parse_shape(json.loads(as_json))
    if re.fullmatch(rf"(?:{_SURVEY_VERTEX};)++(?:{_SURVEY_VERTEX})?", text):
        return _parse_survey_shape(text)
    links = re.split(r"[\s;,|](?=https?://|geo:)", text[:_LONGEST_LINK])
    return list(filter(None, (_parse_link(link) or _parse_labelled(link) for link in links)))


def is_link_with_no_position(text: str) -> bool:
    """Whether a cell is a short link to a map, or a search by name. Only the map's server knows where those lead."""
    return "/" in text and bool(re.search(_MAP_SITE, text[:_LETTERS_TO_FIND_SITE])) and point_in(text) is None


def _parse_pair(text: str) -> Point | None:
    if len(text) > _LONGEST_PAIR:
        return None
    match = re.fullmatch(_PAIR, text)
    if not match:
        return None
    first, second, further_numbers = match.groups()
    lat_first = None
    if further_numbers.count(" ") == 2:  # A survey tool writes "lat lon height accuracy".
        lat_first = True
    return Point(lat=first.strip(), lon=second.strip(), lat_first=lat_first)


def _parse_wkt(text: str, projection: str) -> list[Point]:
    if match := re.fullmatch(_WKT_POINT, text):
        return [Point(lat=match[2], lon=match[1], lat_first=False, projection=projection)]
    return _parse_shape(text, projection)


def _parse_shape(shape: Mapping[str, Any] | str | bytes, projection: str = "") -> list[Point]:
    points = []
    for x, y, is_point, srid in places_in(shape):
        point = Point(lat=repr(y), lon=repr(x), lat_first=False, projection=projection or code_in(str(srid)))
        if not is_point:
            point = replace(point, doubt=_LINE_OR_AREA)
        points.append(point)
    return points


def _parse_survey_shape(text: str) -> list[Point]:
    """Read ODK's and Kobo's geotrace, or their geoshape, which ends where it began. Both put the latitude first."""
    vertices = [vertex.split()[1::-1] for vertex in text.split(";") if vertex]
    geometry: dict[str, object] = {"type": "LineString", "coordinates": vertices}
    if len(vertices) == 1:
        geometry = {"type": "Point", "coordinates": vertices[0]}
    elif len(vertices) > 3 and vertices[0] == vertices[-1]:
        geometry = {"type": "Polygon", "coordinates": [vertices]}
    return [replace(point, lat_first=True) for point in _parse_shape(geometry)]


def _parse_link(text: str) -> Point | None:
    if not re.search(_MAY_BE_A_LINK, text):
        return None
    if "/" in text[:-1] or "?" in text:  # Outside a URL, a plus is a sign and not a space.
        text = unquote_plus(text)
    for doubt, patterns in _LINKS_BY_DOUBT.items():
        for pattern in patterns:
            match = re.search(pattern, text, re.IGNORECASE)
            if match and (match["lat"], match["lon"]) != ("0", "0"):
                return Point(match["lat"], match["lon"], match.start("lat") < match.start("lon"), doubt=doubt)
    return None


def _parse_labelled(text: str) -> Point | None:
    lat = re.search(_LABELLED_LAT, text)
    lon = re.search(_LABELLED_LON, text)
    if lat and lon:
        return Point(lat[1], lon[1], lat_first=lat.start() < lon.start())
    return None
