"""What Compare shows with no scrolling: the examples, the headline, the maps, and beside them the reasons."""

from dataclasses import replace
from typing import Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.text import as_markdown
from hytasker_core.experiments.choice import LUCK, MAP
from hytasker_core.experiments.examples import EXAMPLES, example_of
from hytasker_core.figures.export import COUNT_NOTE
from hytasker_core.figures.scenes.outcomes import claim_about_shading, figure_caption
from hytasker_core.reports.headline import headline
from hytasker_core.simulation.comparison import PlayedComparison
from pages.parts import say, visit
from pages.parts.compare import explanation, map_panels
from pages.parts.maps import show_legend, show_panels
from pages.parts.navigation import page_file
from pages.parts.widgets import inside

_ASKED_FOR = "compare.example"


def show(comparison: PlayedComparison, link: str) -> DeltaGenerator:
    """Give the place beside the maps that is left for a chart."""
    place = explanation.clicked_place(comparison)
    scenes = map_panels.scenes_of(comparison, place)
    example = _example_in_view()
    title = headline(comparison)
    claim = claim_about_shading(comparison, visit.view().layers)
    with st.container(gap="xxsmall", key="first-screen"):
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
            _examples(example)
            with st.container(horizontal=True, vertical_alignment="center", width="content"):
                with inside(st.popover("Layers", type="tertiary")):
                    map_panels.layer_choices(comparison)
                caption = figure_caption(comparison, claim)
                unringed = map_panels.scenes_of(comparison)
                map_panels.figure_menu("Save maps", "hytasker-maps", unringed, caption, title)
                with st.popover("Link", type="tertiary"):
                    st.code(link, language=None, wrap_lines=True)
                    st.caption("It restores the settings, seed and view. The address bar's copy adds the zoom.")
                st.button("Present", type="tertiary", on_click=lambda: visit.change_view(present=True))
        say.headline(title)
        show_legend(scenes, COUNT_NOTE)
        maps, beside = st.columns([7, 3], gap="small")
        with maps:
            show_panels(scenes, "method")
        with beside, st.container(gap="xxsmall", key="beside-the-maps"):
            with st.container(gap="xxsmall", key="reasons"):
                if place is None:
                    explanation.of_the_run(comparison, example)
                else:
                    explanation.of_a_place(comparison, place)
            chart_place = st.container(gap=None)
            if not visit.current().saved_run:
                _further_questions()
    _small_print(claim, example)
    return chart_place


def _example_in_view() -> str | None:
    state = visit.current()
    if visit.has_own_data() or state.saved_run:
        return None
    return example_of(state.sample, visit.settings())


def _examples(chosen: str | None) -> None:
    """They are about the samples, and a click on one must not throw away what the visitor has loaded."""
    if saved := visit.current().saved_run:
        st.caption(as_markdown(f"Saved run: {saved.file_name}"), width="content")
    elif visit.has_own_data():
        st.caption(as_markdown(visit.dataset().title), width="content")
    else:
        with st.container(horizontal=True, gap="xxsmall", width="content", key="examples"):
            for name, example in EXAMPLES.items():
                kind: Literal["primary", "secondary"] = "primary" if name == chosen else "secondary"
                st.button(example.title, type=kind, key=f"example.{name}", on_click=_ask_for_example, args=(name,))


def _ask_for_example(name: str) -> None:
    st.session_state[_ASKED_FOR] = name


def open_example() -> None:
    """Open the example that was clicked, if any.

    This comes after all callbacks. With a double click, the sliders report their older values too, and would undo it.
    """
    if name := st.session_state.get(_ASKED_FOR):
        visit.use_example(EXAMPLES[name])
        del st.session_state[_ASKED_FOR]


def _further_questions() -> None:
    state = visit.current()
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Is this luck?", help="Repeat it on 20 scenarios."):
            state.sweep = replace(visit.usual_sweep(LUCK), methods=state.view.methods)
            st.switch_page(page_file("experiments"))
        if st.button("When does mixing pay?", help="A map of the gain, over budgets and γ."):
            state.sweep = visit.usual_sweep(MAP)
            st.switch_page(page_file("experiments"))


def _small_print(claim: str, example: str | None) -> None:
    if claim:
        say.plain(claim)
    if example:
        say.caption(f"How this example was chosen: {EXAMPLES[example].chosen_how}")
