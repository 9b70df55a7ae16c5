"""Fetch a town's streets from the Overpass API, which serves OpenStreetMap's data by query.

Its usage policy: https://dev.overpass-api.de/overpass-doc/en/preface/commons.html
"""

import re
import tempfile
from pathlib import Path

import numpy as np
import osmium

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Number
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.geo.box import Box
from hytasker_core.geo.osm import land_use, map_layers
from hytasker_core.geo.osm.file_writer import build_pbf
from hytasker_core.geo.osm.online.service import OVERPASS
from hytasker_core.geo.projection import wrap_lon

SIDE_KM_FIELD = Number("Width, km", "The side of the square that is fetched.", 1, 10, decimals=1)
DEFAULT_SIDE_KM = 5.0
"""The default side of the square that is fetched."""
_QUERY_TIMEOUT_SECONDS = 180
_HIGHEST_LATITUDE = 85
_END_BYTES = 4096
"""How much of the end of an answer is searched for signs of failure."""
_cached_files = Memo(size=4)  # When many students ask for the same town, the server is asked once.


def square_around(lat: float, lon: float, km: float) -> Box:
    """The square of side `km` around a point. Refuses a point or a size that cannot be fetched."""
    if not (abs(lat) <= _HIGHEST_LATITUDE and abs(lon) <= 180):
        raise HyTaskerError(f"There is no town at {lat:g}, {lon:g}. Give the latitude first, in degrees.")
    square = Box(lat, lon, lat, lon).widened(SIDE_KM_FIELD.read(km) / 2)
    return Box(*np.round(square, 5).tolist())


def _build_query(box: Box) -> str:
    """The query for the features needed to route, to draw and to make up people, with all their nodes and members."""
    keys = sorted({*map_layers.FEATURE_KEYS, *land_use.FEATURE_KEYS})
    area_keys = [key for key in keys if key not in ("highway", "natural")]
    # Seas, bays and mountain ranges are "natural" multipolygons too, and huge.
    natural_values = "|".join(map_layers.drawn_values("natural"))
    statements = [
        *(f'way["{key}"];' for key in keys),
        *(f'node["{key}"];' for key in land_use.VISITED_KEYS),
        *(f'relation["type"="multipolygon"]["{key}"];' for key in area_keys),
        f'relation["type"="multipolygon"]["natural"~"^({natural_values})$"];',
        'relation["type"="restriction"];',
    ]
    bounds = f"{box.south:.5f},{wrap_lon(box.west):.5f},{box.north:.5f},{wrap_lon(box.east):.5f}"
    settings = f"[out:xml][timeout:{_QUERY_TIMEOUT_SECONDS}][bbox:{bounds}];"
    add_members = "(._;>;);"
    return f"{settings}({''.join(statements)});{add_members}out body;"


def streets_in(box: Box, progress: Progress = silent) -> bytes:
    """Fetch a box's streets, scenery and land use as .osm.pbf bytes, cached. An incomplete answer raises an error."""
    return _cached_files.get((OVERPASS.address, box), lambda: _fetch(box, progress), progress)


def _fetch(box: Box, progress: Progress) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "answer.osm"
        try:
            with path.open("w+b") as answer:
                OVERPASS.ask("POST", {"data": _build_query(box)}, answer, part_of(progress, 0, 0.9))
                answer.seek(max(answer.tell() - _END_BYTES, 0))
                _check_end(answer.read())
            progress(0.9, "packing the streets")
            _check_for_streets(path)
            return build_pbf(lambda writer: osmium.apply(path, writer), box, "HyTasker, from the Overpass API")
        except OSError as error:
            raise HyTaskerError(f"Cannot keep the download in {folder}: {error.strerror}. Make room there.") from error
        except (RuntimeError, osmium.InvalidLocationError) as error:
            raise OVERPASS.error("sent a damaged file") from error


def _check_end(end: bytes) -> None:
    """Refuse an answer that ends badly. The HTTP status is sent before the work is done, so it shows no failure."""
    if re.search(rb"runtime error|<remark>(?!\s*runtime remark)", end):
        raise OVERPASS.error("gave up half way, so nothing was kept", "Ask for a smaller area, or try again later.")
    if not end.rstrip().endswith(b"</osm>"):
        raise OVERPASS.error("sent something that is no whole street file", "Your network may want a login.")


def _check_for_streets(path: Path) -> None:
    streets = osmium.FileProcessor(path, osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("highway"))
    if not any(True for _ in streets):
        raise OVERPASS.error("knows no streets there", "Name a town rather than a region, or choose another spot.")
