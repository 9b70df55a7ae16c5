"""Maps and their legends on a page."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import folium
import streamlit as st
from streamlit import runtime
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from hytasker_core.figures.maps.area_tools import BoxTool
from hytasker_core.figures.maps.svg import heading_html, legend_html
from hytasker_core.figures.maps.web_map import base_map, scene_layer, tile_map
from hytasker_core.figures.scenes.scene import Scene, joint_legend
from hytasker_core.geo.places import Places
from pages.parts import visit


def empty_map(scene: Scene, group: str = "") -> folium.Map:
    return base_map(scene, _served, basemap=visit.view().basemap, group=group)


def world_map(near: Places | None) -> folium.Map:
    return tile_map(near, _served)


def _served(file: Path | bytes) -> str:
    """Have Streamlit serve a file, so that browsers fetch it once, and from us. The address is from the map's frame."""
    if isinstance(file, Path):
        return f"../{_served_folder(file.parent)}/{file.name}"
    if not runtime.exists():
        return ""
    # Like a picture on the page, it is served for as long as this visitor's page shows it.
    return "../.." + runtime.get_instance().media_file_mgr.add(file, "application/json", f"scenery.{hash(file)}")


@cache
def _served_folder(folder: Path) -> str:
    return declare_component(folder.name, path=folder).name


def show_map(scene: Scene, key: str, *, height: int = 420, group: str = "") -> None:
    """Draw a scene. Nothing done on this map reruns the page."""
    _show(scene, empty_map(scene, group), [], key=key, height=height, returned_objects=[])


def show_drawable_map(
    scene: Scene, key: str, changed: Callable[[str, dict[str, Any]], None], under: Sequence[folium.FeatureGroup] = ()
) -> None:
    """Tell `changed` of each "box" that is drawn, with its GeoJSON, and each "click", with its lat and lng."""

    def follow() -> None:
        """The map reports its last drawing and its last clicks together, so look for the one that is new."""
        now, before = st.session_state[key], st.session_state.get(f"{key}.before", {})
        st.session_state[f"{key}.before"] = now
        new = {event: value for event, value in now.items() if value and value != before.get(event)}
        if new.get("last_active_drawing", {}).get("geometry", {}).get("type") == "Polygon":
            changed("box", new["last_active_drawing"])
        elif "last_clicked" in new:
            changed("click", new["last_clicked"])
        elif "last_object_clicked_count" in new and now["last_object_clicked"]:
            changed("click", now["last_object_clicked"])

    web_map = empty_map(scene)
    BoxTool().add_to(web_map)
    events = ["last_active_drawing", "last_clicked", "last_object_clicked", "last_object_clicked_count"]
    _show(scene, web_map, under, key=key, height=440, returned_objects=events, on_change=follow)


def _show(scene: Scene, web_map: folium.Map, under: Sequence[folium.FeatureGroup], **options: Any) -> None:
    with st.container(gap="xxsmall"):
        if scene.title:
            st.markdown(heading_html(scene.title, scene.subtitle), unsafe_allow_html=True)
        layers = [*under, scene_layer(scene)]
        st_folium(web_map, feature_group_to_add=layers, use_container_width=True, render=False, **options)


def show_legend(scenes: Sequence[Scene], note: str = "") -> None:
    st.markdown(legend_html(joint_legend(scenes), note), unsafe_allow_html=True)


def show_panels(scenes: Sequence[Scene], key: str, columns: int = 2) -> None:
    """Maps in columns, which pan and zoom together."""
    with st.container(gap="xxsmall", key="one-row" if len(scenes) <= columns else "rows"):
        for first in range(0, len(scenes), columns):
            row = st.columns(min(len(scenes), columns), gap="xsmall")
            for number, column in enumerate(row[: len(scenes) - first], start=first):
                with column:
                    show_map(scenes[number], f"{key}.{number}", group="map")
