"""Choose a circle or a box, by numbers or on a map."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st
from streamlit_folium import st_folium

from hytasker_core.figures.maps.area_tools import BoxTool, box_of, centre_of, outline
from hytasker_core.figures.maps.svg import heading_html
from hytasker_core.figures.maps.web_map import scene_layer
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.loading.movement.area import RANGES, Area
from pages.parts.maps import empty_map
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
        web_map = empty_map(scene)
        BoxTool().add_to(web_map)
        st.markdown(heading_html(scene.title, scene.subtitle), unsafe_allow_html=True)
        st_folium(
            web_map,
            key=f"{self.key}.map",
            feature_group_to_add=[outline(self.area, scene.places), scene_layer(scene)],
            height=440,
            use_container_width=True,
            returned_objects=["last_active_drawing", "last_clicked"],
            render=False,
            on_change=self._follow_map,
        )

    def _follow_map(self) -> None:
        """The map reports its last drawing and its last click together, so look for the one that is new."""
        now, before = st.session_state[f"{self.key}.map"], st.session_state.get(f"{self.key}.before", {})
        st.session_state[f"{self.key}.before"] = now
        new = {event: value for event, value in now.items() if value and value != before.get(event)}
        if new.get("last_active_drawing", {}).get("geometry", {}).get("type") == "Polygon":
            self.change(box=box_of(new["last_active_drawing"]), centre=None)
        elif "last_clicked" in new and self.area.centre:
            self.change(centre=centre_of(new["last_clicked"]))
