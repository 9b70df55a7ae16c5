"""Distances and ways between places, along streets."""

from dataclasses import dataclass, field
from functools import cached_property

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.memo import Memo
from hytasker_core.geo.streets.ways import Ways
from hytasker_core.geo.travel import Distance, Travel

_CACHED_LINES = 5_000


@dataclass(frozen=True, eq=False)
class StreetTravel(Travel):
    """Travel by the shortest ways through a graph of streets. Places are given by their indices in `places`."""

    distance = Distance.STREETS

    ways: Ways
    """The graph of streets, to which the places are joined."""
    known_cm: Ints | None = None
    """The distance from each place to each place, if that was found already. Otherwise it is found on first use."""
    _lines: Memo = field(default_factory=lambda: Memo(_CACHED_LINES), repr=False)

    @cached_property
    def _table_cm(self) -> Ints:
        if self.known_cm is None:
            return self.ways.table_cm()
        return self.known_cm

    def distances_cm(self, origins: Ints, targets: Ints) -> Ints:
        """The length of the shortest way from each origin (rows) to each target (columns), or NO_WAY."""
        return self._table_cm[origins[:, None], targets]

    def line(self, origin: int, target: int) -> Floats:
        """The shortest way as rows of latitude and longitude, or a straight line where there is no way."""
        return self._lines.get((int(origin), int(target)), lambda: self._find_line(origin, target))

    def _find_line(self, origin: int, target: int) -> Floats:
        if origin != target:
            path = self.ways.path(origin, target)
            if len(path):
                return path
        return super().line(origin, target)
