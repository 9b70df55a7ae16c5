"""Fetch a town's streets, by its name or from a map. Only a press of a button sends anything."""

import streamlit as st
from streamlit_folium import st_folium

from hytasker_core import fetch_streets
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import as_markdown, shortened
from hytasker_core.figures.maps.area_tools import centre_of, sight
from hytasker_core.figures.maps.web_map import TILE_HOST
from hytasker_core.geo.osm.online.nominatim import LONGEST_NAME, search
from hytasker_core.geo.osm.online.overpass import SIDE_KM, USUAL_KM
from hytasker_core.geo.osm.online.service import OTHER_WAY, is_switched_on, what_is_sent
from hytasker_core.geo.scenery import CREDIT
from pages.parts import maps, say, streets, visit
from pages.parts.data.desk import Desk

_ON_MAP, _MAP, _OTHER = "data.town.on_map", "data.town.map", "data.town.other"
_TOWN_ZOOM = 9


def show(desk: Desk) -> None:
    if not is_switched_on():
        say.plain(f"Fetching streets is switched off on this server. {OTHER_WAY}")
        return
    on_map = st.session_state.get(_ON_MAP, False)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Town", placeholder="Porto, Portugal", max_chars=LONGEST_NAME, disabled=on_map)
        least, most = float(SIDE_KM.least), float(SIDE_KM.most)
        km = round(st.number_input(SIDE_KM.label, least, most, USUAL_KM, 1.0, "%.1f", help=SIDE_KM.help, width=140), 1)
        pressed = st.button("Get the streets", type="primary", icon=":material/travel_explore:")
    say.caption(f"The button sends {what_is_sent(by_name=not on_map)} The streets are {CREDIT}.")
    st.toggle(as_markdown(f"Point at it on a map instead, which is loaded from {TILE_HOST}"), key=_ON_MAP)
    with st.container():
        if pressed or _OTHER in st.session_state:
            try:
                _fetch(desk, None if on_map else name, km)
            except HyTaskerError as fault:
                say.error(fault)
        _other_matches(desk)
    if on_map:
        _map(km)


def _fetch(desk: Desk, name: str | None, km: float) -> None:
    with say.progress_bar() as progress:
        if not (match := st.session_state.pop(_OTHER, None)):
            match, desk.matches = 1, ()
            desk.town = _pointed_at() if name is None else name
            desk.matches = () if name is None else search(name, progress)
        fetched = fetch_streets(desk.town, km=km, match=match, progress=progress)
    streets.take(fetched, fetched.place)


def _pointed_at() -> tuple[float, float]:
    view = st.session_state.get(_MAP) or {}
    if not view.get("center") or (view.get("zoom") or 0) < _TOWN_ZOOM:
        raise HyTaskerError("First move the map until the town is in its middle, and zoom in.")
    return centre_of(view["center"])


def _other_matches(desk: Desk) -> None:
    state = visit.current()
    upload = state.new_streets or state.street_upload
    is_taken = [upload is not None and upload.place == match.full_name for match in desk.matches]
    if len(desk.matches) > 1:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption("Places of that name:", width="content")
            for number, match in enumerate(desk.matches):
                st.button(
                    as_markdown(shortened(match.full_name, 70)),
                    key=f"{_OTHER}.{number}",
                    icon=":material/check:" if is_taken[number] else None,
                    disabled=is_taken[number],
                    on_click=st.session_state.__setitem__,
                    args=(_OTHER, number + 1),
                )


@st.fragment
def _map(km: float) -> None:
    dataset, centre = visit.dataset(), (st.session_state.get(_MAP) or {}).get("center")
    st_folium(
        maps.world_map(dataset.towers if dataset.files else None),
        key=_MAP,
        feature_group_to_add=sight(centre, km),
        height=340,
        use_container_width=True,
        returned_objects=["center", "zoom"],
        render=False,
    )
