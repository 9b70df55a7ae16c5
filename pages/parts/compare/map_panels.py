"""The maps of a comparison, with their controls and downloads."""

from functools import partial
from pathlib import Path

import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.figures.export import COUNT_NOTE, MAP_FORMATS, map_file
from hytasker_core.figures.scenes.outcomes import comparison_scenes, difference_scene
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.methods import label_of
from hytasker_core.play.comparison import PlayedComparison
from hytasker_core.sheets.caption import caption
from hytasker_core.sheets.outcomes import only, verdict
from pages.parts import say, sidebar, visit
from pages.parts.maps import show_grid, show_legend, show_map
from pages.parts.navigation import page_file
from pages.parts.sweep_choice import SweepForm
from pages.parts.widgets import download, inside, showing

_LAYERS = {
    "routes": "Routes",
    "recruits": "Recruits",
    "opportunistic": "Opportunistic candidates",
    "participatory": "Participatory candidates",
}
_FROM_FILE = "From the street file."
_FROM_TILES = "From OpenStreetMap, when there is internet. With a street file on the Data page, they need none."


def show(comparison: PlayedComparison, offered: list[str], link: str | None) -> None:
    """A sentence on the methods that have a map, then the maps, and under them their controls."""
    scenes, sentence = _scenes(comparison), verdict(only(comparison, visit.view().maps))
    if visit.view().present:
        _presentation(comparison, scenes, sentence, is_live=link is not None)
        return
    with st.container(gap="xxsmall", key="first-screen"):
        say.headline(sentence)
        if scenes:
            show_grid(scenes, "method", COUNT_NOTE)
        else:
            say.note("Choose a method under Maps and layers to see where it completed tasks.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if link is not None and st.button("Is this luck?", icon=":material/casino:", help="Repeat it on 20 seeds."):
            visit.current().sweep = SweepForm.of_luck(visit.view().methods)
            st.switch_page(page_file("experiments"))
        st.button("Present", icon=":material/slideshow:", on_click=lambda: visit.change_view(present=True))
        _figure_menu("Save maps", "hytasker-maps", scenes, comparison)
        if link is not None:
            with st.popover("Link", icon=":material/link:"):
                st.code(link, language=None, wrap_lines=True)
                st.caption("It restores the settings, seed and view. The address bar's copy adds the zoom.")
        with inside(st.popover("Maps and layers", icon=":material/layers:")):
            _choices(comparison, offered)


def _choices(comparison: PlayedComparison, offered: list[str]) -> None:
    view = visit.view()
    kept = showing("maps", [one for one in view.maps if one in offered], lambda maps: _choose_maps(maps, offered))
    st.pills("Maps", offered, selection_mode="multi", wrap=True, format_func=_label, **kept)
    kept = showing("layers", list(view.layers), lambda layers: visit.change_view(layers=tuple(layers)))
    st.pills("Layers", list(_LAYERS), selection_mode="multi", wrap=True, format_func=_LAYERS.__getitem__, **kept)
    kept = showing("basemap", view.basemap, lambda on: visit.change_view(basemap=on))
    st.toggle("Streets", help=_FROM_FILE if comparison.campaign.scenery else _FROM_TILES, **kept)


def _presentation(comparison: PlayedComparison, scenes: list[Scene], sentence: str, *, is_live: bool) -> None:
    """The maps alone, in at most two rows."""
    st.html(Path(__file__).with_name("presenting.css"))
    with st.container(horizontal=True, key="remote", width="content", gap="xsmall"):
        if is_live:
            st.button("Less money", shortcut="Left", on_click=sidebar.step_budget, args=(-1,))
            st.button("More money", shortcut="Right", on_click=sidebar.step_budget, args=(1,))
        st.button("Leave", shortcut="Esc", on_click=lambda: visit.change_view(present=False))
    say.headline(sentence)
    show_grid(scenes, "presented", columns=max(len(scenes), 1) if len(scenes) <= 3 else len(scenes[::2]))
    say.caption(f"{caption(comparison)} {COUNT_NOTE}")


def difference_map(comparison: PlayedComparison) -> None:
    offered = list(comparison.outcomes)
    pair = [method for method in visit.view().difference if method in offered][:2]
    st.subheader("Where do two methods differ?", anchor=False)
    kept = showing("difference", pair, lambda methods: _choose_pair(pair, methods))
    st.pills("Pick two", offered, selection_mode="multi", wrap=True, format_func=_label, **kept)
    if len(pair) == 2:
        scene = difference_scene(comparison, *pair)
        show_legend([scene])
        show_map(scene, "difference.map", height=520, group="map")
        _figure_menu("Save this map", "hytasker-difference", [scene], comparison)


def _scenes(comparison: PlayedComparison) -> list[Scene]:
    state, view = visit.current(), visit.view()
    shown = {method: outcome for method, outcome in comparison.outcomes.items() if method in view.maps}
    made_from = comparison.campaign, list(shown.values()), view.layers
    if not state.last_maps or state.last_maps[0] != made_from:
        state.last_maps = made_from, comparison_scenes(comparison, shown, view.layers)
    return state.last_maps[1]


def _label(method: str) -> str:
    return as_markdown(label_of(method))


def _choose_maps(chosen: list[str], offered: list[str]) -> None:
    """A method that is switched off keeps its map for when it is back."""
    visit.change_view(maps=(*chosen, *(method for method in visit.view().maps if method not in offered)))


def _choose_pair(before: list[str], chosen: list[str]) -> None:
    """A third choice replaces the oldest."""
    in_order = [method for method in before if method in chosen] + [m for m in chosen if m not in before]
    visit.change_view(difference=tuple(in_order[-2:]))


def _figure_menu(label: str, stem: str, scenes: list[Scene], comparison: PlayedComparison) -> None:
    names = {"png": "PNG, 300 dpi", "svg": "SVG", "pdf": "PDF", "html": "HTML, interactive and offline"}
    with st.popover(label, icon=":material/download:", disabled=not scenes):
        with_caption = st.checkbox("With a caption", True, key=f"{stem}.caption")
        for ending in MAP_FORMATS:
            build = partial(map_file, scenes, caption(comparison) if with_caption else "", ending)
            download(names[ending], f"{stem}.{ending}", build, key=f"{stem}.{ending}", type="tertiary")
