"""Find what an OpenStreetMap file calls the town in which some places lie."""

from collections import Counter
from itertools import islice

import numpy as np
import osmium
from osmium.filter import KeyFilter, TagFilter

from hytasker_core.base.source import Source
from hytasker_core.base.text import shortened
from hytasker_core.geo.box import Box
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.osm.file_opener import OsmFile, open_osm_file, refusing_osmium_errors
from hytasker_core.geo.places import Places
from hytasker_core.geo.projection import lon_shift

_MARGIN_KM = 1
_LONGEST_NAME = 60
_FEWEST_ADDRESSES = 5
_MOST_ADDRESSES = 100_000
"""How many addresses are looked at. A country's file has millions, and a name is not worth the wait."""


def stated_town(source: Source, places: Places) -> str:
    """The name of the town around the places, or an empty string if the file does not say.

    A city that is marked among the places comes first. Then come the addresses, since a city's outskirts may hold the
    mark of a village and not the city's own.
    """
    box = Box.around(places.lat, places.lon).widened(_MARGIN_KM)
    file = open_osm_file(source)
    with refusing_osmium_errors(source.name):
        marked = _marked_settlements(file, box)
        name = marked.get("city") or _town_of_addresses(file, box) or marked.get("town") or marked.get("village", "")
    return shortened(" ".join(name.split()), _LONGEST_NAME)


def _marked_settlements(file: OsmFile, box: Box) -> dict[str, str]:
    """For each kind of settlement, the name of the one in the box that is nearest to its middle."""
    kinds = TagFilter(("place", "city"), ("place", "town"), ("place", "village"))
    found = []
    for node in osmium.FileProcessor(file, osmium.osm.NODE).with_filter(kinds):
        if isinstance(node, osmium.osm.Node) and "name" in node.tags and _lies_in(box, node):
            km = float(km_apart(np.array(node.lat), np.array(node.lon), *box.centre))
            found.append((km, node.tags["place"], node.tags["name"]))
    return {kind: name for _, kind, name in sorted(found, reverse=True)}


def _town_of_addresses(file: OsmFile, box: Box) -> str:
    """The town that over half of the addresses in the box name, if there is one."""
    counts: Counter[str] = Counter()
    nodes = osmium.FileProcessor(file, osmium.osm.NODE).with_filter(KeyFilter("addr:city"))
    for node in islice(nodes, _MOST_ADDRESSES):
        if isinstance(node, osmium.osm.Node) and _lies_in(box, node):
            counts[node.tags["addr:city"]] += 1
    for name, count in counts.items():
        if count >= _FEWEST_ADDRESSES and count > counts.total() / 2:
            return name
    return ""


def _lies_in(box: Box, node: osmium.osm.Node) -> bool:
    if not (node.location.valid() and box.south <= node.lat <= box.north):
        return False
    return bool(box.west <= node.lon + lon_shift(node.lon, towards=box.centre[1]) <= box.east)
