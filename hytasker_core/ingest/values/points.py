"""Parse a position held in one cell: two numbers, a survey's geopoint, a GIS shape, a geo: URI or a map link.

The patterns are slow to compile and most files need none, so they stay strings until they are used.
"""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal
from urllib.parse import unquote_plus

from hytasker_core.ingest.values.geometry import Position, centroid_of_geojson, centroid_of_wkb, centroid_of_wkt
from hytasker_core.ingest.values.projections import code_in

_MAY_BE_A_POINT = re.compile(r"\d ?[.,°º)\]]|deg|[0-9A-Fa-f]{40}")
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

# Well-known text (WKT) and well-known binary (WKB) are the standard forms of a shape. Both put x before y.
_WKT = r"(?i)(?:SRID=(\d+); ?)?((?:MULTI)?(?:POINT|POLYGON|LINESTRING|GEOMETRYCOLLECTION)[ ZM]*\(.*)"
_WKT_POINT = rf"(?i)POINT ?(?:Z|M|ZM)? ?\( ?({_NUMBER}),? +({_NUMBER})(?: +\S+){{0,2}} ?\)"  # POINT (-4.02 5.32)
_WKB_IN_HEX = r"(?i)(?:\\x|0x)?(0[01][0-9a-f]{40,})"
_WKB_HAS_PROJECTION_FLAG = 0x20000000

_LAT_LON = rf"(?P<lat>{_NUMBER}) ?, ?(?P<lon>{_NUMBER})"
_LON_LAT = rf"(?P<lon>{_NUMBER}) ?, ?(?P<lat>{_NUMBER})"
_LINK_PATTERNS = (
    # The first match wins, so a link's pin takes priority over the centre of its view.
    rf".*!8m2!3d(?P<lat>{_NUMBER})!4d(?P<lon>{_NUMBER})",  # Google Maps: the last place in the link
    rf"!3d(?P<lat>{_NUMBER})!4d(?P<lon>{_NUMBER})",
    rf"mlat=(?P<lat>{_NUMBER})&mlon=(?P<lon>{_NUMBER})",  # OpenStreetMap
    rf"(?:yandex|amap|2gis)\..*[?&](?:pt|whatshere\[point\]|position)={_LON_LAT}",
    rf"(?:yandex|2gis)\..*[?&](?:ll|m)={_LON_LAT}",
    rf"[?&](?:q|query|destination|daddr|coordinate|marker|to)=(?:loc:|ll\.)? ?{_LAT_LON}",
    rf"/(?:place|search)/ ?{_LAT_LON}",
    rf"/dir/(?:[^/@]*/)*{_LAT_LON}/?(?:@|data|\?|$)",  # The end of a journey
    rf"/dir/.*!1d(?P<lon>{_NUMBER})!2d(?P<lat>{_NUMBER})",
    rf"^geo:{_LAT_LON}",
    # The middle of the view, which says little of a search or a journey.
    rf"(?:[?&](?:s?ll|center|viewpoint|map)=|^(?!.*/(?:dir|search)/).*/@){_LAT_LON}",
    rf"#(?:map=)?[\d.]+/(?P<lat>{_NUMBER})/(?P<lon>{_NUMBER})",  # OpenStreetMap
    rf"[?&]cp=(?P<lat>{_NUMBER})~(?P<lon>{_NUMBER})",  # Bing
    # Not a link, but ISO 6709, as in videos: +05.32-004.02/
    rf"^(?P<lat>[-+]\d\d\.\d+)(?P<lon>[-+]\d{{3}}\.\d+)(?:{_NUMBER})?/?$",
)
_MAY_BE_A_LINK = r"(?i)^geo:|^[-+]|/"
_MAP_SITE = r"(?i)(https?://)?[\w.-]*(goo\.gl|g\.co|maps?\.|/maps?\b|osm\.org|waze\.|w3w\.co|what3words)\S*"
_LABELLED_LAT = rf"(?i)(?<![a-z])(?:lat|latitude)\W*?({_NUMBER})"  # lat: 5.32
_LABELLED_LON = rf"(?i)(?<![a-z])(?:lng|lon|long|longitude)\W*?({_NUMBER})"

_LONGEST_SHAPE = 100_000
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


def point_in(text: str) -> Point | None:
    """The position in a cell, or None. A line or an area gives its centroid."""
    if len(text) > _LONGEST_SHAPE or not _MAY_BE_A_POINT.search(text):
        return None
    if pair := _parse_pair(text):
        return pair
    if match := re.fullmatch(_WKT, text):
        return _parse_wkt(match[2], projection=code_in(match[1] or ""))
    if match := re.fullmatch(_WKB_IN_HEX, text):
        return _point_at(centroid_of_wkb(match[1]), _projection_of_wkb(match[1]))
    if text.startswith("{") and "coordinates" in text:
        with suppress(ValueError, RecursionError):
            return _point_at(centroid_of_geojson(json.loads(text.replace("'", '"'))))
    text = text[:_LONGEST_LINK]
    return _parse_link(text) or _parse_labelled(text)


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


def _parse_wkt(text: str, projection: str) -> Point | None:
    if match := re.fullmatch(_WKT_POINT, text):
        return Point(lat=match[2], lon=match[1], lat_first=False, projection=projection)
    return _point_at(centroid_of_wkt(text), projection)


def _parse_link(text: str) -> Point | None:
    if not re.search(_MAY_BE_A_LINK, text):
        return None
    if "/" in text[:-1] or "?" in text:  # Outside a URL, a plus is a sign and not a space.
        text = unquote_plus(text)
    for pattern in _LINK_PATTERNS:
        match = re.search(pattern, text, re.IGNORECASE)
        if match and (match["lat"], match["lon"]) != ("0", "0"):
            return Point(match["lat"], match["lon"], lat_first=match.start("lat") < match.start("lon"))
    return None


def _parse_labelled(text: str) -> Point | None:
    lat = re.search(_LABELLED_LAT, text)
    lon = re.search(_LABELLED_LON, text)
    if lat and lon:
        return Point(lat[1], lon[1], lat_first=lat.start() < lon.start())
    return None


def _projection_of_wkb(hex_digits: str) -> str:
    """The code of the projection that PostGIS adds to a shape, or an empty string.

    The first byte gives the byte order. The next four give the shape's type, and flag whether a code follows.
    """
    start = bytes.fromhex(hex_digits[:18])
    byte_order: Literal["little", "big"] = "little" if start[0] == 1 else "big"
    if int.from_bytes(start[1:5], byte_order) & _WKB_HAS_PROJECTION_FLAG:
        return code_in(str(int.from_bytes(start[5:9], byte_order)))
    return ""


def _point_at(position: Position | None, projection: str = "") -> Point | None:
    if position is None:
        return None
    x, y = position
    return Point(lat=repr(y), lon=repr(x), lat_first=False, projection=projection)
