"""The streets that one mode of travel may use, with its rules, and the edits that join places to them.

A *node* is a numbered position. A *line* is a run of nodes, and is all or part of one OpenStreetMap *way*. A *point* is
one entry in the list of all lines' nodes, so a node where two lines cross is two points.
"""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.lines import Lines

_MIN_NETWORK_SHARE = 0.2
"""A connected piece of street counts as a network if it has this share of the points of the largest piece."""
NO_OSM_ID = 0
"""The `way_id` of a line that is not an OpenStreetMap way, such as the link from a place to its street."""


class Passage(IntEnum):
    """The bits that say how a line may be used."""

    FORWARD = 1
    BACKWARD = 2
    PRIVATE = 4
    """A trip may begin or end on the line, but runs through it only if there is no other way."""
    LAST_RESORT = 8
    """The line is used only if there is no other way, as when a bicycle must be carried."""
    NO_STOPPING = 16
    """One cannot step onto the line from the side, as with a tunnel or a motorway."""


BOTH_WAYS = Passage.FORWARD | Passage.BACKWARD


@dataclass(frozen=True, eq=False)
class TurnRule:
    """A turn restriction: a turn that is forbidden, or the only one that is allowed."""

    ways: tuple[int, ...]
    """OpenStreetMap way ids, in order: the "from" way, any "via" ways, and the "to" way."""
    via: int | None
    """The node at which two ways meet, if the rule names one."""
    is_only_turn: bool
    """Whether this is the one turn allowed, and not one forbidden."""


@dataclass(frozen=True, eq=False)
class Roads:
    """Lines of street. They join where they share a node, and nowhere else: a bridge does not join the street below."""

    node_positions: Floats
    """The latitude and longitude of each node."""
    node_of_point: Ints
    """The nodes along the lines, one line after another."""
    sizes: Ints
    """How many points each line has."""
    way_id: Ints
    """For each line, OpenStreetMap's id."""
    passage: Ints
    """For each line, the bits of `Passage`."""
    turn_rules: tuple[TurnRule, ...] = ()

    @cached_property
    def lines(self) -> Lines:
        """The lines as latitudes and longitudes."""
        return Lines(self.node_positions[self.node_of_point], self.sizes)

    @cached_property
    def is_in_network(self) -> Bools:
        """Whether each line is in a large connected component, ignoring one-way rules."""
        piece = connected_pieces(
            self.lines.line_of_point, self.node_of_point, len(self.sizes), len(self.node_positions)
        )
        points_in_piece = np.bincount(piece, self.sizes)
        return points_in_piece[piece] >= _MIN_NETWORK_SHARE * points_in_piece.max(initial=0)

    def with_nodes(self, positions: Floats) -> tuple["Roads", Ints]:
        """Give the roads with new nodes at these latitudes and longitudes, and the new nodes' numbers."""
        new_nodes = len(self.node_positions) + np.arange(len(positions))
        return replace(self, node_positions=np.vstack([self.node_positions, positions])), new_nodes

    def split_at(self, points: Ints, shares: Floats) -> tuple["Roads", Ints]:
        """Give the roads with a node at `shares[i]` of the way from `points[i]` to the next point, and those nodes."""
        nodes = self.node_of_point[np.where(shares >= 1, points + 1, points)]
        is_between = (shares > 0) & (shares < 1)
        cuts, cut_number = np.unique(np.column_stack([points, shares])[is_between], axis=0, return_inverse=True)
        point_before = cuts[:, 0].astype(np.int64)
        cut_shares = cuts[:, 1:]
        start = self.lines.points[point_before]
        end = self.lines.points[point_before + 1]
        roads, new_nodes = self.with_nodes(start + cut_shares * (end - start))
        nodes[is_between] = new_nodes[cut_number]
        node_of_point = np.insert(self.node_of_point, point_before + 1, new_nodes)
        sizes = self.sizes + np.bincount(self.lines.line_of_point[point_before], minlength=len(self.sizes))
        return replace(roads, node_of_point=node_of_point, sizes=sizes), nodes

    def with_links(self, node_pairs: Ints, passage: int = 0) -> "Roads":
        """Join each pair of nodes by a straight line, which is open both ways and has any further bits of `passage`."""
        count = len(node_pairs)
        return replace(
            self,
            node_of_point=np.append(self.node_of_point, node_pairs),
            sizes=np.append(self.sizes, np.full(count, 2)),
            way_id=np.append(self.way_id, np.full(count, NO_OSM_ID)),
            passage=np.append(self.passage, np.full(count, BOTH_WAYS | passage)),
        )

    def closed_at(self, barrier_nodes: Ints) -> "Roads":
        """Make each barrier a dead end from every side, by cutting the lines there and giving each end its own node."""
        line = self.lines.line_of_point
        is_inner = (np.diff(line, prepend=-1) == 0) & (np.diff(line, append=-1) == 0)
        is_cut = np.isin(self.node_of_point, barrier_nodes) & is_inner
        # A point that is cut appears twice: it ends one new line, and starts the next.
        old_point = np.repeat(np.arange(len(line)), np.where(is_cut, 2, 1))
        starts_old_line = np.diff(line[old_point], prepend=-1) != 0
        is_repeat = np.diff(old_point, prepend=-1) == 0
        starts = np.flatnonzero(starts_old_line | is_repeat)
        old_line = line[old_point[starts]]

        node_of_point = self.node_of_point[old_point]
        is_at_barrier = np.isin(node_of_point, barrier_nodes)
        roads, dead_ends = self.with_nodes(self.node_positions[node_of_point[is_at_barrier]])
        node_of_point[is_at_barrier] = dead_ends
        return replace(
            roads,
            node_of_point=node_of_point,
            sizes=np.diff(starts, append=len(node_of_point)),
            way_id=self.way_id[old_line],
            passage=self.passage[old_line],
        )


def connected_pieces(line_of_point: Ints, node_of_point: Ints, line_count: int, node_count: int) -> Ints:
    """Number the lines so that those which are joined through shared nodes have the same number."""
    size = line_count + node_count  # The graph has a vertex for each line, and then one for each node.
    touches = coo_array((np.ones(len(line_of_point)), (line_of_point, line_count + node_of_point)), (size, size))
    _, piece = connected_components(touches, directed=False)
    return piece[:line_count]
