"""The box for the made-up people in use: how they were made, and the controls for making them up again.

The controls edit a draft of the recipe (how many people, towers and days, the seed and the crowding) and of the area.
"""

from dataclasses import replace
from functools import partial

import streamlit as st

from hytasker_core.figures.scenes.towers import towers_scene
from hytasker_core.model.dataset import Dataset
from hytasker_core.reports.made_up import MADE_UP_WARNING, population_notes
from hytasker_core.services.datasets import calls_csv, towers_csv
from hytasker_core.services.streets import CROWDING, RECIPE_FIELDS, Crowding
from pages.parts import messages
from pages.parts.data.place_choice import PlaceChoice
from pages.parts.widgets import bind, download_button
from pages.state.data import PeopleState
from pages.state.session import Session
from pages.state.street_loading import remake_people


def show(session: Session, people: PeopleState) -> None:
    """Draw the box, and make the people up again if its button was pressed."""
    dataset = session.data.dataset
    with st.container(border=True):
        messages.paragraph(*population_notes(people.made.town, dataset), MADE_UP_WARNING)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _show_recipe(people, dataset)
            shows_area = st.toggle("Choose the area", key="data.people.area")
            is_pressed = st.button("Make them up again", type="primary", disabled=not people.has_changed_draft)
            download_button("Calls", "made-up-calls.csv", partial(calls_csv, dataset), type="tertiary")
            download_button("Towers", "made-up-towers.csv", partial(towers_csv, dataset), type="tertiary")
        if is_pressed:
            with messages.progress_bar() as progress:
                remake_people(session, people, progress)
            st.rerun()
        if people.error:
            messages.error(f"{people.error} The people in use have not changed.")
        if shows_area:
            _show_area(people, dataset)


def _show_recipe(people: PeopleState, dataset: Dataset) -> None:
    for name, spec in RECIPE_FIELDS.items():
        options = bind(f"data.people.{name}", getattr(people.draft_recipe, name), partial(people.change_recipe, name))
        if name == "towers":  # If it is left empty, a number that suits the town is chosen.
            options |= {"value": None, "placeholder": str(len(dataset.towers))}
        st.number_input(spec.label, int(spec.least), int(spec.most), help=spec.help, width=160, **options)
    st.selectbox(
        CROWDING.label,
        list(Crowding),
        format_func=lambda crowding: crowding.label.capitalize(),
        help=CROWDING.help,
        width=160,
        **bind("data.people.crowding", people.draft_recipe.crowding, partial(people.change_recipe, "crowding")),
    )


def _show_area(people: PeopleState, dataset: Dataset) -> None:
    town = people.made.town
    place_choice = PlaceChoice("data.people", people.draft_area, people.change_area, no_shape_label="The whole town")
    controls_column, map_column = st.columns([2, 3], gap="medium")
    with controls_column:
        place_choice.show_controls(town.centre, town.corners)
    with map_column:
        place_choice.show_map(replace(towers_scene(dataset, marked=False), title="The towers now"))
