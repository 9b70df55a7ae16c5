"""A whole position in one cell: a pair of numbers, a survey's geopoint, a GIS shape, a geo: address or a map link."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import unquote_plus

from hytasker_core.ingest.values.geometry import Position, middle_of_geojson, middle_of_hex, middle_of_text
from hytasker_core.ingest.values.projections import code_in

_NUMBER = r"[-+−]?\d+(?:\.\d+)?"
_DECIMAL = r"(?:[NSEW] ?)?[-+−]?\d+[.,]\d+ ?°? ?[NSEWO]?"
_IN_PARTS = r"[-+−]?\d{1,3} ?(?:°|º|deg) ?[\d.,]+ ?['′’](?: ?[\d.,]+ ?(?:[\"″”]|''))?"
_HALF = rf"{_DECIMAL}|[NSEW] ?{_IN_PARTS}|{_IN_PARTS} ?[NSEWO]?"
_PAIR = rf"(?i)c?[(\[{{]? ?({_HALF})(?: ?[,;/|] ?| +)({_HALF})((?:[, ] ?{_NUMBER}){{0,2}}) ?[)\]}}]?"
_WELL_KNOWN_POINT = rf"(?i)POINT ?(?:Z|M|ZM)? ?\( ?({_NUMBER}),? +({_NUMBER})(?: +\S+){{0,2}} ?\)"
_WELL_KNOWN = r"(?i)(?:SRID=(\d+); ?)?((?:MULTI)?(?:POINT|POLYGON|LINESTRING|GEOMETRYCOLLECTION)[ ZM]*\(.*)"
_HEX = r"(?i)(?:\\x|0x)?(0[01][0-9a-f]{40,})"
_LAT_LON = rf"(?P<lat>{_NUMBER}) ?, ?(?P<lon>{_NUMBER})"
_LON_LAT = rf"(?P<lon>{_NUMBER}) ?, ?(?P<lat>{_NUMBER})"
_ADDRESSES = (
    # A link names its pin before the middle of its view.
    rf".*!8m2!3d(?P<lat>{_NUMBER})!4d(?P<lon>{_NUMBER})",
    rf"!3d(?P<lat>{_NUMBER})!4d(?P<lon>{_NUMBER})",
    rf"mlat=(?P<lat>{_NUMBER})&mlon=(?P<lon>{_NUMBER})",
    rf"(?:yandex|amap|2gis)\..*[?&](?:pt|whatshere\[point\]|position)={_LON_LAT}",
    rf"(?:yandex|2gis)\..*[?&](?:ll|m)={_LON_LAT}",
    rf"[?&](?:q|query|destination|daddr|coordinate|marker|to)=(?:loc:|ll\.)? ?{_LAT_LON}",
    rf"/(?:place|search)/ ?{_LAT_LON}",
    rf"/dir/(?:[^/@]*/)*{_LAT_LON}/?(?:@|data|\?|$)",
    rf"/dir/.*!1d(?P<lon>{_NUMBER})!2d(?P<lat>{_NUMBER})",
    rf"^geo:{_LAT_LON}",
    # The middle of the view says little of a search or a journey.
    rf"(?:[?&](?:s?ll|center|viewpoint|map)=|^(?!.*/(?:dir|search)/).*/@){_LAT_LON}",
    rf"#(?:map=)?[\d.]+/(?P<lat>{_NUMBER})/(?P<lon>{_NUMBER})",
    rf"[?&]cp=(?P<lat>{_NUMBER})~(?P<lon>{_NUMBER})",
    rf"^(?P<lat>[-+]\d\d\.\d+)(?P<lon>[-+]\d{{3}}\.\d+)(?:{_NUMBER})?/?$",  # ISO 6709, as in videos.
)
_LABELLED = [(rf"(?i)(?<![a-z])(?:{name})\W*?({_NUMBER})") for name in ("lat|latitude", "lng|lon|long|longitude")]
_MAP_LINK = r"(?i)(https?://)?[\w.-]*(goo\.gl|g\.co|maps?\.|/maps?\b|osm\.org|waze\.|w3w\.co|what3words)\S*"
_MAY_BE_A_POINT = re.compile(r"\d ?[.,°º)\]]|deg|[0-9A-Fa-f]{40}")
"""The patterns above are slow to compile, and most files need none."""
_LONGEST = 100_000


@dataclass(frozen=True)
class Point:
    lat: str
    lon: str
    lat_first: bool | None
    """Whether its form writes the latitude first. Where the form leaves that open, `lat` is just the first number."""
    projection: str = ""


def point_in(text: str) -> Point | None:
    if len(text) > _LONGEST or not _MAY_BE_A_POINT.search(text):
        return None
    if len(text) < 100 and (match := re.fullmatch(_PAIR, text)):
        # A survey tool adds the height and the accuracy.
        return Point(match[1].strip(), match[2].strip(), True if match[3].count(" ") == 2 else None)
    if match := re.fullmatch(_WELL_KNOWN, text):
        plain = re.fullmatch(_WELL_KNOWN_POINT, match[2])
        projection = code_in(match[1] or "")
        return Point(plain[2], plain[1], False, projection) if plain else _at(middle_of_text(match[2]), projection)
    if match := re.fullmatch(_HEX, text):
        return _at(middle_of_hex(match[1]), _projection_of_hex(match[1]))
    if text.startswith("{") and "coordinates" in text:
        with suppress(ValueError, RecursionError):
            return _at(middle_of_geojson(json.loads(text.replace("'", '"'))))
    return _in_address(text[:2000])


def is_link_with_no_position(text: str) -> bool:
    """Short links, and searches by name. Only the map's own server knows where they lead."""
    return "/" in text and bool(re.search(_MAP_LINK, text[:200])) and point_in(text) is None


def _in_address(text: str) -> Point | None:
    if re.search(r"^geo:|^[-+]|/", text, re.IGNORECASE):
        plain = unquote_plus(text) if "/" in text[:-1] or "?" in text else text
        for pattern in _ADDRESSES:
            if (match := re.search(pattern, plain, re.IGNORECASE)) and (match["lat"], match["lon"]) != ("0", "0"):
                return Point(match["lat"], match["lon"], match.start("lat") < match.start("lon"))
    lat, lon = (re.search(pattern, text) for pattern in _LABELLED)
    return Point(lat[1], lon[1], lat.start() < lon.start()) if lat and lon else None


def _projection_of_hex(text: str) -> str:
    """PostGIS flags it in the type, and writes it next."""
    order = "little" if text[1] == "1" else "big"
    kind, code = (int.from_bytes(bytes.fromhex(text[at : at + 8]), order) for at in (2, 10))  # type: ignore[arg-type]
    return code_in(str(code)) if kind & 0x20000000 else ""


def _at(position: Position | None, projection: str = "") -> Point | None:
    return Point(repr(position[1]), repr(position[0]), False, projection) if position else None
