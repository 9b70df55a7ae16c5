"""The "Play the day" button. It plays every map on the page that has a timeline, in the browser alone."""

from functools import cache

import streamlit as st

from hytasker_core.figures.maps.web_map import PLAYER_SCRIPT, PLAYER_STYLE

_MOUNT_SCRIPT = "export default ({ parentElement }) => window.hytaskerPlayer.mount(parentElement);"


def show() -> None:
    """Draw the button, once on a page. A click on it opens a bar of controls that floats in the window's corner."""
    script, style = _sources()
    # It is registered on each run, since a component belongs to one server, and tests start several in a process.
    # Its style is not isolated, since it is also for the bar and the maps' headings.
    component = st.components.v2.component("player", js=script, css=style, isolate_styles=False)
    component(key="player", width="content")


@cache
def _sources() -> tuple[str, str]:
    return PLAYER_SCRIPT.read_text("utf-8") + _MOUNT_SCRIPT, PLAYER_STYLE.read_text("utf-8")
