"""The maps of a comparison, with their layers and downloads."""

from functools import partial

import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.figures.export import MAP_FORMATS, map_file
from hytasker_core.figures.scenes.outcomes import comparison_scenes, difference_scene
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.methods.table import title_of
from hytasker_core.reports.caption import caption
from hytasker_core.simulation.comparison import PlayedComparison
from hytasker_core.storage.view import Layer
from pages.parts import visit
from pages.parts.maps import show_legend, show_map
from pages.parts.widgets import download, showing

_PEOPLE = "Where people are"
_AREAS = "Towers' areas"
_PLAIN = "Plain"
_GROUNDS: dict[str, tuple[str, ...]] = {
    _PEOPLE: (Layer.PEOPLE_TO_RECRUIT, Layer.PEOPLE_TO_SEND),
    _AREAS: (Layer.AREAS,),
    _PLAIN: (),
}
_MARKS: dict[str, str] = {Layer.RECRUITS: "Recruits", Layer.ROUTES: "Routes", Layer.TOWERS: "Towers with no task"}
_FROM_FILE = "From the street file."
_FROM_TILES = "From OpenStreetMap, when there is internet. With a street file on the Data page, they need none."


def scenes_of(comparison: PlayedComparison, clicked_place: int | None = None) -> list[Scene]:
    view = visit.view()
    shown = {method: outcome for method, outcome in comparison.outcomes.items() if method not in view.unmapped}
    shown = shown or comparison.outcomes
    made_from = comparison.campaign, tuple(shown.values()), view.layers, clicked_place
    return visit.current().scenes.get(
        made_from, lambda: comparison_scenes(comparison, shown, view.layers, clicked_place)
    )


def layer_choices(comparison: PlayedComparison) -> None:
    view = visit.view()
    marks = [layer for layer in view.layers if layer in _MARKS]
    ground = [layer for layer in view.layers if layer not in _MARKS]
    name = _PEOPLE if ground else _PLAIN
    if Layer.AREAS in ground:
        name = _AREAS
    kept = showing("ground", name, lambda new: visit.change_view(layers=(*_GROUNDS[new], *marks)))
    st.segmented_control("Shading", list(_GROUNDS), required=True, **kept)
    kept = showing("layers", marks, lambda new: visit.change_view(layers=(*ground, *new)))
    st.pills("Also show", list(_MARKS), selection_mode="multi", wrap=True, format_func=_MARKS.__getitem__, **kept)
    kept = showing("basemap", view.basemap, lambda on: visit.change_view(basemap=on))
    st.toggle("Streets", help=_FROM_FILE if comparison.campaign.scenery else _FROM_TILES, **kept)


def difference_map(comparison: PlayedComparison) -> None:
    offered = list(comparison.outcomes)
    pair = [method for method in visit.view().difference if method in offered][:2]
    st.subheader("Where do two methods differ?", anchor=False)
    kept = showing("difference", pair, lambda methods: _choose_pair(pair, methods))
    st.pills("Pick two", offered, selection_mode="multi", wrap=True, format_func=_title, **kept)
    if len(pair) == 2:
        scene = difference_scene(comparison, *pair)
        show_legend([scene])
        show_map(scene, "difference.map", height=520, group="map")
        figure_menu("Save this map", "hytasker-difference", [scene], caption(comparison))


def _title(method: str) -> str:
    return as_markdown(title_of(method))


def _choose_pair(before: list[str], chosen: list[str]) -> None:
    """A third choice replaces the oldest."""
    in_order = [method for method in before if method in chosen] + [m for m in chosen if m not in before]
    visit.change_view(difference=tuple(in_order[-2:]))


def figure_menu(label: str, stem: str, scenes: list[Scene], caption_text: str, headline: str = "") -> None:
    names = {"png": "PNG, 300 dpi", "svg": "SVG", "pdf": "PDF", "html": "HTML, interactive and offline"}
    with st.popover(label, type="tertiary"):
        with_words = st.checkbox("With a caption and headline", True, key=f"{stem}.caption")
        for ending in MAP_FORMATS:
            build = partial(map_file, scenes, "", ending)
            if with_words:
                build = partial(map_file, scenes, caption_text, ending, headline)
            download(names[ending], f"{stem}.{ending}", build, key=f"{stem}.{ending}", type="tertiary")
