"""Where a town's homes and daytime places are: all that is needed to make up its phone towers and people."""

from dataclasses import dataclass

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.plane import Plane


@dataclass(frozen=True, eq=False)
class Ground:
    """Spots where a tower could stand, each with its share of the people."""

    plane: Plane
    """Turns the spots' metres into degrees."""
    spots: Floats
    """Rows of metres east and north."""
    homes: Floats
    """Each spot's share of the homes. All shares are above zero."""
    daytime: Floats
    """Each spot's share of the work, schooling and shopping."""

    @property
    def presence(self) -> Floats:
        """Each spot's share of the people, on average over night and day."""
        return (self.homes + self.daytime) / 2
