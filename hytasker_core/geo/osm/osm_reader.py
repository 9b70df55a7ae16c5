"""Read the part of an OpenStreetMap file that lies around a box, with pyosmium.

Python sees only what passes osmium's own filters. Nodes, ways and relations may stand in any order, so the file is
read several times.
"""

import math
from array import array
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import compress, islice
from typing import Any

import numpy as np
import osmium
from osmium.filter import EntityFilter, IdFilter, KeyFilter, TagFilter

from hytasker_core.base import limits
from hytasker_core.base.arrays import Floats
from hytasker_core.base.compression import damaged
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.geo.lines import Lines
from hytasker_core.geo.osm import access, land_use, map_layers
from hytasker_core.geo.osm.extract import Box, Extract, Member, Relation, Sites, Tags
from hytasker_core.geo.osm.street_file import OsmFile
from hytasker_core.geo.places import KM_PER_DEGREE
from hytasker_core.geo.scenery import MADE_UP_STREETS

_UNITS_PER_DEGREE = 1e7
_MISSING = 2**31 - 1
_UNKNOWN_METRES = 50
_REPORT_EVERY = 5_000
_HALF_WAY_OBJECTS = 200_000
"""Osmium does not say how far it is. The bar moves on with each object, ever more slowly."""


@contextmanager
def refusing_faults(name: str) -> Iterator[None]:
    try:
        yield
    except HyTaskerError:
        raise
    except (RuntimeError, ValueError, IndexError, OverflowError, osmium.InvalidLocationError) as error:
        raise damaged(name) from error


def _header(file: OsmFile) -> osmium.io.Header:
    with osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
        return reader.header()


def stated_box(file: OsmFile) -> Box | None:
    box = _header(file).box()
    low, high = box.bottom_left, box.top_right
    return Box(low.lat, low.lon, high.lat, high.lon) if box.valid() and box.size() else None


class OsmReader:
    def __init__(self, file: OsmFile, name: str, box: Box, progress: Progress, people_in: Box | None = None) -> None:
        """Within `people_in`, what tells of homes and work is kept too."""
        self._file, self._name, self._box, self._progress, self._people_in = file, name, box, progress, people_in
        self._keys = access.KEYS | map_layers.KEYS | (land_use.KEYS if people_in else set())
        self._locate = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self._locate.ignore_errors()
        self._node_tags: dict[int, Tags] = {}
        self._relations: list[Relation] = []
        self._shared_tags: dict[tuple[tuple[str, str], ...], Tags] = {}
        self._ways: dict[int, tuple[Tags, int]] = {}
        self._nodes = array("q")
        """The id, y and x of each node of each way."""
        self._sites = array("q")
        """The id, y and x of a node of each site, and the metres of its outline."""
        self._site_tags: list[Tags] = []
        self._street_elsewhere: tuple[float, float] | None = None

    def read(self, stated: Box | None) -> Extract:
        self._read_nodes_and_relations()
        wanted = KeyFilter("highway", *map_layers.FEATURE_KEYS, *(land_use.FEATURE_KEYS if self._people_in else ()))
        self._read_ways(wanted, (0.3, 0.8))
        if self._turn_to_ways_own_coordinates():
            self._read_ways(wanted, (0.8, 0.8))
        outlines = [
            {member.id for member in relation.members if member.kind == "w"}
            for relation in self._relations
            if self._is_area(relation.tags)
        ]
        far = self._read_members(set().union(*outlines), (0.8, 0.9))
        rest = set().union(*(ways & far for ways in outlines if not ways.isdisjoint(self._ways)))
        self._read_members(rest, (0.9, 1), anywhere=True)
        return self._extract(stated)

    def survey(self) -> Floats:
        """A quick look at all the streets: the ends and the middle of each."""

        def look_at_streets() -> None:
            for way in self._objects(osmium.osm.WAY, [KeyFilter("highway")], (0.3, 1), "looking for the town"):
                if count := len(nodes := way.nodes):
                    for node in (nodes[0], nodes[count // 2], nodes[count - 1]):
                        self._nodes.extend((node.ref, node.y, node.x))

        list(self._objects(osmium.osm.NODE, [EntityFilter(osmium.osm.NOTHING)], (0, 0.3), "reading the street file"))
        look_at_streets()
        if self._turn_to_ways_own_coordinates():
            look_at_streets()
        spots, there = self._located(np.array(self._nodes, dtype=np.int64).reshape(-1, 3))
        return spots[there]

    def _turn_to_ways_own_coordinates(self) -> bool:
        """If no node was found, start again: the coordinates may stand on the ways, as in Overpass's "out geom"."""
        if not self._nodes or set(self._nodes[1::3]) != {_MISSING} or min(self._nodes[::3]) <= 0:
            return False
        self._ways, self._nodes, self._locate.apply_nodes_to_ways = {}, array("q"), False
        return True

    def _objects(self, kinds: Any, wanted: Any, shares: tuple[float, float], doing: str) -> Iterator[Any]:
        start, end = shares
        self._progress(start, doing)
        with osmium.io.Reader(self._file, kinds) as reader:
            # Locating is dear, so only ways that are wanted are located; but every node must be remembered.
            handlers = [self._locate, *wanted] if kinds & osmium.osm.NODE else [*wanted, self._locate]
            objects: Iterable[Any] = osmium.OsmFileIterator(reader, *handlers)
            for count, found in enumerate(objects, start=1):
                if not count % _REPORT_EVERY:
                    self._progress(start + (end - start) * count / (count + _HALF_WAY_OBJECTS), doing)
                if not found.deleted:
                    yield found

    def _read_nodes_and_relations(self) -> None:
        nodes = KeyFilter(*access.NODE_KEYS, *(land_use.VISITED_KEYS if self._people_in else ()))
        relations = TagFilter(("type", "multipolygon"), ("type", "restriction"))
        nodes.enable_for(osmium.osm.NODE)
        relations.enable_for(osmium.osm.RELATION)
        kinds = osmium.osm.NODE | osmium.osm.RELATION
        for found in self._objects(kinds, [nodes, relations], (0, 0.3), "reading the street file"):
            if found.is_node():
                if found.location.valid() and not _metres_off(self._box, found.location):
                    self._node_tags[found.id] = tags = self._tags(found)
                    self._keep_site(found.id, found.location, tags)
            elif self._is_area(tags := self._tags(found)) or tags["type"] == "restriction":
                members = tuple(Member(member.type, member.ref, member.role) for member in found.members)
                self._relations.append(Relation(tags, members))

    def _read_ways(self, wanted: Any, shares: tuple[float, float]) -> None:
        for way in self._objects(osmium.osm.WAY, [wanted], shares, "picking the streets around the towers"):
            if self._is_far(way):
                if self._street_elsewhere is None and "highway" in way.tags:
                    self._street_elsewhere = way.nodes[0].lat, way.nodes[0].lon
                continue
            tags = self._tags(way)
            is_zone = self._people_in and land_use.zone_of(tags)
            if "highway" in tags or map_layers.layer_of(tags) or map_layers.is_coast(tags) or is_zone:
                self._keep(way, tags)
            if self._people_in and len(way.nodes):
                self._keep_site(way.nodes[0].ref, way.nodes[0].location, tags, way.nodes)

    def _is_area(self, tags: Tags) -> bool:
        """Whether a relation's outline is wanted."""
        return bool(
            map_layers.layer_of(tags) or (self._people_in and (land_use.zone_of(tags) or land_use.is_site(tags)))
        )

    def _read_members(self, ids: Collection[int], shares: tuple[float, float], *, anywhere: bool = False) -> set[int]:
        """Give those that were too far off to keep."""
        far = set()
        if wanted := [way for way in ids if way not in self._ways]:
            filters = [IdFilter(wanted)] if min(wanted) > 0 else []
            for way in self._objects(osmium.osm.WAY, filters, shares, "outlining water and parks"):
                if way.id in ids and not anywhere and self._is_far(way):
                    far.add(way.id)
                elif way.id in ids:
                    self._keep(way, self._tags(way))
        return far

    def _is_far(self, way: osmium.osm.Way) -> bool:
        """A way that begins further from the box than it is long cannot reach it. That spares a look at its nodes."""
        nodes = way.nodes
        try:
            off = _metres_off(self._box, nodes[0].location)
            return off > 0 and off > osmium.geom.haversine_distance(nodes)
        except (osmium.InvalidLocationError, IndexError):
            return False

    def _tags(self, found: Any) -> Tags:
        # Running off the end of the tags would throw in C++, which takes as long as reading them.
        pairs = tuple((key, value) for key, value in islice(found.tags, len(found.tags)) if key in self._keys)
        return self._shared_tags.setdefault(pairs, dict(pairs))

    def _keep(self, way: osmium.osm.Way, tags: Tags) -> None:
        if way.id in self._ways:
            return
        before = len(self._nodes)
        for node in way.nodes:
            spot = node.location
            self._nodes.extend((node.ref, spot.y, spot.x))
        self._ways[way.id] = tags, (len(self._nodes) - before) // 3
        limits.STREET_POINTS.check(len(self._nodes) / 3, self._name)

    def _keep_site(self, node: int, spot: osmium.osm.Location, tags: Tags, outline: Any = None) -> None:
        if self._people_in and land_use.is_site(tags) and not (spot.valid() and _metres_off(self._people_in, spot)):
            self._sites.extend((node, spot.y, spot.x, 0 if outline is None else round(_metres_along(outline))))
            self._site_tags.append(tags)

    def _located(self, nodes: np.ndarray) -> tuple[Floats, np.ndarray]:
        """Rows of id, y and x as degrees near the box, and whether each has a position at all."""
        self._locate_new_nodes(nodes)
        points = nodes[:, 1:] / _UNITS_PER_DEGREE
        there = (np.abs(points[:, 0]) <= 90) & (np.abs(points[:, 1]) <= 180)
        points[:, 1] += 360 * np.round((self._box.centre[1] - points[:, 1]) / 360)
        return points, there

    def _found_sites(self) -> Sites:
        sites = np.array(self._sites, dtype=np.int64).reshape(-1, 4)
        spots, there = self._located(sites[:, :3])
        return Sites(spots[there], sites[there, 3].astype(float), tuple(compress(self._site_tags, there)))

    def _extract(self, stated: Box | None) -> Extract:
        nodes = np.array(self._nodes, dtype=np.int64).reshape(-1, 3)
        points, there = self._located(nodes)
        tags = [tags for tags, _ in self._ways.values()]
        way = np.repeat(np.arange(len(tags)), [size for _, size in self._ways.values()])
        goes_on = np.diff(way) == 0
        cut = np.append(goes_on & ~there[1:], False) | np.append(False, goes_on & ~there[:-1])
        run = np.cumsum(np.append(True, ~(goes_on & there[1:] & there[:-1])))[: len(way)]
        kept = np.bincount(run)[run] > 1
        _, first, sizes = np.unique(run[kept], return_index=True, return_counts=True)
        return Extract(
            Lines(points[kept], sizes),
            nodes[kept, 0],
            np.array(list(self._ways), dtype=np.int64)[way[kept][first]],
            tuple(tags[at] for at in way[kept][first]),
            points[there & cut[: len(way)]],
            self._node_tags,
            tuple(self._relations),
            stated,
            self._street_elsewhere,
            self._found_sites(),
            _header(self._file).get("generator") == MADE_UP_STREETS,
        )

    def _locate_new_nodes(self, nodes: np.ndarray) -> None:
        """Editors number what was never uploaded from -1 down, and osmium's index holds no such nodes."""
        if (new := (nodes[:, 0] < 0) & (nodes[:, 1] == _MISSING)).any():
            spots = dict.fromkeys(nodes[new, 0].tolist(), (_MISSING, _MISSING))
            for node in self._objects(osmium.osm.NODE, [], (1, 1), "reading the street file"):
                if node.id in spots:
                    spots[node.id] = node.location.y, node.location.x
            nodes[new, 1:] = [spots[node] for node in nodes[new, 0].tolist()]


def _metres_off(box: Box, spot: osmium.osm.Location) -> float:
    """At most how far the spot is from the box."""
    south, west, north, east = box
    lat, across = spot.lat, abs((spot.lon - (west + east) / 2 + 180) % 360 - 180) - (east - west) / 2
    return 1000 * KM_PER_DEGREE * max(south - lat, lat - north, across * math.cos(math.radians(lat)), 0)


def _metres_along(nodes: Any) -> float:
    with suppress(osmium.InvalidLocationError):
        return osmium.geom.haversine_distance(nodes)
    return _UNKNOWN_METRES
