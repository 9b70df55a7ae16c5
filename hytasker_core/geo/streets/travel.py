"""Travel along streets."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.memo import Memo
from hytasker_core.geo.streets.ways import Ways
from hytasker_core.geo.travel import Distance, Travel

_LINES_KEPT = 5_000


@dataclass(frozen=True, eq=False)
class StreetTravel(Travel):
    distance = Distance.STREETS

    ways: Ways
    known_cm: Ints | None = None
    """The table of distances, if the search that gave `ways` has it."""
    _lines: Memo = field(default_factory=lambda: Memo(_LINES_KEPT), repr=False)

    @cached_property
    def _table_cm(self) -> Ints:
        return self.ways.table_cm() if self.known_cm is None else self.known_cm

    def distances_cm(self, origins: Ints, targets: Ints) -> Ints:
        return self._table_cm[origins[:, None], targets]

    def line(self, origin: int, target: int) -> Floats:
        def find() -> Floats:
            path = self.ways.path(origin, target) if origin != target else np.empty((0, 2))
            return path if len(path) else Travel.line(self, origin, target)

        return self._lines.get((int(origin), int(target)), find)
