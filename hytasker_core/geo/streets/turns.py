"""Forbid turns, also those that run along a street, such as a U-turn across a dual carriageway."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.geo.streets.roads import NO_WAY_ID, TurnRule

_MOST_ARCS_IN_A_TURN = 12


class Turns:
    """Moves are columns of a vertex, an arc that leaves it, and the vertex that the arc leads to, in order of vertex.

    Each arc must have a vertex of its own.
    """

    def __init__(self, moves: Ints, way_of_arc: Ints, head_of_arc: Ints, vertex_of_arc: Ints) -> None:
        self._moves, self._way, self._head, self._vertex = moves, way_of_arc, head_of_arc, vertex_of_arc
        self._changed: dict[int, dict[int, int]] = {}
        self._next_vertex = int(vertex_of_arc.max(initial=0)) + 1

    def obeying(self, rules: Sequence[TurnRule]) -> Ints:
        arcs_of = defaultdict(list)
        for arc in np.flatnonzero(np.isin(self._way, [rule.ways[0] for rule in rules])):
            arcs_of[self._way[arc]].append(arc)
        for rule in sorted(rules, key=lambda rule: len(rule.ways)):  # So that copies inherit the shorter rules.
            for arc in arcs_of[rule.ways[0]]:
                if rule.via in (None, self._head[arc]):
                    for along in list(self._paths(int(self._vertex[arc]), rule, ())):
                        self._apply(rule, int(self._vertex[arc]), along)
        changed = [(vertex, *move) for vertex, exits in self._changed.items() for move in exits.items()]
        unchanged = self._moves[:, ~np.isin(self._moves[0], list(self._changed))]
        return np.hstack([unchanged, np.array(changed, dtype=np.int64).reshape(-1, 3).T])

    def _exits(self, vertex: int) -> dict[int, int]:
        if vertex not in self._changed:
            first, last = np.searchsorted(self._moves[0], [vertex, vertex + 1])
            self._changed[vertex] = dict(self._moves[1:, first:last].T.tolist())
        return self._changed[vertex]

    def _paths(self, vertex: int, rule: TurnRule, along: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        """The arcs that lead from a vertex over the rule's middle ways to its last one."""
        exits, middle = self._exits(vertex), set(rule.ways[1:-1])
        if {self._way[arc] for arc in along} == middle and rule.ways[-1] in self._way[list(exits)]:
            yield along
        elif len(along) < _MOST_ARCS_IN_A_TURN:
            for arc, after in exits.items():
                if self._way[arc] in middle and self._head[arc] not in self._head[list(along)]:
                    yield from self._paths(after, rule, (*along, arc))

    def _apply(self, rule: TurnRule, vertex: int, along: tuple[int, ...]) -> None:
        """Those who come this way get their own copy of each vertex on it. Stopping at a place is always allowed."""
        for arc in along:
            exits = self._exits(vertex)
            if arc not in exits:
                return
            self._changed[self._next_vertex] = dict(self._exits(exits[arc]))
            vertex = exits[arc] = self._next_vertex
            self._next_vertex += 1
        self._changed[vertex] = {
            arc: after
            for arc, after in self._exits(vertex).items()
            if self._way[arc] == NO_WAY_ID or (self._way[arc] == rule.ways[-1]) == rule.only
        }
