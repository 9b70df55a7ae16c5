"""Where the people of an extract live and spend their days. What is not mapped is guessed from the streets."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.osm import access, land_use
from hytasker_core.geo.osm.areas import areas_of, land_areas
from hytasker_core.geo.osm.extract import Extract, answers
from hytasker_core.geo.osm.land_use import Zone
from hytasker_core.geo.plane import Plane, Shape, Shapes
from hytasker_core.geo.streets.roads import Passage
from hytasker_core.geo.travel import Mode
from hytasker_core.synthetic.ground import Ground

_SPOT_METRES = 50
_FROM_WATER_METRES = 15
_BESIDE_METRES = 25
"""Zones are often drawn block by block, so that no street lies within them."""
_BUILT_UP_METRES = 75
_REACH_METRES = 200
"""A path is a tower's spot only this far from any street, and a building counts only this near to a spot."""
_NEIGHBOURHOOD_METRES = 300
_SMALLEST_PIECE = 0.2
"""Streets that are cut off from the largest piece, and have less than this share of its length, are left empty."""
_LEAST_GUESS = 0.03
_DEEPEST_METRES = 25


@dataclass(frozen=True, eq=False)
class Settlement:
    ground: Ground
    mapped: land_use.People
    """The shares of the homes and of the days that follow what is mapped, and not the streets alone."""


class _Sites(NamedTuple):
    spots: Floats
    people: Floats
    """Rows of people at night and by day."""
    is_building: Bools


def settlement_of(extract: Extract, plane: Plane, frame: Shape, water: Shape) -> Settlement | None:
    """None if no street lies on land within the frame."""
    shapes = plane.shapes(extract.lines)
    spots, metres = _street_spots(extract, shapes, frame, water)
    if not len(spots):
        return None
    zones = _Zones(extract, shapes)
    sites, tree = _sites(extract, plane, shapes, zones), KDTree(spots)
    off, nearest = tree.query(sites.spots, distance_upper_bound=_REACH_METRES)
    mapped = np.zeros((len(spots), 2))
    np.add.at(mapped, nearest[off < np.inf], sites.people[off < np.inf])

    is_built = KDTree(sites.spots[sites.is_building]).query(spots)[0] < _BUILT_UP_METRES
    is_open = zones.holds(Zone.OPEN, spots, 0)
    is_settled = is_built.copy()
    for zone in (Zone.HOUSING, Zone.COMMERCE, Zone.INDUSTRY):
        is_settled |= (beside := zones.holds(zone, spots, _BESIDE_METRES))
        mapped += np.outer(metres * (beside & ~is_built), land_use.ON_A_METRE_OF_STREET[zone])

    # The more of a town is mapped, the likelier it is that a street with nothing mapped has nothing on it.
    unmapped = max(1 - metres[is_settled].sum() / metres.sum(), _LEAST_GUESS)
    guess = _guess(spots, metres, mapped[:, 0]) * np.where(is_settled | is_open, _LEAST_GUESS, unmapped)[:, None]
    totals = (mapped + guess).sum(axis=0)
    return Settlement(
        Ground(plane, spots, *((mapped + guess) / totals).T), land_use.People(*mapped.sum(axis=0) / totals)
    )


def _street_spots(extract: Extract, shapes: Shapes, frame: Shape, water: Shape) -> tuple[Floats, Floats]:
    """A point on the streets for each small square of land, and the metres of house fronts in that square."""
    passage = np.array(extract.by_tags(lambda tags: access.passage(tags, Mode.WALK)), dtype=np.int64)
    stoppable = np.flatnonzero((passage > 0) & (passage & Passage.NO_STOPPING == 0))
    near = stoppable[shapely.intersects(frame, shapes[stoppable])]
    points, at = shapely.get_coordinates(shapely.segmentize(shapes[near], _SPOT_METRES), return_index=True)
    is_step = np.diff(at) == 0
    line, steps = near[at[1:][is_step]], np.diff(points, axis=0)[is_step]
    spots, frontage = points[1:][is_step] - steps / 2, np.array(extract.by_tags(land_use.frontage))[line]
    metres = frontage * np.hypot(*steps.T)

    is_street = frontage >= land_use.LEAST_STREET_FRONTAGE
    kept = shapely.contains_xy(frame, *spots.T) & (metres > 0)
    kept &= is_street | (KDTree(spots[is_street]).query(spots, distance_upper_bound=_REACH_METRES)[0] == np.inf)
    kept[kept] = ~shapely.dwithin(water, shapely.points(spots[kept]), _FROM_WATER_METRES)
    piece = _pieces(extract, passage > 0)[line]
    size = np.bincount(piece, metres * kept)
    kept &= size[piece] >= _SMALLEST_PIECE * size.max(initial=0)

    order = np.flatnonzero(kept)[np.argsort(-frontage[kept], kind="stable")]
    _, first, square = np.unique(spots[order] // _SPOT_METRES, axis=0, return_index=True, return_inverse=True)
    return spots[order[first]], np.bincount(square, metres[order]).astype(float)


def _pieces(extract: Extract, is_open: Bools) -> Ints:
    """Number the lines so that one can walk between those with the same number."""
    line = extract.lines.line_of_point
    ids, node = np.unique(extract.node[is_open[line]], return_inverse=True)
    size = len(is_open) + len(ids)
    touches = coo_array((np.ones(len(node), dtype=bool), (line[is_open[line]], len(is_open) + node)), (size, size))
    return connected_components(touches, directed=False)[1][: len(is_open)]


def _guess(spots: Floats, metres: Floats, mapped_homes: Floats) -> Floats:
    """Rows of people at night and by day, from the streets alone. They get no more homes than mapped streets have."""
    homes, daytime = land_use.ON_A_METRE_OF_STREET[None]
    if (is_housed := KDTree(spots[mapped_homes > 0]).query(spots)[0] < _BUILT_UP_METRES).any():
        homes = min(homes, mapped_homes.sum() / metres[is_housed].sum())
    density = _density(spots, metres)
    return metres[:, None] * np.column_stack([homes * np.minimum(density, 1), daytime * density])


def _density(spots: Floats, metres: Floats) -> Floats:
    """How much street lies around each spot, as a share of what is usual."""
    _, first, block = np.unique(spots // (2 * _SPOT_METRES), axis=0, return_index=True, return_inverse=True)
    tree = KDTree(spots[first])
    pairs = tree.sparse_distance_matrix(tree, _NEIGHBOURHOOD_METRES, output_type="ndarray")
    around = np.bincount(pairs["i"], np.bincount(block, metres)[pairs["j"]])[block]
    return around / np.average(around, weights=metres)


class _Zones:
    def __init__(self, extract: Extract, shapes: Shapes) -> None:
        found = areas_of(extract, land_use.zone_of)
        self._areas = {zone: land_areas(shapes, [lines for kind, lines in found if kind is zone]) for zone in Zone}

    def holds(self, zone: Zone, spots: Floats, margin: float) -> Bools:
        inside = shapely.STRtree(shapely.points(spots)).query(self._areas[zone], "dwithin", margin)[1]
        return np.isin(np.arange(len(spots)), inside)


def _sites(extract: Extract, plane: Plane, shapes: Shapes, zones: _Zones) -> _Sites:
    """Buildings, and places that people visit."""
    outlined = areas_of(extract, lambda tags: land_use.is_site(tags) and tags, ways=False)
    tags = [*extract.sites.tags, *(tags for tags, _ in outlined)]
    corners = [shapely.get_coordinates(shapes[lines[0]])[:1] for _, lines in outlined]
    spots = np.vstack([plane.flat(extract.sites.spots), *corners])
    outline = np.append(extract.sites.outline_metres, [shapely.length(shapes[lines]).max() for _, lines in outlined])
    floor = outline / 4 * np.minimum(outline / 4, _DEEPEST_METRES) * answers(tags, land_use.floors)
    use = np.array(answers(tags, land_use.building_use), dtype=object)
    for zone in (Zone.COMMERCE, Zone.INDUSTRY, Zone.HOUSING):
        use[~use.astype(bool) & zones.holds(zone, spots, 0)] = zone
    people = np.array([land_use.ON_A_SQUARE_METRE_OF_FLOOR[one] for one in use]).reshape(-1, 2) * floor[:, None]
    people[:, 1] += answers(tags, land_use.visitors)
    return _Sites(spots, people, np.array(answers(tags, land_use.is_building), dtype=bool) & (outline > 0))
