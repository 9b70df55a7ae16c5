"""The background of a map: land, water, parks and streets, as layers of lines."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from hytasker_core.geo.lines import Lines

CREDIT = "© OpenStreetMap contributors"
MADE_UP_STREETS = "Made-up streets"
"""The credit for the made-up sample town. As the generator in a street file's header, it marks that town's file."""


class Layer(StrEnum):
    """The layers of a map's background, from the bottom to the top."""

    LAND = "land"
    """All that the street file covers."""
    GREEN = "green"
    WATER = "water"
    PIERS = "piers"
    STREAMS = "streams"
    PATHS = "paths"
    RAILS = "rails"
    LANES = "lanes"
    ROADS = "roads"
    MAIN_ROADS = "main_roads"

    @property
    def is_area(self) -> bool:
        """Whether the layer is filled. If so, its lines are rings: anticlockwise outside, and clockwise round holes."""
        return self in (Layer.LAND, Layer.GREEN, Layer.WATER, Layer.PIERS)


@dataclass(frozen=True, eq=False)
class Scenery:
    """The lines of each layer that has any, and whether they show the made-up sample town."""

    layers: Mapping[Layer, Lines]
    is_made_up: bool = False

    @property
    def credit(self) -> str:
        """The words that a map must show about its source."""
        if self.is_made_up:
            return MADE_UP_STREETS
        return CREDIT

    @cached_property
    def packed(self) -> dict[Layer, str]:
        """Each layer's lines as compact text, for files and browsers."""
        return {layer: self.layers[layer].packed() for layer in Layer if layer in self.layers}
