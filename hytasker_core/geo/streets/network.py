"""Roads as a graph in which every walk obeys their rules.

A *stretch* runs from one junction to the next, and an *arc* is a stretch in one direction. A vertex of the graph is a
way of arriving at a junction, since what one may do next depends on where one came from.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.lines import Lines, ranges
from hytasker_core.geo.streets.roads import NO_WAY_ID, Passage, Roads
from hytasker_core.geo.streets.turns import Turns
from hytasker_core.geo.streets.ways import Ways
from hytasker_core.geo.travel import CM_PER_KM


class _Role(IntEnum):
    """A private stretch has arcs in two roles, so that a way can begin and end on it, but not cut through."""

    LEAVING = 0
    PUBLIC = 1
    ARRIVING = 2


class _Arcs(NamedTuple):
    """In the order of the nodes that they leave from."""

    code: Ints
    """Twice the stretch, plus 1 backwards."""
    role: Ints
    line: Ints
    tail: Ints
    head: Ints


@dataclass(frozen=True, eq=False)
class Network:
    roads: Roads
    place_nodes: Ints
    """Ways begin and end at these nodes, and never pass through."""
    turns_freely: bool
    """A walker may turn round anywhere, and a vehicle only at a dead end."""
    edge_nodes: Ints
    """Where the extract has cut a street. That only looks like a dead end, so turning there is a last resort."""

    @cached_property
    def stretch_ends(self) -> Ints:
        """The first (row 0) and last (row 1) point of each stretch."""
        roads, lines = self.roads, self.roads.lines
        is_junction = np.bincount(roads.node)[roads.node] > 1
        is_junction[lines.starts[:-1]] = is_junction[lines.starts[1:] - 1] = True
        at = np.flatnonzero(is_junction)
        return np.array([at[:-1], at[1:]])[:, np.diff(lines.line_of_point[at]) == 0]

    @cached_property
    def stretch_cm(self) -> Ints:
        lat, lon = self.roads.lines.points.T
        along = np.append(0, km_apart(lat[:-1], lon[:-1], lat[1:], lon[1:]).cumsum())
        return np.rint(np.diff(along[self.stretch_ends], axis=0)[0] * CM_PER_KM).astype(np.int64)

    def pieces(self) -> Ints:
        """Number the stretches so that from each one can reach all with the same number. -1 is a one-way stub."""
        vertex, arc, after = self._moves
        graph = coo_array((np.ones(len(arc), dtype=bool), (vertex, after)), (self._moves.max(initial=0) + 1,) * 2)
        piece = connected_components(graph, connection="strong")[1]
        within = piece[vertex] == piece[after]
        stretch, found = self._arcs.code[arc[within]] // 2, piece[after[within]]
        order = np.argsort(np.bincount(found, self.stretch_cm[stretch])[found], kind="stable")
        pieces = np.full(len(self.stretch_cm), -1)
        pieces[stretch[order]] = found[order]  # Where its two directions differ, the larger piece is written last.
        return pieces

    def ways(self) -> Ways:
        (vertex, arc, after), arcs, (first, last) = self._moves, self._arcs, self.stretch_ends
        arrived_by = np.zeros(self._moves.max(initial=0) + 1, dtype=np.int64)
        arrived_by[after] = arc
        before, goes_on = arrived_by[vertex], np.isin(vertex, after)
        cuts_through = goes_on & (arcs.role[before] == _Role.ARRIVING) & (arcs.role[arc] == _Role.PUBLIC)
        is_u_turn = goes_on & (arcs.code[before] == arcs.code[arc] ^ 1) & (not self.turns_freely)
        turns_at_edge = np.isin(arcs.tail[arc], self.edge_nodes) & is_u_turn
        reluctant = cuts_through | turns_at_edge | (self.roads.passage[arcs.line[arc]] & Passage.LAST_RESORT > 0)
        columns = np.array([vertex, after, self.stretch_cm[arcs.code[arc] // 2], reluctant, arcs.code[arc]])
        lines = Lines(self.roads.lines.points[ranges(first, last - first + 1)], last - first + 1)
        return Ways.cheapest_of(len(self.place_nodes), columns, lines)

    @cached_property
    def _arcs(self) -> _Arcs:
        roads, points = self.roads, self.stretch_ends.T.ravel()
        line, node = roads.lines.line_of_point[points], roads.node[points]
        code = np.flatnonzero(roads.passage[line] & np.resize((Passage.FORWARD, Passage.BACKWARD), len(line)))
        is_private = roads.passage[line[code]] & Passage.PRIVATE > 0
        leaves, arrives = (np.isin(node[ends], self.place_nodes) for ends in (code, code ^ 1))
        role = np.select([leaves, arrives | is_private], [_Role.LEAVING, _Role.ARRIVING], _Role.PUBLIC)
        code, role = np.append(code, code[is_private]), np.append(role, np.full(is_private.sum(), _Role.LEAVING))
        order = np.argsort(node[code], kind="stable")
        code, role = code[order], role[order]
        return _Arcs(code, role, line[code], node[code], node[code ^ 1])

    @cached_property
    def _arrival(self) -> Ints:
        """The vertex that each arc leads to. On foot, arcs after which the same moves are open share one."""
        arcs, places = self._arcs, len(self.place_nodes)
        kind = len(_Role) * arcs.head + arcs.role if self.turns_freely else np.arange(len(arcs.code))
        place_at = np.full(len(self.roads.spots), -1)
        place_at[self.place_nodes] = np.arange(places)
        place = place_at[arcs.head]
        return np.where(place >= 0, places + place, 2 * places + np.unique(kind, return_inverse=True)[1])

    @cached_property
    def _moves(self) -> Ints:
        """Rows of a vertex, an arc by which one may leave it, and the vertex that this leads to."""
        arcs, places = self._arcs, len(self.place_nodes)
        passed, came_by = np.unique(self._arrival, return_index=True)
        passed, came_by = passed[passed >= 2 * places], came_by[passed >= 2 * places]
        start, first_arc = self._exits(self.place_nodes)
        at, arc = self._exits(arcs.head[came_by])
        allowed = self._may_follow(came_by[at], arc)
        arc = np.append(first_arc, arc[allowed])
        moves = np.array([np.append(start, passed[at[allowed]]), arc, self._arrival[arc]])
        if self.turns_freely:
            return moves
        return Turns(moves, self.roads.way[arcs.line], arcs.head, self._arrival).obeying(self.roads.turn_rules)

    def _exits(self, nodes: Ints) -> tuple[Ints, Ints]:
        """Each arc that leaves one of the nodes, after the position of that node."""
        first = np.searchsorted(self._arcs.tail, nodes)
        count = np.searchsorted(self._arcs.tail, nodes, side="right") - first
        return np.repeat(np.arange(len(nodes)), count), ranges(first, count)

    def _may_follow(self, came_by: Ints, arc: Ints) -> Bools:
        arcs = self._arcs
        allowed = (arcs.role[arc] != _Role.LEAVING) | (arcs.role[came_by] == _Role.LEAVING)
        if self.turns_freely:
            return allowed
        is_street = (self.roads.way[arcs.line] != NO_WAY_ID) & (arcs.role != _Role.LEAVING)
        is_dead_end = np.bincount(arcs.tail[is_street], minlength=len(self.roads.spots)) <= 1
        return allowed & ((arcs.code[arc] != arcs.code[came_by] ^ 1) | is_dead_end[arcs.tail[arc]])
