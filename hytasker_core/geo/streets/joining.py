"""Join places to the streets, and pieces of street to each other where an extract has cut them apart."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.lines import ranges
from hytasker_core.geo.plane import Plane, Shape, Shapes
from hytasker_core.geo.streets.network import Network
from hytasker_core.geo.streets.roads import Passage, Roads

_NETWORK_METRES, _ISLET_METRES = 2000, 300
"""A piece with less street than the first is a stray bit. From the second up it may still serve an island."""
_GAP_METRES = 500
"""Streets further apart than this are not taken to be joined, unless the extract's edge has cut them."""
_ON_STREET_METRES, _MUCH_NEARER_METRES = 2, 20
_DITCH_METRES = 10
"""Narrower water does not stop a walker."""


@dataclass(frozen=True, eq=False)
class Joined:
    network: Network
    link_metres: Floats
    """From each place to its street; infinite where water lies between."""
    gap_metres: tuple[float, ...]
    """The straight lines that stand in for missing streets."""
    is_whole: bool
    """Whether all places lie on one piece of street, without the help of such lines."""


class _Segments(NamedTuple):
    """The straight steps of the streets, from one point to the next."""

    point: Ints
    nodes: Ints
    piece: Ints
    allows_stopping: Bools
    shape: Shapes


@dataclass(frozen=True, eq=False)
class Joiner:
    roads: Roads
    turns_freely: bool
    plane: Plane
    water: Shape
    cut_ends: Floats
    """Where streets leave the extract, as rows of latitude and longitude."""

    def join(self, spots: Floats) -> Joined:
        """Link each place to a network of streets.

        A place may lie on a street that cannot be both reached and left, such as a one-way street that runs off the
        extract. It is linked to that too, and its longer link then serves only where that street does not.
        """
        places = shapely.points(self.plane.flat(spots))
        segment = np.array([self._segment_for(*pair) for pair in zip(places, self._metres_off(places), strict=True)])
        linked = np.flatnonzero(segment >= 0)
        metres = np.full(len(spots), np.inf)
        metres[linked] = shapely.distance(places[linked], self._segments.shape[segment[linked]])
        on_stub, stub = self._nearer_stubs(places, metres)
        place = np.append(linked, on_stub)
        roads, on_street = self._split_for(places[place], np.append(segment[linked], stub))
        roads, nodes = roads.with_nodes(spots)
        is_spare = np.append(np.isin(linked, on_stub), np.zeros(len(stub), dtype=bool))
        pieces = np.unique(self._segments.piece[segment[linked]])
        links, gaps = np.column_stack([nodes[place], on_street]), self._gaps(pieces)
        nearest = metres.copy()
        nearest[on_stub] = shapely.distance(places[on_stub], self._segments.shape[stub])
        roads = roads.with_links(np.vstack([links[~is_spare], nodes[self._neighbours(places, nearest)]]))
        roads = roads.with_links(np.vstack([links[is_spare], gaps]), Passage.LAST_RESORT)
        gap_metres = np.hypot(*(self._flat[gaps[:, 0]] - self._flat[gaps[:, 1]]).T)
        network = Network(roads, nodes, self.turns_freely, self._edge_nodes)
        return Joined(network, metres, tuple(gap_metres.tolist()), len(pieces) <= 1)

    @property
    def has_streets(self) -> bool:
        return bool(self._piece_metres.any())

    @cached_property
    def _flat(self) -> Floats:
        return self.plane.flat(self.roads.spots)

    @cached_property
    def _edge_nodes(self) -> Ints:
        metres, nodes = KDTree(self._flat).query(self.plane.flat(self.cut_ends))
        return nodes[metres < _ON_STREET_METRES]

    @cached_property
    def _segments(self) -> _Segments:
        roads, network = self.roads, Network(self.roads, np.arange(0), self.turns_freely, self._edge_nodes)
        first, last = network.stretch_ends
        point, piece = ranges(first, last - first), np.repeat(network.pieces(), last - first)
        nodes = roads.node[point[:, None] + (0, 1)]
        kept = np.diff(self._flat[nodes], axis=1).any(axis=(1, 2))
        allows_stopping = roads.passage[roads.lines.line_of_point[point[kept]]] & Passage.NO_STOPPING == 0
        shapes = shapely.linestrings(self._flat[nodes[kept]])
        return _Segments(point[kept], nodes[kept], piece[kept], allows_stopping, shapes)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self._segments.shape)

    @cached_property
    def _piece_metres(self) -> Floats:
        """For each segment, how much street its piece has; 0 on a stub."""
        piece = self._segments.piece
        return np.bincount(piece + 1, shapely.length(self._segments.shape) * (piece >= 0)).astype(float)[piece + 1]

    @cached_property
    def _is_in_network(self) -> Bools:
        return self._piece_metres >= min(_NETWORK_METRES, self._piece_metres.max())

    def _metres_off(self, places: Shapes) -> Floats:
        """From each place to the nearest street of a network."""
        good = self._is_in_network & self._segments.allows_stopping
        tree = shapely.STRtree(self._segments.shape[good if good.any() else self._is_in_network])
        return tree.query_nearest(places, return_distance=True, all_matches=False)[1]

    def _segment_for(self, place: Shape, metres_off: float) -> int:
        """The best street that can be reached on land, or -1. Most places need only the first, small search."""
        for radius, worst in ((metres_off + 0.01,) * 2, (metres_off + _GAP_METRES, np.inf)):
            found = self._tree.query(place, "dwithin", radius)
            found = found[self._segments.piece[found] >= 0]
            metres = shapely.distance(place, self._segments.shape[found])
            # An islet's streets come after any network near by; stray bits, tunnels and the like after all else.
            is_stray = self._piece_metres[found] < _ISLET_METRES
            rank = metres + ~self._is_in_network[found] * (_GAP_METRES + is_stray * metres_off)
            rank[~self._segments.allows_stopping[found] & (metres > _ON_STREET_METRES)] += 2 * _GAP_METRES + metres_off
            found = found[np.argsort(rank, kind="stable")[: np.sum(rank <= worst)]]
            if len(dry := found[~self._crosses_water(shapely.shortest_line(place, self._segments.shape[found]))]):
                return int(dry[0])
        return -1

    def _nearer_stubs(self, places: Shapes, link_metres: Floats) -> tuple[Ints, Ints]:
        """The places that have a street outside the networks much nearer than their link, and that street."""
        (place, segment), metres = self._tree.query_nearest(places, return_distance=True, all_matches=False)
        is_nearer = (metres + _MUCH_NEARER_METRES < link_metres) & ~self._is_in_network[segment]
        is_nearer &= ~self._crosses_water(shapely.shortest_line(places, self._segments.shape[segment]))
        is_nearer &= self._segments.allows_stopping[segment] | (metres <= _ON_STREET_METRES)
        return place[is_nearer], segment[is_nearer]

    def _split_for(self, places: Shapes, segments: Ints) -> tuple[Roads, Ints]:
        """A place by a corner joins the corner itself, and so may be left by any street there."""
        shapes = self._segments.shape[segments]
        along, length = shapely.line_locate_point(shapes, places), shapely.length(shapes)
        at_an_end = np.minimum(along, length - along) < _ON_STREET_METRES
        shares = np.where(at_an_end, np.round(along / length), along / length)
        return self.roads.split_at(self._segments.point[segments], shares)

    def _crosses_water(self, links: Shapes) -> Bools:
        """A link that begins in the water, from a jetty or the middle of a merged cell, has no choice."""
        wet = shapely.intersects(self.water, links) & ~shapely.intersects(self.water, shapely.get_point(links, 0))
        if wet.any():
            near = shapely.clip_by_rect(self.water, *shapely.total_bounds(links[wet]) + np.array([-1, -1, 1, 1]))
            wet[wet] = shapely.length(shapely.intersection(shapely.make_valid(near), links[wet])) > _DITCH_METRES
        return wet

    def _neighbours(self, places: Shapes, link_metres: Floats) -> Ints:
        """The pairs of places that are nearer to each other than to a street."""
        reach = np.minimum(link_metres, np.where(np.isinf(link_metres), _GAP_METRES, np.inf))
        a, b = shapely.STRtree(places).query(places, "dwithin", reach + 0.01)
        pairs = np.column_stack([a, b])[(a < b) & (shapely.distance(places[a], places[b]) <= reach[b] + 0.01)]
        return pairs[~self._crosses_water(shapely.shortest_line(*places[pairs.T]))]

    def _gaps(self, pieces: Ints) -> Ints:
        """For each of the pieces that can be joined to a larger one, the two nodes that are nearest on land."""
        segments, gaps = self._segments, []
        size = dict(zip(segments.piece.tolist(), self._piece_metres.tolist(), strict=True))
        waiting = set(pieces.tolist())
        while len(waiting) > 1:
            waiting.remove(piece := min(sorted(waiting), key=size.__getitem__))
            is_larger = self._is_in_network & (self._piece_metres > size[piece])
            others = np.flatnonzero((is_larger | np.isin(segments.piece, list(waiting))) & segments.allows_stopping)
            if gap := self._gap(np.unique(segments.nodes[segments.piece == piece]), others):
                gaps.append((gap[0], segments.nodes[gap[1], gap[2]]))
                waiting.add(int(segments.piece[gap[1]]))
        return np.array(gaps, dtype=np.int64).reshape(-1, 2)

    def _gap(self, user_lists: Ints, others: Ints) -> tuple[int, int, int] | None:
        """One of the nodes, the one of the other segments that it is joined to, and at which end."""
        ends = self._flat[self._segments.nodes[others].ravel()]
        metres, nearest = KDTree(ends).query(self._flat[user_lists])
        most = np.inf if np.isin(user_lists, self._edge_nodes).any() else _GAP_METRES
        order = np.argsort(metres, kind="stable")[: np.sum(metres < most)]
        links = shapely.linestrings(np.stack([self._flat[user_lists[order]], ends[nearest[order]]], axis=1))
        if not len(dry := order[~shapely.intersects(self.water, links)]):
            return None
        other, end = divmod(int(nearest[dry[0]]), 2)
        return int(user_lists[dry[0]]), int(others[other]), end
