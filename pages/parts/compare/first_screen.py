"""What Compare shows with no scrolling: the teaching examples, the headline, the maps, and beside them the reasons."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.text import as_markdown
from hytasker_core.figures.export import COUNT_NOTE, MapPicture
from hytasker_core.figures.scenes.outcomes import claim_about_shading
from hytasker_core.reports.caption import caption
from hytasker_core.services.comparisons import EXAMPLES, PlayedComparison, example_of
from hytasker_core.services.sweep_choices import LUCK_EXPERIMENT, MAP_EXPERIMENT, usual_choice
from pages.parts import messages, player, saving
from pages.parts.compare import explanation, map_panels
from pages.parts.maps import show_legend, show_map_grid
from pages.parts.navigation import page_file
from pages.parts.widgets import button_type, inside_popover
from pages.state.pictures import Talk
from pages.state.scenario_changes import use_example
from pages.state.session import Session
from pages.state.trials import has_private_inputs


def show(
    session: Session,
    comparison: PlayedComparison,
    link: str,
    toolbar_extra: Callable[[], None] | None = None,
    under_toolbar: Callable[[], None] | None = None,
) -> DeltaGenerator:
    """Draw the first screen, and return the empty container beside the maps that is left for a chart.

    `toolbar_extra` draws first in the toolbar, and `under_toolbar` draws a strip under it. The maps leave room for
    the strip if the CSS variable `--strip` gives its height.
    """
    scenario = session.scenario
    place = explanation.clicked_place(scenario, comparison)
    scenes = map_panels.method_scenes(session, comparison, place)
    example_name = example_on_show(session)
    shading_note = claim_about_shading(comparison, scenario.view.layers)
    picture = map_panels.maps_picture(session, comparison)
    session.pictures.follow_comparison((caption(comparison), tuple(comparison.outcomes)))
    with st.container(gap="xxsmall", key="first-screen"):
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
            _show_examples(session, example_name)
            with st.container(horizontal=True, vertical_alignment="center", width="content", key="toolbar"):
                if toolbar_extra:
                    toolbar_extra()
                _show_menus(session, comparison, link, picture)
        with st.container(gap=None, key="under-toolbar"):  # Always drawn, or the maps would shift and be reloaded.
            if under_toolbar:
                under_toolbar()
        messages.headline(picture.title)
        show_legend(scenes, COUNT_NOTE)
        maps_column, reasons_column = st.columns([7, 3], gap="small")
        with maps_column:
            show_map_grid(scenes, "method")
        with reasons_column, st.container(gap="xxsmall", key="beside-the-maps"):
            with st.container(gap="xxsmall", key="reasons"):
                if place is None:
                    explanation.show_for_comparison(comparison, example_name)
                else:
                    explanation.show_for_place(scenario, comparison, place)
            chart_container = st.container(gap=None)
            if not scenario.saved_run:
                _show_experiment_buttons(session)
    if shading_note:
        messages.paragraph(shading_note)
    if example_name:
        messages.caption(f"How this example was chosen: {EXAMPLES[example_name].chosen_how}")
    return chart_container


def open_requested_example(session: Session) -> None:
    """Open the teaching example that was clicked, if any.

    This runs after all callbacks, since on a double click the sliders' callbacks would restore the old settings.
    """
    if name := session.scenario.requested_example:
        use_example(session, EXAMPLES[name])
        session.scenario.requested_example = None


def example_on_show(session: Session) -> str | None:
    """The name of the teaching example whose sample and settings are in use, if there is one."""
    if has_private_inputs(session) or session.scenario.saved_run:
        return None
    return example_of(session.data.sample, session.scenario.settings())


def _show_examples(session: Session, name_on_show: str | None) -> None:
    """Draw a button for each example. With a saved run or private inputs, name the run or dataset instead."""
    scenario = session.scenario

    def request_example(name: str) -> None:
        scenario.requested_example = name

    if scenario.saved_run:
        st.caption(as_markdown(f"Saved run: {scenario.saved_run.file_name}"), width="content")
    elif has_private_inputs(session):
        st.caption(as_markdown(session.data.dataset.title), width="content")
    else:
        with st.container(horizontal=True, gap="xxsmall", width="content", key="examples"):
            for name, example in EXAMPLES.items():
                style = button_type(is_primary=name == name_on_show)
                st.button(example.title, type=style, key=f"example.{name}", on_click=request_example, args=(name,))


def _show_menus(session: Session, comparison: PlayedComparison, link: str, picture: MapPicture) -> None:
    """Draw the buttons and menus over the maps."""
    player.show()
    with inside_popover(st.popover("Layers", type="tertiary")):
        map_panels.show_layer_choices(session.scenario, comparison)
    saving.show_menu(session, picture, "hytasker-maps", "Save maps", kind=map_panels.MAPS_KIND)
    with st.popover("Link", type="tertiary"):
        st.code(link, language=None, wrap_lines=True)
        st.caption("It restores the settings, seed, view and what-ifs. The address bar's copy adds the zoom.")
    st.button("Present", type="tertiary", on_click=_begin_talk, args=(session,))


def _begin_talk(session: Session) -> None:
    session.pictures.talk = Talk()
    session.scenario.change_view(present=True)


def _show_experiment_buttons(session: Session) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Is this luck?", help="Repeat it on 20 scenarios."):
            session.sweep.choice = replace(usual_choice(LUCK_EXPERIMENT), methods=session.scenario.view.methods)
            st.switch_page(page_file("experiments"))
        if st.button("When does mixing pay?", help="A map of the gain, over budgets and γ."):
            session.sweep.choice = usual_choice(MAP_EXPERIMENT)
            st.switch_page(page_file("experiments"))
