"""What a map draws under the campaign: water, parks and streets."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from hytasker_core.geo.lines import Lines

CREDIT = "© OpenStreetMap contributors"
MADE_UP_STREETS = "Made-up streets"
"""Stands for the credit, and names the writer in the header of the sample town's file."""


class Layer(StrEnum):
    """In the order of drawing."""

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
        """The lines of an area are closed rings: anticlockwise around it, and clockwise around its holes."""
        return self in (Layer.LAND, Layer.GREEN, Layer.WATER, Layer.PIERS)


@dataclass(frozen=True, eq=False)
class Scenery:
    layers: Mapping[Layer, Lines]
    is_made_up: bool = False

    @property
    def credit(self) -> str:
        return MADE_UP_STREETS if self.is_made_up else CREDIT

    @cached_property
    def packed(self) -> dict[Layer, str]:
        """As files and browsers get it."""
        return {layer: self.layers[layer].packed() for layer in Layer if layer in self.layers}
