"""Write street files, with pyosmium."""

import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import osmium
from osmium.osm import mutable

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.osm.extract import Box, Tags


def osm_bytes(fill: Callable[[osmium.SimpleWriter], object], box: Box, writer_name: str) -> bytes:
    """A .osm.pbf file that states its box. One across the 180th meridian cannot."""
    header = osmium.io.Header()
    header.set("generator", writer_name)
    if box.west >= -180 and box.east <= 180:
        header.add_box(osmium.osm.Box(box.west, box.south, box.east, box.north))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "streets.osm.pbf"
        with osmium.SimpleWriter(osmium.io.File(path, "pbf,add_metadata=false"), header=header) as writer:
            fill(writer)
        return path.read_bytes()


def write_ways(writer: osmium.SimpleWriter, ways: Iterable[tuple[Floats, Tags]]) -> None:
    """Each is rows of latitude and longitude. Ways that pass the same point share a node there."""
    lines, tags = zip(*ways, strict=True)
    spots, node = np.unique(np.vstack(lines).round(7), axis=0, return_inverse=True)
    for number, (lat, lon) in enumerate(spots.tolist(), start=1):
        writer.add_node(mutable.Node(id=number, location=(lon, lat)))
    for number, nodes in enumerate(np.split(node + 1, np.cumsum([len(line) for line in lines])[:-1])):
        writer.add_way(mutable.Way(id=number + 1, nodes=nodes.tolist(), tags=tags[number]))
