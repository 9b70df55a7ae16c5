"""Estimate where people live and spend their days, from an OpenStreetMap extract. What is not mapped is guessed.

People are put on *spots*: points on the streets, in metres east and north. A spot's *frontage* is the metres of house
fronts that it stands for. *Premises* are buildings and places that people visit. An array of people has two columns:
those at night, and those by day.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.osm import access_rules, land_use
from hytasker_core.geo.osm.extract import Extract, Tags, map_shared_tags
from hytasker_core.geo.osm.land_use import Zone
from hytasker_core.geo.osm.polygons import fill_outlines, find_areas
from hytasker_core.geo.plane import Plane, Shape, Shapes
from hytasker_core.geo.streets.roads import Passage, connected_pieces
from hytasker_core.geo.travel import Mode
from hytasker_core.synthetic.ground import Ground

_SPOT_METRES = 50
"""There is at most one spot in each square of this side."""
_WATER_MARGIN_METRES = 15
_ZONE_MARGIN_METRES = 25
"""Zones are often drawn block by block, so that no street lies within them."""
_BUILT_UP_METRES = 75
"""A spot is built up if a mapped building is this near."""
_REACH_METRES = 200
"""A path gets spots only beyond this distance from any street. Premises count only within this distance of a spot."""
_NEIGHBOURHOOD_METRES = 300
"""The radius within which the density of streets is measured."""
_MIN_PIECE_SHARE = 0.2
"""Streets that are cut off from the largest piece, and have less than this share of its length, are left empty."""
_MIN_GUESS_WEIGHT = 0.03
"""The guess from the streets keeps this weight even in a fully mapped town, so that no spot is empty."""
_DEEPEST_BUILDING_METRES = 25


@dataclass(frozen=True, eq=False)
class Settlement:
    """Where a town's people are, and how much of that estimate comes from mapped features."""

    ground: Ground
    mapped: land_use.People
    """The shares of the people at night and by day that come from mapped premises and zones, not from guesses."""


class _Premises(NamedTuple):
    positions: Floats
    people: Floats
    is_building: Bools


class _Zones:
    """The mapped areas of housing, commerce, industry and open ground."""

    def __init__(self, extract: Extract, line_shapes: Shapes) -> None:
        areas = find_areas(extract, land_use.zone_of)
        self._polygons = {}
        for zone in Zone:
            outlines = [outline for kind, outline in areas if kind is zone]
            self._polygons[zone] = fill_outlines(line_shapes, outlines)

    def contains(self, zone: Zone, points: Floats, margin_metres: float = 0) -> Bools:
        """Whether each point lies in a zone of this kind, or within the margin of one."""
        _, inside = shapely.STRtree(shapely.points(points)).query(self._polygons[zone], "dwithin", margin_metres)
        return np.isin(np.arange(len(points)), inside)


def estimate_settlement(extract: Extract, plane: Plane, town_shape: Shape, water: Shape) -> Settlement | None:
    """Spread people over the streets within `town_shape`, or give None if no street lies on land there."""
    line_shapes = plane.shapes(extract.lines)
    spots, frontage = _street_spots(extract, line_shapes, town_shape, water)
    if not len(spots):
        return None
    zones = _Zones(extract, line_shapes)
    premises = _gather_premises(extract, plane, line_shapes, zones)

    mapped = np.zeros((len(spots), 2))
    metres_to_spot, nearest_spot = KDTree(spots).query(premises.positions, distance_upper_bound=_REACH_METRES)
    is_in_reach = metres_to_spot < np.inf
    np.add.at(mapped, nearest_spot[is_in_reach], premises.people[is_in_reach])

    is_built_up = _metres_to_nearest(spots, premises.positions[premises.is_building]) < _BUILT_UP_METRES
    is_settled = is_built_up.copy()
    for zone in (Zone.HOUSING, Zone.COMMERCE, Zone.INDUSTRY):
        is_in_zone = zones.contains(zone, spots, _ZONE_MARGIN_METRES)
        is_settled |= is_in_zone
        mapped += np.outer(frontage * (is_in_zone & ~is_built_up), land_use.PEOPLE_PER_METRE_OF_STREET[zone])

    # The more of a town is mapped, the likelier it is that a street with nothing mapped has nothing on it.
    unmapped_share = max(1 - frontage[is_settled].sum() / frontage.sum(), _MIN_GUESS_WEIGHT)
    is_use_known = is_settled | zones.contains(Zone.OPEN, spots)
    guess_weight = np.where(is_use_known, _MIN_GUESS_WEIGHT, unmapped_share)
    people = mapped + _guess_people(spots, frontage, mapped[:, 0]) * guess_weight[:, None]
    totals = people.sum(axis=0)
    homes, daytime = (people / totals).T
    return Settlement(Ground(plane, spots, homes, daytime), land_use.People(*mapped.sum(axis=0) / totals))


def _street_spots(extract: Extract, line_shapes: Shapes, town_shape: Shape, water: Shape) -> tuple[Floats, Floats]:
    """A spot on the streets for each small square of land, and the frontage in that square."""
    passage = np.array(extract.map_tags(lambda tags: access_rules.passage(tags, Mode.WALK)), dtype=np.int64)
    is_walkable = passage > 0
    lines = np.flatnonzero(is_walkable & (passage & Passage.NO_STOPPING == 0))
    lines = lines[shapely.intersects(town_shape, line_shapes[lines])]

    # The lines are cut into short steps, and the middle of each step may become a spot.
    points, shape_of_point = shapely.get_coordinates(
        shapely.segmentize(line_shapes[lines], _SPOT_METRES), return_index=True
    )
    is_step = np.diff(shape_of_point) == 0
    steps = np.diff(points, axis=0)[is_step]
    middles = points[1:][is_step] - steps / 2
    line_of_step = lines[shape_of_point[1:][is_step]]
    frontage_share = np.array(extract.map_tags(land_use.frontage))[line_of_step]
    frontage = frontage_share * np.hypot(*steps.T)

    is_street = frontage_share >= land_use.MIN_STREET_FRONTAGE
    metres_to_street, _ = KDTree(middles[is_street]).query(middles, distance_upper_bound=_REACH_METRES)
    is_usable = shapely.contains_xy(town_shape, *middles.T) & (frontage > 0)
    is_usable &= is_street | (metres_to_street == np.inf)
    is_usable[is_usable] = ~shapely.dwithin(water, shapely.points(middles[is_usable]), _WATER_MARGIN_METRES)
    piece = _walkable_pieces(extract, is_walkable)[line_of_step]
    piece_frontage = np.bincount(piece, frontage * is_usable)
    is_usable &= piece_frontage[piece] >= _MIN_PIECE_SHARE * piece_frontage.max(initial=0)

    # In each square, the step that is most lined with houses gives the spot.
    best_first = np.flatnonzero(is_usable)[np.argsort(-frontage_share[is_usable], kind="stable")]
    _, first, square = np.unique(middles[best_first] // _SPOT_METRES, axis=0, return_index=True, return_inverse=True)
    return middles[best_first[first]], np.bincount(square, frontage[best_first]).astype(float)


def _walkable_pieces(extract: Extract, is_walkable: Bools) -> Ints:
    """For each of the extract's lines, the number of its connected component for a walker."""
    line_of_point = extract.lines.line_of_point
    is_on_walkable_line = is_walkable[line_of_point]
    node_ids, node_of_point = np.unique(extract.node_ids[is_on_walkable_line], return_inverse=True)
    return connected_pieces(line_of_point[is_on_walkable_line], node_of_point, len(is_walkable), len(node_ids))


def _guess_people(spots: Floats, frontage: Floats, mapped_homes: Floats) -> Floats:
    """Guess each spot's people from the streets alone. A street gets no more homes than mapped streets have."""
    homes_per_metre, daytime_per_metre = land_use.PEOPLE_PER_METRE_OF_STREET[None]
    is_near_homes = _metres_to_nearest(spots, spots[mapped_homes > 0]) < _BUILT_UP_METRES
    if is_near_homes.any():
        homes_per_metre = min(homes_per_metre, mapped_homes.sum() / frontage[is_near_homes].sum())
    density = _street_density(spots, frontage)
    return frontage[:, None] * np.column_stack([homes_per_metre * np.minimum(density, 1), daytime_per_metre * density])


def _street_density(spots: Floats, frontage: Floats) -> Floats:
    """How much frontage lies around each spot, relative to the town's mean. Spots are pooled in blocks, for speed."""
    _, first, block = np.unique(spots // (2 * _SPOT_METRES), axis=0, return_index=True, return_inverse=True)
    tree = KDTree(spots[first])
    near_pairs = tree.sparse_distance_matrix(tree, _NEIGHBOURHOOD_METRES, output_type="ndarray")
    block_frontage = np.bincount(block, frontage)
    frontage_around = np.bincount(near_pairs["i"], block_frontage[near_pairs["j"]])[block]
    return frontage_around / np.average(frontage_around, weights=frontage)


def _metres_to_nearest(points: Floats, targets: Floats) -> Floats:
    metres, _ = KDTree(targets).query(points)
    return metres


def _gather_premises(extract: Extract, plane: Plane, line_shapes: Shapes, zones: _Zones) -> _Premises:
    """All premises with their people: those mapped as a node or a way, and then those mapped as a relation."""
    relations = find_areas(extract, _tags_if_premises, relations_only=True)
    tags = [*extract.premises.tags, *(relation_tags for relation_tags, _ in relations)]
    first_corners = [shapely.get_coordinates(line_shapes[outline[0]])[:1] for _, outline in relations]
    positions = np.vstack([plane.flat(extract.premises.positions), *first_corners])
    relation_outlines = [shapely.length(line_shapes[outline]).max() for _, outline in relations]
    outline_metres = np.append(extract.premises.outline_metres, relation_outlines)

    # A building is taken to be square, up to a greatest depth.
    side = outline_metres / 4
    floor_area = side * np.minimum(side, _DEEPEST_BUILDING_METRES) * map_shared_tags(tags, land_use.floors)
    uses = np.array(map_shared_tags(tags, land_use.building_use), dtype=object)
    for zone in (Zone.COMMERCE, Zone.INDUSTRY, Zone.HOUSING):
        is_unknown = ~uses.astype(bool)
        uses[is_unknown & zones.contains(zone, positions)] = zone
    people = np.array([land_use.PEOPLE_PER_SQUARE_METRE[use] for use in uses]).reshape(-1, 2) * floor_area[:, None]
    people[:, 1] += map_shared_tags(tags, land_use.visitors)
    is_building = np.array(map_shared_tags(tags, land_use.is_building), dtype=bool) & (outline_metres > 0)
    return _Premises(positions, people, is_building)


def _tags_if_premises(tags: Tags) -> Tags | None:
    if land_use.is_premises(tags):
        return tags
    return None
