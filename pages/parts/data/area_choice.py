"""Choose the `Area` of loaded call records to keep: which places, which days, and any merging of near places.

`loaded.whole` holds all the calls, and `loaded.dataset` those within `loaded.area`. The *requested* area is the one
that the controls show. It differs from `loaded.area` only if it was refused.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.cli.wording import flags_of
from hytasker_core.figures.scenes.towers import towers_scene
from hytasker_core.geo.area import EVERYWHERE, RANGES, Area
from hytasker_core.services.call_imports import LoadedCalls
from hytasker_core.services.datasets import reason_to_narrow
from pages.parts import messages
from pages.parts.data.place_choice import PlaceChoice
from pages.parts.widgets import bind, lazy_expander
from pages.state.call_loading import choose_area
from pages.state.session import Session


def show(session: Session, loaded: LoadedCalls) -> None:
    """Offer the controls in an expander."""
    if expander := lazy_expander("Choose an area and days, or merge near places", "data.area"):
        with expander:
            _show_controls(session, loaded)


def show_suggestion(session: Session, loaded: LoadedCalls) -> None:
    """Say which area is chosen, and suggest one if the data needs it."""
    if loaded.area.options:
        messages.caption(f"Chosen: {loaded.area.described}.")
    reason = reason_to_narrow(loaded.dataset)
    if reason and loaded.area != loaded.suggested_area:
        with st.container(border=True):
            st.markdown("**This data needs an area before it can carry a campaign.**")
            messages.paragraph(f"{reason} Suggested: {loaded.suggested_area.described}.")
            st.button(
                "Use the suggested area", type="primary", on_click=choose_area, args=(session, loaded.suggested_area)
            )


def _show_controls(session: Session, loaded: LoadedCalls) -> None:
    call_import = session.call_import
    place_choice = PlaceChoice("data.area", call_import.requested_area, partial(_change_area, session))
    controls_column, map_column = st.columns([2, 3], gap="medium")
    with controls_column:
        with st.container():  # Always drawn, so that the controls keep their place and the keyboard's focus.
            if call_import.area_error:
                messages.error(f"{call_import.area_error} The data in use has not changed.")
        place_choice.show_controls(loaded.suggested_area.centre, Area.around(loaded.dataset.towers).box)
        with st.container(horizontal=True):
            hint = "Places in one square of this size become one tower, so that visits to them add up."
            _show_number(session, "merge_km", "Merge into cells of, km", step=0.25, placeholder="No merging", help=hint)
            hint = "Counted after merging. The paper uses 100."
            _show_number(session, "busiest", "Keep the busiest towers", step=10, placeholder="All", help=hint)
        with st.container(horizontal=True):
            # A campaign needs two days: one to learn from, and one to play.
            _show_day(session, "from_day", "From", loaded.whole.days[:-1], placeholder="The first day")
            _show_day(session, "to_day", "To", loaded.whole.days[1:], placeholder="The last day")
        with st.container(horizontal=True):
            st.button("Suggest values", on_click=choose_area, args=(session, loaded.suggested_area))
            st.button("Keep everything", on_click=choose_area, args=(session, EVERYWHERE))
        if loaded.area.options:
            st.caption(f"On the command line: `{flags_of(loaded.area.options)}`")
    with map_column:
        all_towers = towers_scene(loaded.whole, marked=False)
        place_choice.show_map(replace(all_towers, scenery=session.data.dataset.scenery))


def _show_number(session: Session, field_name: str, label: str, **options: Any) -> None:
    """Draw a box for a numeric field of the area. It may be left empty."""
    least, most = RANGES[field_name]
    number = getattr(session.call_import.requested_area, field_name)
    st.number_input(label, least, most, value=None, **options, **_bind_field(session, field_name, number))


def _show_day(session: Session, field_name: str, label: str, days: Sequence[date], placeholder: str) -> None:
    """Draw a choice among the days for a field of the area. It may be left empty."""
    chosen_day = getattr(session.call_import.requested_area, field_name)
    if chosen_day not in days:
        chosen_day = None
    binding = _bind_field(session, field_name, chosen_day)
    st.selectbox(
        label, days, index=None, format_func=lambda day: f"{day:%Y-%m-%d, %a}", placeholder=placeholder, **binding
    )


def _bind_field(session: Session, field_name: str, shown_value: object) -> dict[str, Any]:
    """The keyword arguments that tie a widget to one field of the requested area."""
    return bind(f"data.area.{field_name}", shown_value, lambda value: _change_area(session, **{field_name: value}))


def _change_area(session: Session, **values: Any) -> None:
    try:
        choose_area(session, replace(session.call_import.requested_area, **values))
    except HyTaskerError as error:  # The values are not valid together.
        session.call_import.area_error = error.issue
