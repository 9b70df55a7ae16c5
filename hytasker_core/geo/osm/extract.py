"""What is kept of an OpenStreetMap file: the ways around a box, and what bears on them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.lines import Lines
from hytasker_core.geo.places import KM_PER_DEGREE

Tags: TypeAlias = Mapping[str, str]
_Answer = TypeVar("_Answer")


class Box(NamedTuple):
    """In degrees. East is more than west, also across the 180th meridian."""

    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, lat: Floats, lon: Floats) -> "Box":
        return cls(float(lat.min()), float(lon.min()), float(lat.max()), float(lon.max()))

    @property
    def centre(self) -> tuple[float, float]:
        return (self.south + self.north) / 2, (self.west + self.east) / 2

    @property
    def diagonal_km(self) -> float:
        return float(km_apart(np.array(self.south), np.array(self.west), self.north, self.east))

    @property
    def sides_km(self) -> tuple[float, float]:
        """From west to east, and from south to north."""
        width = (self.east - self.west) * np.cos(np.radians(self.centre[0]))
        return KM_PER_DEGREE * float(width), KM_PER_DEGREE * (self.north - self.south)

    @property
    def corners(self) -> Floats:
        return np.array([(self.south, self.west), (self.north, self.east)])

    def widened(self, km: float) -> "Box":
        north = km / KM_PER_DEGREE
        east = min(north / float(np.cos(np.radians(self.centre[0]))), 90)
        return Box(max(self.south - north, -90), self.west - east, min(self.north + north, 90), self.east + east)

    def shared_with(self, other: "Box") -> "Box | None":
        if other.east - other.west > 180:  # A country across the 180th meridian claims the whole way round.
            other = other._replace(west=self.west, east=self.east)
        turn = 360 * round((self.centre[1] - other.centre[1]) / 360)
        south, north = max(self.south, other.south), min(self.north, other.north)
        west, east = max(self.west, other.west + turn), min(self.east, other.east + turn)
        return Box(south, west, north, east) if south < north and west < east else None


class Member(NamedTuple):
    kind: str
    """The first letter of node, way or relation."""
    id: int
    role: str


class Relation(NamedTuple):
    tags: Tags
    members: tuple[Member, ...]


class Sites(NamedTuple):
    """Buildings and places that people visit. They are many, so each is kept as one point."""

    spots: Floats
    outline_metres: Floats
    tags: tuple[Tags, ...]


@dataclass(frozen=True, eq=False)
class Extract:
    """A way that lacks some of its nodes gives a line for each run of those that are there."""

    lines: Lines
    node: Ints
    """The id of each point."""
    way: Ints
    """The id of each line."""
    tags: tuple[Tags, ...]
    """Of each line. Lines with equal tags share one object."""
    cut_ends: Floats
    """The points after which a way's nodes are missing."""
    node_tags: Mapping[int, Tags]
    relations: tuple[Relation, ...]
    stated_box: Box | None
    """What the file says that it covers."""
    street_elsewhere: tuple[float, float] | None
    """Where one of the streets lies that were left out, if any was."""
    sites: Sites
    is_made_up: bool

    def by_tags(self, ask: Callable[[Tags], _Answer]) -> list[_Answer]:
        """The answer for each line."""
        return answers(self.tags, ask)


def answers(things: Sequence[Tags], ask: Callable[[Tags], _Answer]) -> list[_Answer]:
    """Ask once for each set of tags."""
    known = {key: ask(tags) for key, tags in {id(tags): tags for tags in things}.items()}
    return [known[id(tags)] for tags in things]
