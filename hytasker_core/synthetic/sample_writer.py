"""Write the sample town's files: `python -m hytasker_core.synthetic.sample_writer`."""

import gzip
from pathlib import Path

import shapely

from hytasker_core.base.output import write_files
from hytasker_core.base.paths import TOWN_CALLS, TOWN_STREETS, TOWN_TOWERS
from hytasker_core.base.source import Source
from hytasker_core.geo.globe import SAMPLE_TOWN_AT
from hytasker_core.geo.osm.extract import Box
from hytasker_core.geo.osm.osm_writer import osm_bytes, write_ways
from hytasker_core.geo.plane import Plane
from hytasker_core.geo.scenery import MADE_UP_STREETS
from hytasker_core.ingest.read.calls.clean_tables import calls_csv, towers_csv
from hytasker_core.synthetic.population import read_town
from hytasker_core.synthetic.town_plan import FRAME, town_plan

_OPEN_OCEAN = Plane(*SAMPLE_TOWN_AT)


def town_files() -> dict[Path, bytes]:
    ways = [
        (_OPEN_OCEAN.degrees(shapely.get_coordinates(getattr(shape, "exterior", shape))), tags)
        for shape, tags in town_plan()
    ]
    box = Box.around(*_OPEN_OCEAN.degrees(shapely.get_coordinates(FRAME)).T)
    streets = osm_bytes(lambda writer: write_ways(writer, ways), box, MADE_UP_STREETS)
    people = read_town(Source.from_bytes(TOWN_STREETS.name, streets)).people()
    return {
        TOWN_STREETS: streets,
        TOWN_TOWERS: towers_csv(people),
        TOWN_CALLS: gzip.compress(calls_csv(people), mtime=0),
    }


if __name__ == "__main__":
    write_files(town_files())
