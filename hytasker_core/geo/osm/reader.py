"""A street file and some places in, their streets out."""

import hashlib

import numpy as np
import shapely

from hytasker_core.base import limits
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.osm import access
from hytasker_core.geo.osm.drawing import scenery_and_water
from hytasker_core.geo.osm.extract import Box, Extract
from hytasker_core.geo.osm.osm_reader import OsmReader, refusing_faults, stated_box
from hytasker_core.geo.osm.street_file import osm_file
from hytasker_core.geo.places import Places, standard_lon
from hytasker_core.geo.plane import Plane
from hytasker_core.geo.streets.roads import Roads, TurnRule
from hytasker_core.geo.streets.streets import Streets
from hytasker_core.geo.travel import Mode

_DETOUR_KM, _LONG_DETOUR_KM = 3, 15
_NEAR_KM = 1


class OtherTownError(HyTaskerError):
    """A street file does not cover the places that it was read for."""


def read_streets(
    source: Source, places: Places, progress: Progress = silent, extract: Extract | None = None
) -> Streets:
    """Keep a margin around the places, and a wider one if that leaves them apart: the next bridge may be far.

    An `extract` that holds the first margin spares that reading.
    """
    box = Box.around(places.lat, places.lon)
    limits.STREET_SPAN_KM.check(box.diagonal_km, "The data")
    box = with_detours(box)
    extract = extract or _extract(source, box, places.noun, part_of(progress, 0, 0.7))
    _check_town(extract, source.name, places)
    progress(0.7, "drawing the streets")
    streets = _streets(extract, source.name, places, box)
    if extract.street_elsewhere and not all(joined.is_whole for mode in Mode if (joined := streets.joined(mode))):
        try:
            wider = _extract(source, box.widened(_LONG_DETOUR_KM), places.noun, part_of(progress, 0.8, 1))
        except HyTaskerError:  # Too many streets. The doubts will say which towers are apart.
            return streets
        return _streets(wider, source.name, places, box)
    return streets


def with_detours(box: Box) -> Box:
    return box.widened(max(_DETOUR_KM, box.diagonal_km / 5))


def no_streets(name: str) -> HyTaskerError:
    return HyTaskerError(
        f"{name} holds no streets. Give an extract of OpenStreetMap that has the ways tagged highway, with their nodes."
    )


def spot_text(spot: tuple[float, float]) -> str:
    return f"{spot[0]:.2f}, {standard_lon(np.array(spot[1])):.2f}"


def _extract(source: Source, box: Box, noun: str, progress: Progress) -> Extract:
    file = osm_file(source)
    with refusing_faults(source.name):
        if (stated := stated_box(file)) and not box.shared_with(stated):
            raise _of_another_town(source.name, stated.centre, box.centre, noun)
        return OsmReader(file, source.name, box, progress).read(stated)


def _check_town(extract: Extract, name: str, places: Places) -> None:
    is_street = np.array(extract.by_tags(lambda tags: any(access.passage(tags, mode) for mode in Mode)), dtype=bool)
    centre = float(places.lat.mean()), float(places.lon.mean())
    if not is_street.any():
        if extract.street_elsewhere:
            raise _of_another_town(name, extract.street_elsewhere, centre, places.noun)
        raise no_streets(name)
    plane = Plane.around(places)
    streets = shapely.STRtree(plane.shapes(extract.lines)[is_street])
    spots = shapely.points(plane.flat(np.column_stack([places.lat, places.lon])))
    if not streets.query_nearest(spots, 1000 * _NEAR_KM).size:
        middle = np.median(extract.lines.points[is_street[extract.lines.line_of_point]], axis=0)
        raise _of_another_town(name, tuple(middle), centre, places.noun)


def _of_another_town(name: str, there: tuple[float, float], here: tuple[float, float], noun: str) -> OtherTownError:
    km = km_apart(np.array(there[0]), np.array(there[1]), *here)
    return OtherTownError(
        f"{name} is of another town: it has no streets at the {noun}s. It lies around {spot_text(there)}, and they "
        f"around {spot_text(here)}, some {km:,.0f} km away. Give a street file that covers the {noun}s."
    )


def _streets(extract: Extract, name: str, places: Places, drawn: Box) -> Streets:
    scenery, water = scenery_and_water(extract, drawn, Plane.around(places))
    roads = {mode: _roads(extract, mode) for mode in Mode}
    content = (extract.node_tags, extract.relations, extract.tags, extract.stated_box)
    digest = hashlib.sha256(repr(content).encode())
    for column in (extract.lines.points, extract.lines.sizes, extract.node, extract.way):
        digest.update(column.tobytes())
    return Streets(name, digest.hexdigest(), places, roads, water, extract.cut_ends, scenery)


def _roads(extract: Extract, mode: Mode) -> Roads:
    passage = np.array(extract.by_tags(lambda tags: access.passage(tags, mode)), dtype=np.int64)
    is_open = passage > 0
    points = np.flatnonzero(is_open[extract.lines.line_of_point])
    ids, first, node = np.unique(extract.node[points], return_index=True, return_inverse=True)
    number = dict(zip(ids.tolist(), range(len(ids)), strict=True))
    rules = filter(None, (access.turn_rule(relation, mode) for relation in extract.relations))
    ways = set(extract.way[is_open].tolist())
    roads = Roads(
        extract.lines.points[points[first]],
        node,
        extract.lines.sizes[is_open],
        extract.way[is_open],
        passage[is_open],
        tuple(
            TurnRule(rule.ways, None if rule.via is None else number[rule.via], rule.only)
            for rule in rules
            if ways.issuperset(rule.ways) and (rule.via is None or rule.via in number)
        ),
    )
    barriers = [number[at] for at, tags in extract.node_tags.items() if at in number and access.is_barrier(tags, mode)]
    return roads.closed_at(np.array(barriers, dtype=np.int64))
