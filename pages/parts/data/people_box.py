"""The made-up people in use: how they were made, and the step that makes them otherwise."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.figures.scenes.towers import towers_scene
from hytasker_core.geo.area import Area
from hytasker_core.ingest.read.calls.clean_tables import calls_csv, towers_csv
from hytasker_core.model.dataset import Dataset
from hytasker_core.reports.made_up import TRUST, how_made
from hytasker_core.synthetic.population import Town
from hytasker_core.synthetic.recipe import RECIPE_FIELDS, Recipe
from pages.parts import say, streets, visit
from pages.parts.data.place_choice import PlaceChoice
from pages.parts.widgets import download, showing

_DRAFT = "data.people.draft"
_USUAL_RADIUS_KM = 2.0


@dataclass
class _Draft:
    """What the controls show. It takes effect at the press of the button, since a new area means reading again."""

    town: Town
    recipe: Recipe
    area: Area

    def change_recipe(self, name: str, value: Any) -> None:
        self.recipe = replace(self.recipe, **{name: value})

    def change_area(self, **values: Any) -> None:
        if values.get("centre") and not self.area.centre:
            values["radius_km"] = _USUAL_RADIUS_KM
        try:
            self.area, visit.current().people_fault = replace(self.area, **values), ""
        except HyTaskerError as fault:
            visit.current().people_fault = str(fault)


def show(dataset: Dataset) -> None:
    state = visit.current()
    if (town := state.town) is None:
        st.session_state.pop(_DRAFT, None)
        return
    if _DRAFT not in st.session_state or st.session_state[_DRAFT].town is not town:
        st.session_state[_DRAFT] = _Draft(town, state.recipe, town.area)
    draft: _Draft = st.session_state[_DRAFT]
    with st.container(border=True):
        say.plain(" ".join([*map(str, how_made(town, dataset)), TRUST]))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _ingredients(draft, dataset)
            chooses_area = st.toggle("Choose the area", key="data.people.area")
            is_made = (draft.recipe, draft.area) == (state.recipe, town.area)
            pressed = st.button("Make them up again", type="primary", disabled=is_made)
            download("Calls", "made-up-calls.csv", partial(calls_csv, dataset), type="tertiary")
            download("Towers", "made-up-towers.csv", partial(towers_csv, dataset), type="tertiary")
        if pressed:
            streets.remake_people(draft.recipe, draft.area)
            st.rerun()
        if state.people_fault:
            say.error(f"{state.people_fault} The people in use have not changed.")
        if chooses_area:
            _area(draft, dataset)


def _ingredients(draft: _Draft, dataset: Dataset) -> None:
    for name, kind in RECIPE_FIELDS.items():
        value = getattr(draft.recipe, name)
        options = showing(f"data.people.{name}", value, partial(draft.change_recipe, name))
        if name == "towers":
            options |= {"value": None, "placeholder": str(len(dataset.towers))}
        st.number_input(kind.label, int(kind.least), int(kind.most), help=kind.help, width=160, **options)


def _area(draft: _Draft, dataset: Dataset) -> None:
    place = PlaceChoice("data.people", draft.area, draft.change_area, "The whole town")
    controls, picture = st.columns([2, 3], gap="medium")
    with controls:
        place.controls(draft.town.centre, draft.town.corners)
    with picture:
        place.map(replace(towers_scene(dataset, marked=False), title="The towers now"))
