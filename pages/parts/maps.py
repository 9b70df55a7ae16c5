"""Maps and their legends on a page."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

import folium
import streamlit as st
from streamlit import runtime
from streamlit.components.v1 import declare_component
from streamlit_folium import st_folium

from hytasker_core.city.places import Places
from hytasker_core.figures.maps.svg import heading_html, legend_html
from hytasker_core.figures.maps.web_map import base_map, scene_layer, tile_map
from hytasker_core.figures.scenes.scene import Scene, joint_legend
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


def show_map(
    scene: Scene,
    key: str,
    *,
    height: int = 420,
    group: str = "",
    on_click: Callable[[float, float], None] | None = None,
) -> None:
    """Draw a scene. Nothing done on a map reruns the page, but for a click on a tower if `on_click` is given."""

    def clicked() -> None:
        if on_click and (spot := st.session_state[key].get("last_object_clicked")):
            on_click(spot["lat"], spot["lng"])

    with st.container(gap="xxsmall"):
        if scene.title:
            st.markdown(heading_html(scene.title, scene.subtitle, scene.gist), unsafe_allow_html=True)
        st_folium(
            empty_map(scene, group),
            key=key,
            feature_group_to_add=scene_layer(scene),
            height=height,
            use_container_width=True,
            returned_objects=["last_object_clicked", "last_object_clicked_count"] if on_click else [],
            on_change=clicked,
            render=False,
        )


def show_legend(scenes: Sequence[Scene], note: str = "") -> None:
    st.markdown(legend_html(joint_legend(scenes), note), unsafe_allow_html=True)


def show_grid(scenes: Sequence[Scene], key: str, note: str = "", columns: int = 2) -> None:
    """One legend over maps in columns, which pan and zoom together."""
    show_legend(scenes, note)
    with st.container(gap="xxsmall", key="one-row" if len(scenes) <= columns else "rows"):
        for first in range(0, len(scenes), columns):
            row = st.columns(min(len(scenes), columns))
            for number, column in enumerate(row[: len(scenes) - first], start=first):
                with column:
                    show_map(scenes[number], f"{key}.{number}", group="map")
