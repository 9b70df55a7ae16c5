"""The maps of a comparison, with their layers and downloads. A `Scene` says what one map shows.

A layer either shades the ground or adds marks on top. Only one kind of shading is shown at a time.
"""

from collections.abc import Collection
from functools import partial

import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.figures.export import MapPicture
from hytasker_core.figures.scenes.outcomes import (
    claim_about_shading,
    comparison_scenes,
    difference_scene,
    figure_caption,
)
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.reports.caption import caption
from hytasker_core.reports.headline import headline
from hytasker_core.services.comparisons import Layer, PlayedComparison
from hytasker_core.services.methods import label_of, title_of
from pages.parts import saving
from pages.parts.maps import show_legend, show_map
from pages.parts.widgets import bind
from pages.state.scenario import ScenarioState
from pages.state.session import Session

MAPS_KIND = "maps"
"""The name under which the methods' maps have their title and their place in the deck."""
_DIFFERENCE_KIND = "difference"
_PEOPLE_SHADING = "Where people are"
_AREA_SHADING = "Towers' areas"
_NO_SHADING = "Plain"
_LAYERS_BY_SHADING: dict[str, tuple[str, ...]] = {
    _PEOPLE_SHADING: (Layer.PEOPLE_TO_RECRUIT, Layer.PEOPLE_TO_SEND),
    _AREA_SHADING: (Layer.AREAS,),
    _NO_SHADING: (),
}
_MARK_LABELS: dict[str, str] = {Layer.RECRUITS: "Recruits", Layer.ROUTES: "Routes", Layer.TOWERS: "Towers with no task"}


def method_scenes(session: Session, comparison: PlayedComparison, clicked_place: int | None = None) -> list[Scene]:
    """A scene for each method not in `view.unmapped`, or for all if that leaves none. A clicked place gets a ring."""
    view = session.scenario.view
    outcomes = {method: outcome for method, outcome in comparison.outcomes.items() if method not in view.unmapped}
    if not outcomes:
        outcomes = comparison.outcomes
    cache_key = (comparison.campaign, tuple(outcomes.values()), view.layers, clicked_place)
    build = partial(comparison_scenes, comparison, outcomes, view.layers, clicked_place)
    return session.last_shown.scenes.get(cache_key, build)


def maps_picture(session: Session, comparison: PlayedComparison) -> MapPicture:
    """The methods' maps as they are saved and presented: under the headline, with no ring around a clicked place."""
    shading_note = claim_about_shading(comparison, session.scenario.view.layers)
    return MapPicture(
        scenes=method_scenes(session, comparison),
        title=headline(comparison),
        caption=figure_caption(comparison, shading_note),
    )


def show_layer_choices(scenario: ScenarioState, comparison: PlayedComparison) -> None:
    """Draw the controls for the shading, the marks and the streets."""
    view = scenario.view
    mark_layers = [layer for layer in view.layers if layer in _MARK_LABELS]
    shading_layers = [layer for layer in view.layers if layer not in _MARK_LABELS]

    def choose_shading(shading: str) -> None:
        scenario.change_view(layers=(*_LAYERS_BY_SHADING[shading], *mark_layers))

    def choose_marks(layers: list[str]) -> None:
        scenario.change_view(layers=(*shading_layers, *layers))

    binding = bind("ground", _shading_of(shading_layers), choose_shading)
    st.segmented_control("Shading", list(_LAYERS_BY_SHADING), required=True, **binding)
    st.pills(
        "Also show",
        list(_MARK_LABELS),
        selection_mode="multi",
        wrap=True,
        format_func=_MARK_LABELS.__getitem__,
        **bind("layers", mark_layers, choose_marks),
    )
    hint = "From OpenStreetMap, when there is internet. With a street file on the Data page, they need none."
    if comparison.campaign.scenery:
        hint = "From the street file."
    st.toggle("Streets", help=hint, **bind("basemap", view.basemap, lambda is_on: scenario.change_view(basemap=is_on)))


def show_difference_map(session: Session, comparison: PlayedComparison) -> None:
    """Draw a choice of two methods, and a map of the tasks on which they differ."""
    scenario = session.scenario
    methods = list(comparison.outcomes)
    pair = [method for method in scenario.view.difference if method in methods][:2]

    def choose_pair(selection: list[str]) -> None:
        """Keep the two that were picked last, so that a third replaces the oldest."""
        earlier = [method for method in pair if method in selection]
        added = [method for method in selection if method not in pair]
        scenario.change_view(difference=tuple([*earlier, *added][-2:]))

    st.subheader("Where do two methods differ?", anchor=False)
    st.pills(
        "Pick two",
        methods,
        selection_mode="multi",
        wrap=True,
        format_func=lambda method: as_markdown(title_of(method)),
        **bind("difference", pair, choose_pair),
    )
    if len(pair) < 2:
        session.pictures.withdraw(_DIFFERENCE_KIND)
        return
    scene = difference_scene(comparison, *pair)
    show_legend([scene])
    show_map(scene, "difference.map", height=520, group="map")
    first, second = map(label_of, pair)
    picture = MapPicture(scenes=[scene], title=f"Where do {first} and {second} differ?", caption=caption(comparison))
    saving.show_menu(session, picture, "hytasker-difference", "Save this map", kind=_DIFFERENCE_KIND)


def _shading_of(shading_layers: Collection[str]) -> str:
    if Layer.AREAS in shading_layers:
        return _AREA_SHADING
    if shading_layers:
        return _PEOPLE_SHADING
    return _NO_SHADING
