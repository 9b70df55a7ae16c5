"""Choose a circle or a box, by numbers or on a map."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st

from hytasker_core.figures.maps.area_tools import box_of, centre_of, outline
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.geo.area import RANGES, Area
from pages.parts.maps import show_drawable_map
from pages.parts.widgets import showing

_AROUND, _IN_A_BOX = "Around a centre", "In a box"


@dataclass(frozen=True)
class PlaceChoice:
    key: str
    area: Area
    change: Callable[..., None]
    """Takes new values of the area's fields."""
    unchosen: str = "Everywhere"

    def controls(self, usual_centre: tuple[float, ...] | None, usual_box: tuple[float, ...] | None) -> None:
        def reshape(shape: str) -> None:
            self.change(
                centre=usual_centre if shape == _AROUND else None, box=usual_box if shape == _IN_A_BOX else None
            )

        area, shapes = self.area, (self.unchosen, _AROUND, _IN_A_BOX)
        shape = _IN_A_BOX if area.box else _AROUND if area.centre else self.unchosen
        st.radio("Where", shapes, horizontal=True, **showing(f"{self.key}.shape", shape, reshape))
        if area.box:
            self._degrees("box", area.box, ("South", "West", "North", "East"))
        elif area.centre:
            self._degrees("centre", area.centre, ("Latitude", "Longitude"))
            kept = showing(f"{self.key}.radius_km", area.radius_km, lambda km: self.change(radius_km=km))
            least, most = RANGES["radius_km"]
            st.number_input("Radius, km. Click on the map to move the centre", least, most, step=1.0, **kept)

    def _degrees(self, name: str, values: tuple[float, ...], labels: tuple[str, ...]) -> None:
        def setter(at: int) -> Callable[[float], None]:
            return lambda new: self.change(**{name: (*values[:at], new, *values[at + 1 :])})

        columns = st.columns(2)
        for at, label in enumerate(labels):
            most = 180.0 if at % 2 else 90.0
            kept = showing(f"{self.key}.{label}", values[at], setter(at))
            columns[at % 2].number_input(label, -most, most, step=0.01, format="%.4f", **kept)

    def map(self, scene: Scene) -> None:
        show_drawable_map(scene, f"{self.key}.map", self._follow_map, [outline(self.area, scene.places)])

    def _follow_map(self, event: str, value: dict[str, Any]) -> None:
        if event == "box":
            self.change(box=box_of(value), centre=None)
        elif self.area.centre:
            self.change(centre=centre_of(value))
