"""A visitor's street file, which goes under their calls or gets made-up people."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from hytasker_core import make_up_people
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, part_of
from hytasker_core.base.source import Source
from hytasker_core.base.text import counted
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.geo.osm.reader import OtherTownError
from hytasker_core.ingest.load import with_streets
from hytasker_core.model.campaign import Campaign
from hytasker_core.scenario.measuring import travel_for
from hytasker_core.storage.view import Layer
from hytasker_core.synthetic.population import read_town
from hytasker_core.synthetic.recipe import Recipe
from pages.parts import say, visit
from pages.parts.uploads import StreetUpload


def take(source: Source, place: str = "") -> None:
    visit.current().new_streets = StreetUpload(source, place=place)
    visit.change_view(layers=tuple(dict.fromkeys([*visit.view().layers, Layer.ROUTES])))


def remove() -> None:
    state, dataset = visit.current(), visit.dataset()
    state.street_upload = state.new_streets = None
    if dataset.files:
        visit.use_dataset(replace(dataset, streets=None))
    else:
        visit.use_sample(state.sample)


def prepare() -> None:
    """Do the slow parts under a progress bar. Whatever needs the distances then tells what is wrong with them."""
    state = visit.current()
    if not (state.street_upload or state.new_streets):
        return
    with say.progress_bar() as progress:
        if state.new_streets and _is_untried(state.new_streets):
            new = state.new_streets = _tried(state.new_streets, progress)
            if not new.fault or state.street_upload is None:
                state.street_upload, state.new_streets = new, None
        if state.street_upload and _is_untried(state.street_upload):
            state.street_upload = _tried(state.street_upload, progress)
        with suppress(HyTaskerError):
            travel_for(visit.dataset(), visit.settings(), progress)


def _is_untried(upload: StreetUpload) -> bool:
    return upload.tried_on is not visit.dataset().towers


def _tried(upload: StreetUpload, progress: Progress) -> StreetUpload:
    """Lay the streets under the visitor's calls, or else make up people on them."""
    state, dataset = visit.current(), visit.dataset()
    try:
        if dataset.files:
            visit.use_dataset(with_streets(dataset, upload.source, progress))
        else:
            _make_up(upload.source, replace(state.recipe, towers=None), EVERYWHERE, progress)
    except HyTaskerError as fault:
        return replace(
            upload, tried_on=dataset.towers, fault=str(fault), is_elsewhere=isinstance(fault, OtherTownError)
        )
    return replace(upload, tried_on=visit.dataset().towers, fault="", is_elsewhere=False)


def remake_people(recipe: Recipe, area: Area) -> None:
    """A failure leaves the people in use as they were."""
    state, name = visit.current(), visit.dataset().name
    if state.street_upload:
        try:
            with say.progress_bar() as progress:
                _make_up(state.street_upload.source, recipe, area, progress)
        except HyTaskerError as fault:
            state.people_fault = str(fault)
            return
        visit.rename_dataset(name)
        state.street_upload = replace(state.street_upload, tried_on=visit.dataset().towers)


def _make_up(source: Source, recipe: Recipe, area: Area, progress: Progress) -> None:
    state = visit.current()
    town = state.town
    if town is None or town.source is not source or town.area != area:
        town = read_town(source, area, part_of(progress, 0, 0.7))
    visit.use_dataset(make_up_people(town, **vars(recipe), progress=part_of(progress, 0.7, 1)))
    state.town, state.recipe, state.people_fault = town, recipe, ""


def doubts(campaign: Campaign) -> None:
    if campaign.doubts:
        with st.expander(f"{counted(len(campaign.doubts), 'doubt')} about the distances", icon=":material/warning:"):
            for doubt in campaign.doubts:
                say.plain(doubt)
