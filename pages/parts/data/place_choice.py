"""Choose where an area lies, as a circle or a box, by numbers or on a map."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from hytasker_core.figures.maps.area_tools import box_of, centre_of, outline
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.geo.area import RANGES, Area
from pages.parts.maps import MapEvent, show_drawable_map
from pages.parts.widgets import bind

_CIRCLE = "Around a centre"
_BOX = "In a box"
_MAX_DEGREES = (90.0, 180.0)
"""The largest latitude, and the largest longitude."""


@dataclass(frozen=True)
class PlaceChoice:
    """The controls and the map for one area. Its `centre` is (lat, lon), and its `box` (south, west, north, east)."""

    key_prefix: str
    area: Area
    change_area: Callable[..., None]
    """Takes new values of the area's fields, as keyword arguments."""
    no_shape_label: str = "Everywhere"

    def show_controls(self, usual_centre: tuple[float, ...] | None, usual_box: tuple[float, ...] | None) -> None:
        """Draw the choice of shape, and its numbers. A newly chosen shape starts from the usual centre or box."""

        def choose_shape(shape: str) -> None:
            if shape == _CIRCLE:
                self.change_area(centre=usual_centre, box=None)
            elif shape == _BOX:
                self.change_area(centre=None, box=usual_box)
            else:
                self.change_area(centre=None, box=None)

        shapes = (self.no_shape_label, _CIRCLE, _BOX)
        st.radio("Where", shapes, horizontal=True, **bind(f"{self.key_prefix}.shape", self._shape(), choose_shape))
        if self.area.box:
            self._show_degrees("box", self.area.box, ("South", "West", "North", "East"))
        elif self.area.centre:
            self._show_degrees("centre", self.area.centre, ("Latitude", "Longitude"))
            least, most = RANGES["radius_km"]
            binding = bind(
                f"{self.key_prefix}.radius_km", self.area.radius_km, lambda km: self.change_area(radius_km=km)
            )
            st.number_input("Radius, km. Click on the map to move the centre", least, most, step=1.0, **binding)

    def show_map(self, scene: Scene) -> None:
        """Draw a scene over the area's outline. A drawn box becomes the area, and a click moves a circle's centre."""
        show_drawable_map(scene, f"{self.key_prefix}.map", self._follow_map, [outline(self.area, scene.places)])

    def _shape(self) -> str:
        if self.area.box:
            return _BOX
        if self.area.centre:
            return _CIRCLE
        return self.no_shape_label

    def _show_degrees(self, field_name: str, degrees: tuple[float, ...], labels: tuple[str, ...]) -> None:
        """Draw a box for each of a field's numbers, which alternate between latitude and longitude."""

        def change_one(index: int, value: float) -> None:
            changed_degrees = list(degrees)
            changed_degrees[index] = value
            self.change_area(**{field_name: tuple(changed_degrees)})

        columns = st.columns(2)
        for index, label in enumerate(labels):
            axis = index % 2
            most = _MAX_DEGREES[axis]
            binding = bind(f"{self.key_prefix}.{label}", degrees[index], partial(change_one, index))
            columns[axis].number_input(label, -most, most, step=0.01, format="%.4f", **binding)

    def _follow_map(self, event: MapEvent, details: dict[str, Any]) -> None:
        if event == "box":
            self.change_area(box=box_of(details), centre=None)
        elif self.area.centre:
            self.change_area(centre=centre_of(details))
