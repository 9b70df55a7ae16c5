"""Choose the area, the days and the merging."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.cli.wording import flags_of
from hytasker_core.figures.scenes.towers import towers_scene
from hytasker_core.geo.area import EVERYWHERE, RANGES, Area
from hytasker_core.ingest.read.calls.suggestion import why_narrow
from pages.parts import say, visit
from pages.parts.data.desk import Desk, Loaded
from pages.parts.data.place_choice import PlaceChoice
from pages.parts.widgets import showing


def suggestion(desk: Desk, loaded: Loaded) -> None:
    if (why := why_narrow(loaded.dataset)) and loaded.area != loaded.suggestion:
        with st.container(border=True):
            st.markdown("**This data needs an area before it can carry a campaign.**")
            say.plain(f"{why} Suggested: {loaded.suggestion.described}.")
            st.button("Use the suggested area", type="primary", on_click=desk.choose, args=(loaded.suggestion,))


def chooser(desk: Desk, loaded: Loaded) -> None:
    panel = st.expander("Choose an area and days, or merge near places", key="data.area", on_change="rerun")
    if not panel.open:
        return
    place = PlaceChoice("data.area", desk.wanted_area, partial(_change, desk))
    controls, picture = panel.columns([2, 3], gap="medium")
    with controls:
        place.controls(loaded.suggestion.centre, Area.around(loaded.dataset.towers).box)
        _how_fine(desk)
        _when(desk, loaded)
        with st.container(horizontal=True):
            st.button("Suggest values", on_click=desk.choose, args=(loaded.suggestion,))
            st.button("Keep everything", on_click=desk.choose, args=(EVERYWHERE,))
        if loaded.area.options:
            st.caption(f"On the command line: `{flags_of(loaded.area.options)}`")
        if desk.area_fault:
            say.error(f"{desk.area_fault} The data in use has not changed.")
    with picture:
        place.map(replace(towers_scene(loaded.whole, marked=False), scenery=visit.dataset().scenery))


def _change(desk: Desk, **values: Any) -> None:
    try:
        desk.choose(replace(desk.wanted_area, **values))
    except HyTaskerError as fault:
        desk.area_fault = str(fault)


def _how_fine(desk: Desk) -> None:
    with st.container(horizontal=True):
        hint = "Places in one square of this size become one tower, so that visits to them add up."
        _amount(desk, "merge_km", "Merge into cells of, km", value=None, step=0.25, placeholder="No merging", help=hint)
        hint = "Counted after merging. The paper uses 100."
        _amount(desk, "busiest", "Keep the busiest towers", value=None, step=10, placeholder="All", help=hint)


def _amount(desk: Desk, name: str, label: str, **options: Any) -> None:
    value = getattr(desk.wanted_area, name)
    kept = showing(f"data.area.{name}", value, lambda new: _change(desk, **{name: new}))
    least, most = RANGES[name]
    st.number_input(label, least, most, **options | kept)


def _when(desk: Desk, loaded: Loaded) -> None:
    days = loaded.whole.days
    with st.container(horizontal=True):
        _day(desk, "from_day", "From", days[:-1], "The first day")
        _day(desk, "to_day", "To", days[1:], "The last day")


def _day(desk: Desk, name: str, label: str, days: tuple[date, ...], otherwise: str) -> None:
    day = getattr(desk.wanted_area, name)
    kept = showing(f"data.area.{name}", day if day in days else None, lambda new: _change(desk, **{name: new}))
    st.selectbox(label, days, None, "{:%Y-%m-%d, %a}".format, placeholder=otherwise, **kept)
