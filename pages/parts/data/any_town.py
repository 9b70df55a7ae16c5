"""Fetch a town's streets, by its name or from a map. Only a button, or Enter, sends anything to the internet."""

import streamlit as st
from streamlit_folium import st_folium

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import as_markdown, shortened
from hytasker_core.figures.maps.area_tools import centre_of, square_outline
from hytasker_core.figures.maps.web_map import TILE_HOST
from hytasker_core.geo.scenery import CREDIT
from hytasker_core.services.fetching import (
    DEFAULT_SIDE_KM,
    LONGEST_NAME,
    SIDE_KM_FIELD,
    STREET_FILE_ADVICE,
    fetch_town,
    is_switched_on,
    search,
    what_is_sent,
)
from pages.parts import messages
from pages.parts.maps import world_map
from pages.state.session import Session, current_session
from pages.state.street_loading import queue_street_file
from pages.state.streets import StreetFiles, TownSearch

_USES_MAP_KEY = "data.town.on_map"
_MAP_KEY = "data.town.map"
_MIN_ZOOM = 9
"""The Leaflet zoom level from which the middle of the map is taken to mean one town."""


def show(session: Session) -> None:
    """Draw the form, and fetch the streets if its button, or one of the places with the same name, was pressed."""
    if not is_switched_on():
        messages.paragraph(f"Fetching streets is switched off on this server. {STREET_FILE_ADVICE}")
        return
    uses_map = st.session_state.get(_USES_MAP_KEY, False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        # In a form, Enter presses the button. The width stays outside it, since the map's square follows it at once.
        with st.form("data.town", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
            name = st.text_input("Town", placeholder="Porto, Portugal", max_chars=LONGEST_NAME, disabled=uses_map)
            is_pressed = st.form_submit_button("Get the streets", type="primary", icon=":material/travel_explore:")
        side_km = _ask_for_side_km()
    messages.caption(f"The button sends {what_is_sent(by_name=not uses_map)} The streets are {CREDIT}.")
    st.toggle(as_markdown(f"Point at it on a map instead, which is loaded from {TILE_HOST}"), key=_USES_MAP_KEY)
    with st.container():
        if is_pressed or session.town_search.requested_match:
            try:
                _fetch(session, name, side_km, uses_map=uses_map)
            except HyTaskerError as error:
                messages.error(error.issue)
            else:
                st.rerun()  # The page reads new files before it draws anything.
        for upload in session.data.street_files.uploads:
            if upload.place and upload.error:
                messages.warning(f"The streets of {upload.place} are not in use. The list of files says why.")
        _show_matches(session.town_search, session.data.street_files)
    if uses_map:
        _show_world_map(side_km)


def _ask_for_side_km() -> float:
    """Draw the box for the width of the square to fetch, and return its value."""
    side_km = st.number_input(
        SIDE_KM_FIELD.label,
        min_value=float(SIDE_KM_FIELD.least),
        max_value=float(SIDE_KM_FIELD.most),
        value=DEFAULT_SIDE_KM,
        step=1.0,
        format="%.1f",
        help=SIDE_KM_FIELD.help,
        width=140,
    )
    return round(side_km, 1)


def _fetch(session: Session, name: str, side_km: float, *, uses_map: bool) -> None:
    """Fetch the match of the last search that was clicked, or else the best match of a new search."""
    with messages.progress_bar() as progress:
        match_number = session.town_search.requested_match
        session.town_search.requested_match = None
        if match_number is None:
            match_number = 1
            session.town_search = TownSearch()  # The old matches go even if the new search fails.
            if uses_map:
                session.town_search = TownSearch(_middle_of_map())
            else:
                session.town_search = TownSearch(name, search(name, progress))
        fetched = fetch_town(session.town_search.town, side_km, match_number, progress)
    town = ""
    if session.town_search.matches:
        town = session.town_search.matches[match_number - 1].name
    session.data.end_exchange()
    queue_street_file(session, fetched.source, fetched.place, town)


def _middle_of_map() -> tuple[float, float]:
    """The latitude and longitude of the map's centre. Raises a `HyTaskerError` unless the map is zoomed in."""
    map_state = st.session_state.get(_MAP_KEY) or {}
    zoom = map_state.get("zoom") or 0
    if not map_state.get("center") or zoom < _MIN_ZOOM:
        raise HyTaskerError("First move the map until the town is in its middle, and zoom in.")
    return centre_of(map_state["center"])


def _show_matches(town_search: TownSearch, street_files: StreetFiles) -> None:
    """If the name matched several places, offer each, with a tick on the one that was fetched."""
    if len(town_search.matches) < 2:
        return
    latest_file = street_files.candidate or street_files.current
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.caption("Places of that name:", width="content")
        for index, match in enumerate(town_search.matches):
            is_fetched = latest_file is not None and latest_file.place == match.full_name
            icon = ":material/check:" if is_fetched else None
            st.button(
                as_markdown(shortened(match.full_name, 70)),
                key=f"data.town.other.{index}",
                icon=icon,
                disabled=is_fetched,
                on_click=town_search.request_match,
                args=(index + 1,),
            )


@st.fragment
def _show_world_map(side_km: float) -> None:
    """Draw the map with the square that would be fetched. Moving the map reruns only this function."""
    # Not an argument: Streamlit keeps a fragment's arguments where erasing the session does not reach them.
    dataset = current_session().data.dataset
    uploaded_towers = dataset.towers if dataset.files else None
    map_state = st.session_state.get(_MAP_KEY) or {}
    st_folium(
        world_map(near=uploaded_towers),
        key=_MAP_KEY,
        feature_group_to_add=square_outline(map_state.get("center"), side_km),
        height=340,
        use_container_width=True,
        returned_objects=["center", "zoom"],
        render=False,
    )
