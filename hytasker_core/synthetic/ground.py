"""Where a town's people are, as the generator sees it."""

from dataclasses import dataclass

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.plane import Plane


@dataclass(frozen=True, eq=False)
class Ground:
    """Spots where a tower could stand, each with the people around it."""

    plane: Plane
    spots: Floats
    """Rows of metres east and north."""
    homes: Floats
    """Each spot's share of the homes. All shares are above zero."""
    daytime: Floats
    """Each spot's share of the work, schooling and shopping."""

    @property
    def presence(self) -> Floats:
        return (self.homes + self.daytime) / 2
