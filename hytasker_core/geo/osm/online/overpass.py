"""A town's streets, from the Overpass API: https://dev.overpass-api.de/overpass-doc/en/preface/commons.html."""

import re
import tempfile
from pathlib import Path

import numpy as np
import osmium

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Number
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.geo.osm import land_use, map_layers
from hytasker_core.geo.osm.extract import Box
from hytasker_core.geo.osm.online.service import OVERPASS
from hytasker_core.geo.osm.osm_writer import osm_bytes

SIDE_KM = Number("Width, km", "The side of the square that is fetched.", 1, 10, decimals=1)
USUAL_KM = 5.0
_SERVER_SECONDS = 180
_POLAR_DEGREES = 85
_END_BYTES = 4096
_files = Memo(size=4)  # A class that asks for its own town asks once.


def square_around(lat: float, lon: float, km: float) -> Box:
    if not (abs(lat) <= _POLAR_DEGREES and abs(lon) <= 180):
        raise HyTaskerError(f"There is no town at {lat:g}, {lon:g}. Give the latitude first, in degrees.")
    return Box(*np.round(Box(lat, lon, lat, lon).widened(SIDE_KM.read(km) / 2), 5).tolist())


def query(box: Box) -> str:
    """All that the street reader and the generator look at, with every node and outline of it."""
    south, north = box.south, box.north
    west, east = ((lon + 180) % 360 - 180 for lon in (box.west, box.east))
    keys = sorted({*map_layers.FEATURE_KEYS, *land_use.FEATURE_KEYS})
    drawn = [key for key in keys if key != "highway"]
    parts = [
        *(f'way["{key}"];' for key in keys),
        *(f'node["{key}"];' for key in land_use.VISITED_KEYS),
        *(f'relation["type"="multipolygon"]["{key}"];' for key in drawn if key != "natural"),
        # Seas, bays and mountain ranges are multipolygons too, and huge.
        f'relation["type"="multipolygon"]["natural"~"^({"|".join(map_layers.values_of("natural"))})$"];',
        'relation["type"="restriction"];',
    ]
    settings = f"[out:xml][timeout:{_SERVER_SECONDS}][bbox:{south:.5f},{west:.5f},{north:.5f},{east:.5f}];"
    return f"{settings}({''.join(parts)});(._;>;);out body;"


def streets_in(box: Box, progress: Progress = silent) -> bytes:
    """A .osm.pbf file, which is whole."""
    return _files.get((OVERPASS.address, box), lambda: _fetch(box, progress), progress)


def _fetch(box: Box, progress: Progress) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "answer.osm"
        try:
            with path.open("w+b") as answer:
                OVERPASS.ask("POST", {"data": query(box)}, answer, part_of(progress, 0, 0.9))
                answer.seek(max(answer.tell() - _END_BYTES, 0))
                _check_end(answer.read())
            progress(0.9, "packing the streets")
            _check_for_streets(path)
            return osm_bytes(lambda writer: osmium.apply(path, writer), box, "HyTasker, from the Overpass API")
        except OSError as error:
            raise HyTaskerError(f"Cannot keep the download in {folder}: {error.strerror}. Make room there.") from error
        except (RuntimeError, osmium.InvalidLocationError) as error:
            raise OVERPASS.fault("sent a damaged file") from error


def _check_end(end: bytes) -> None:
    """The status is sent before the work is done, so a failure shows only at the end of the answer."""
    if re.search(rb"runtime error|<remark>(?!\s*runtime remark)", end):
        raise OVERPASS.fault("gave up half way, so nothing was kept", "Ask for a smaller area, or try again later.")
    if not end.rstrip().endswith(b"</osm>"):
        raise OVERPASS.fault("sent something that is no whole street file", "Your network may want a login.")


def _check_for_streets(path: Path) -> None:
    streets = osmium.FileProcessor(path, osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("highway"))
    if not any(True for _ in streets):
        raise OVERPASS.fault("knows no streets there", "Name a town rather than a region, or choose another spot.")
