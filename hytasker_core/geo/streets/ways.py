"""A directed graph with a line for each edge, and the shortest ways through it."""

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

MOST_PLACES = 3_000
_RELUCTANCE = 2**36
"""Added to a way's cost for each last resort. It is more than any way is long, so the remainder is the length."""
_CELLS_AT_ONCE = 4_000_000


@dataclass(frozen=True, eq=False)
class Ways:
    """Place p is left from vertex p, and reached at vertex `places + p`. Edges are in order of tail, then head."""

    places: int
    tail: Ints
    head: Ints
    cm: Ints
    reluctant: Ints
    """1 where the edge is a last resort."""
    line: Ints
    """Twice the number of the edge's line, plus 1 if it runs backwards."""
    lines: Lines

    @classmethod
    def cheapest_of(cls, places: int, columns: Ints, lines: Lines) -> "Ways":
        """From rows of tail, head, cm, reluctant and line, in which two vertices may be joined more than once."""
        tail, head, cm, reluctant, _ = columns
        ordered = columns[:, np.lexsort((cm, reluctant, head, tail))]
        tail, head, cm, reluctant, line = ordered[:, np.diff(ordered[:2], prepend=-1).any(axis=0)]
        return cls(places, tail, head, cm, reluctant, line, lines)

    @cached_property
    def vertices(self) -> int:
        return max(2 * self.places, int(self.tail.max(initial=0)) + 1, int(self.head.max(initial=0)) + 1)

    @cached_property
    def costs(self) -> csr_array:
        rows = np.searchsorted(self.tail, np.arange(self.vertices + 1))
        costs = (self.cm + _RELUCTANCE * self.reluctant).astype(float)
        return csr_array((costs, self.head.astype(np.int32), rows.astype(np.int32)), (self.vertices,) * 2)

    def table_cm(self) -> Ints:
        """From each place to each place, or NO_WAY."""
        return np.vstack([table for table, _ in self._searches(silent)])

    def table_and_used_part(self, progress: Progress) -> tuple[Ints, "Ways"]:
        """Also give the graph without the edges that no shortest way takes, which is small enough to store."""
        tables, used = [], np.zeros(len(self.tail), dtype=bool)
        for table, before in self._searches(progress):
            tables.append(table)
            used[self._edges_taken(before)] = True
        ends = np.concatenate([np.arange(2 * self.places), self.tail[used], self.head[used]])
        tail, head = np.unique(ends, return_inverse=True)[1][2 * self.places :].reshape(2, -1)
        lines, line = np.unique(self.line[used] // 2, return_inverse=True)
        line = 2 * line + self.line[used] % 2
        part = Ways(
            self.places, tail, head, self.cm[used], self.reluctant[used], line, self.lines.take(lines).rounded()
        )
        return np.vstack(tables), part

    def path(self, origin: int, target: int) -> Floats:
        """The points of the shortest way, or none if there is no way."""
        before = dijkstra(self.costs, indices=origin, return_predecessors=True)[1]
        passed = [self.places + target]
        while before[passed[-1]] >= 0:
            passed.append(before[passed[-1]])
        vertices = np.array(passed[::-1], dtype=np.int64)
        lines = self.line[self._edges(vertices[:-1], vertices[1:])].tolist()
        parts = [self.lines[line // 2][:: -1 if line % 2 else 1] for line in lines]
        return np.vstack([np.empty((0, 2)), *parts[:1], *(part[1:] for part in parts[1:])])

    def _searches(self, progress: Progress) -> Iterator[tuple[Ints, Ints]]:
        """For a few origins at a time: their rows of the table, and the vertex before each vertex."""
        at_once = max(_CELLS_AT_ONCE // self.vertices, 1)
        for first in range(0, self.places, at_once):
            progress(first / self.places, "finding the shortest ways")
            origins = np.arange(first, min(first + at_once, self.places))
            costs, before = dijkstra(self.costs, indices=origins, return_predecessors=True)
            costs = costs[:, self.places : 2 * self.places]
            table = np.where(np.isinf(costs), NO_WAY, np.nan_to_num(costs, posinf=0) % _RELUCTANCE).astype(np.int64)
            table[origins - first, origins] = 0
            yield table, before

    def _edges_taken(self, before: Ints) -> Ints:
        """Follow all ways back from their ends at once, each only until it meets one that was followed."""
        seen = np.zeros(before.shape, dtype=bool)
        row, vertex = np.divmod(np.arange(len(before) * self.places), self.places)
        vertex += self.places
        while len(row):
            new = (before[row, vertex] >= 0) & ~seen[row, vertex]
            row, vertex = row[new], vertex[new]
            seen[row, vertex] = True
            vertex = before[row, vertex]
        row, vertex = np.nonzero(seen)
        return self._edges(before[row, vertex].astype(np.int64), vertex)

    @cached_property
    def _keys(self) -> Ints:
        return self.tail * self.vertices + self.head

    def _edges(self, tails: Ints, heads: Ints) -> Ints:
        return np.searchsorted(self._keys, tails * self.vertices + heads)
