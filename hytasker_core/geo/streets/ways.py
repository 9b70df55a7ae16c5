"""A directed graph of streets with a line to draw for each edge, and the shortest ways through it between places.

Some edges are a *last resort*, such as steps for a bicycle. The shortest way is the one with the fewest of those, and
then the fewest centimetres.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.progress import Progress, silent
from hytasker_core.geo.lines import Lines
from hytasker_core.geo.travel import NO_WAY

MAX_PLACES = 3_000
"""The most places between which distances on streets are found."""
_LAST_RESORT_COST = 2**36
"""Added to a way's cost for each last resort. It is more than any way is long, so the remainder is the length."""
_CELLS_AT_ONCE = 4_000_000
"""Origins times vertices in one batch of searches, which bounds their memory."""


@dataclass(frozen=True, eq=False)
class Ways:
    """The graph as arrays with an entry for each edge, in order of tail and then head.

    Trips from place p start at vertex p, and trips to it end at vertex `places + p`.
    """

    places: int
    """How many places there are."""
    tail: Ints
    """The vertex that the edge leaves."""
    head: Ints
    """The vertex that the edge leads to."""
    cm: Ints
    reluctant: Ints
    """1 where the edge is a last resort, and otherwise 0."""
    line: Ints
    """Twice the number of the edge's line in `lines`, plus 1 if the edge runs along it backwards."""
    lines: Lines

    @classmethod
    def without_parallel_edges(
        cls, *, places: int, tail: Ints, head: Ints, cm: Ints, reluctant: Ints, line: Ints, lines: Lines
    ) -> "Ways":
        """Build the graph from edges in any order. Of several between the same two vertices, the cheapest is kept."""
        order = np.lexsort((cm, reluctant, head, tail))
        is_cheapest = (np.diff(tail[order], prepend=-1) != 0) | (np.diff(head[order], prepend=-1) != 0)
        edges = order[is_cheapest]
        return cls(places, tail[edges], head[edges], cm[edges], reluctant[edges], line[edges], lines)

    @cached_property
    def vertex_count(self) -> int:
        return max(2 * self.places, int(self.tail.max(initial=0)) + 1, int(self.head.max(initial=0)) + 1)

    @cached_property
    def costs(self) -> csr_array:
        """The cost of each edge, as a sparse matrix of tails (rows) and heads (columns)."""
        size = self.vertex_count
        row_starts = np.searchsorted(self.tail, np.arange(size + 1))
        costs = (self.cm + _LAST_RESORT_COST * self.reluctant).astype(float)
        return csr_array((costs, self.head.astype(np.int32), row_starts.astype(np.int32)), (size, size))

    def table_cm(self) -> Ints:
        """The length of the shortest way from each place (rows) to each place (columns), or NO_WAY."""
        return np.vstack([rows for rows, _ in self._search_in_batches(silent)])

    def distances_and_used_streets(self, progress: Progress) -> tuple[Ints, "Ways"]:
        """Give `table_cm`, and the graph of only the edges that shortest ways take, which is small enough to store."""
        table_rows = []
        is_used = np.zeros(len(self.tail), dtype=bool)
        for rows, predecessors in self._search_in_batches(progress):
            table_rows.append(rows)
            is_used[self._edges_taken(predecessors)] = True
        return np.vstack(table_rows), self._subgraph(np.flatnonzero(is_used))

    def _subgraph(self, edges: Ints) -> "Ways":
        """The graph of these edges, with its vertices and lines numbered anew. Places keep their vertex numbers."""
        place_vertices = np.arange(2 * self.places)
        old_vertices = np.concatenate([place_vertices, self.tail[edges], self.head[edges]])
        _, new_vertices = np.unique(old_vertices, return_inverse=True)
        tail, head = new_vertices[len(place_vertices) :].reshape(2, -1)
        old_line, is_backwards = np.divmod(self.line[edges], 2)
        used_lines, new_line = np.unique(old_line, return_inverse=True)
        lines = self.lines.take(used_lines).rounded()
        return Ways(self.places, tail, head, self.cm[edges], self.reluctant[edges], 2 * new_line + is_backwards, lines)

    def path(self, origin: int, target: int) -> Floats:
        """The shortest way between two places, as rows of latitude and longitude. It is empty if there is no way."""
        _, predecessor = dijkstra(self.costs, indices=origin, return_predecessors=True)
        backwards = [self.places + target]
        while predecessor[backwards[-1]] >= 0:
            backwards.append(predecessor[backwards[-1]])
        vertices = np.array(backwards[::-1], dtype=np.int64)
        parts: list[Floats] = [np.empty((0, 2))]
        for step, edge in enumerate(self._edges_between(vertices[:-1], vertices[1:])):
            line, is_backwards = divmod(int(self.line[edge]), 2)
            points = self.lines[line]
            if is_backwards:
                points = points[::-1]
            if step > 0:  # Each line starts where the one before ends.
                points = points[1:]
            parts.append(points)
        return np.vstack(parts)

    def _search_in_batches(self, progress: Progress) -> Iterator[tuple[Ints, Ints]]:
        """Yield, for each batch of origins, their rows of `table_cm` and Dijkstra's predecessors (origin by vertex)."""
        batch_size = max(_CELLS_AT_ONCE // self.vertex_count, 1)
        for first in range(0, self.places, batch_size):
            progress(first / self.places, "finding the shortest ways")
            origins = np.arange(first, min(first + batch_size, self.places))
            costs, predecessors = dijkstra(self.costs, indices=origins, return_predecessors=True)
            costs_to_places = costs[:, self.places : 2 * self.places]
            cm = np.nan_to_num(costs_to_places, posinf=0) % _LAST_RESORT_COST
            rows = np.where(np.isinf(costs_to_places), NO_WAY, cm).astype(np.int64)
            rows[origins - first, origins] = 0
            yield rows, predecessors

    def _edges_taken(self, predecessors: Ints) -> Ints:
        """The edges on the shortest ways from a batch of origins to all places.

        All ways are followed back from their ends at once, each only until it meets one that was followed.
        """
        is_followed = np.zeros(predecessors.shape, dtype=bool)
        origin, target = np.divmod(np.arange(len(predecessors) * self.places), self.places)
        vertex = self.places + target
        while len(origin):
            goes_on = (predecessors[origin, vertex] >= 0) & ~is_followed[origin, vertex]
            origin = origin[goes_on]
            vertex = vertex[goes_on]
            is_followed[origin, vertex] = True
            vertex = predecessors[origin, vertex]
        origin, vertex = np.nonzero(is_followed)
        return self._edges_between(predecessors[origin, vertex].astype(np.int64), vertex)

    @cached_property
    def _edge_keys(self) -> Ints:
        """One number for each edge's pair of vertices. The keys are sorted, which allows binary search."""
        return self.tail * self.vertex_count + self.head

    def _edges_between(self, tails: Ints, heads: Ints) -> Ints:
        return np.searchsorted(self._edge_keys, tails * self.vertex_count + heads)
