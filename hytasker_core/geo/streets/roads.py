"""The streets that one way of travelling may use, with its rules."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.lines import Lines

_GOOD_PART = 0.2
NO_WAY_ID = 0
"""In place of OpenStreetMap's id, for a line that is no street."""


class Passage(IntEnum):
    """The bits that say how a line may be used."""

    FORWARD = 1
    BACKWARD = 2
    PRIVATE = 4
    """A way may begin or end on it, but runs through it only if there is no other."""
    LAST_RESORT = 8
    """Used only if there is no other way, as when a bicycle must be carried."""
    NO_STOPPING = 16
    """One cannot step onto it from the side, as with a tunnel or a motorway."""


BOTH_WAYS = Passage.FORWARD | Passage.BACKWARD


@dataclass(frozen=True, eq=False)
class TurnRule:
    ways: tuple[int, ...]
    """The ids of the way that one comes from, of any that the turn runs along, and of the one that it leads to."""
    via: int | None
    """The node at which two ways meet, if the rule names one."""
    only: bool
    """Whether this is the one turn allowed, and not one forbidden."""


@dataclass(frozen=True, eq=False)
class Roads:
    """Lines join where they share a node, and nowhere else: a bridge does not join the street below."""

    spots: Floats
    """The latitude and longitude of each node."""
    node: Ints
    """The nodes along the lines, one line after another."""
    sizes: Ints
    way: Ints
    """For each line, OpenStreetMap's id."""
    passage: Ints
    turn_rules: tuple[TurnRule, ...] = ()

    @cached_property
    def lines(self) -> Lines:
        return Lines(self.spots[self.node], self.sizes)

    @cached_property
    def is_in_network(self) -> Bools:
        """Whether each line is joined to a good part of the others, whichever way one may go."""
        line, lines = self.lines.line_of_point, len(self.sizes)
        joints = coo_array((np.ones(len(line)), (line, lines + self.node)), (lines + len(self.spots),) * 2)
        piece = connected_components(joints, directed=False)[1][:lines]
        points = np.bincount(piece, self.sizes)
        return points[piece] >= _GOOD_PART * points.max(initial=0)

    def with_nodes(self, spots: Floats) -> tuple["Roads", Ints]:
        """Also give the new nodes' numbers."""
        return replace(self, spots=np.vstack([self.spots, spots])), len(self.spots) + np.arange(len(spots))

    def split_at(self, points: Ints, shares: Floats) -> tuple["Roads", Ints]:
        """Give the node that lies each share of the way from a point to the next, adding those that are new."""
        nodes = self.node[points + (shares >= 1)]
        between = (shares > 0) & (shares < 1)
        cuts, cut_of = np.unique(np.column_stack([points, shares])[between], axis=0, return_inverse=True)
        after = cuts[:, 0].astype(np.int64)
        start, end = self.lines.points[after], self.lines.points[after + 1]
        roads, new = self.with_nodes(start + cuts[:, 1:] * (end - start))
        nodes[between] = new[cut_of]
        sizes = self.sizes + np.bincount(self.lines.line_of_point[after], minlength=len(self.sizes))
        return replace(roads, node=np.insert(self.node, after + 1, new), sizes=sizes), nodes

    def with_links(self, pairs: Ints, passage: int = 0) -> "Roads":
        """Join each pair of nodes by a straight line, open both ways."""
        return replace(
            self,
            node=np.append(self.node, pairs),
            sizes=np.append(self.sizes, np.full(len(pairs), 2)),
            way=np.append(self.way, np.full(len(pairs), NO_WAY_ID)),
            passage=np.append(self.passage, np.full(len(pairs), BOTH_WAYS | passage)),
        )

    def closed_at(self, barriers: Ints) -> "Roads":
        """Make each barrier a dead end from every side, by cutting the lines there and giving each end its own node."""
        line = self.lines.line_of_point
        is_inner = (np.diff(line, prepend=-1) == 0) & (np.diff(line, append=-1) == 0)
        cut = np.isin(self.node, barriers) & is_inner
        point = np.repeat(np.arange(len(line)), 1 + cut)
        starts = np.flatnonzero((np.diff(line[point], prepend=-1) != 0) | (np.diff(point, prepend=-1) == 0))
        node, old_line = self.node[point], line[point[starts]]
        closed = np.isin(node, barriers)
        roads, node[closed] = self.with_nodes(self.spots[node[closed]])
        sizes = np.diff(starts, append=len(node))
        return replace(roads, node=node, sizes=sizes, way=self.way[old_line], passage=self.passage[old_line])
