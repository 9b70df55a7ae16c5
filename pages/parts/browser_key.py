"""Get the random key by which the server finds a browser's stored campaigns.

A visitor's network address would not do: behind a proxy, all visitors have the same one.
"""

import streamlit as st

from hytasker_core.services.stored_campaigns import is_browser_key
from pages.parts.widgets import run_script
from pages.state.campaign import DispatchState

_COOKIE = "hytasker_key"
_COMPONENT = "browser-key"


def ask_for_key(state: DispatchState) -> None:
    """Have the browser make a key if it has none, and renew its cookie. The browser's first answer reruns the page."""

    def take_answer() -> None:
        answer = st.session_state[_COMPONENT].get("value")
        if answer is not None and state.browser_key is None:
            state.browser_key = answer if is_browser_key(answer) else ""

    if state.browser_key is None:
        cookie = st.context.cookies.get(_COOKIE)
        if is_browser_key(cookie):
            state.browser_key = cookie
    data = {"is_known": state.browser_key is not None}
    run_script("browser_key", key=_COMPONENT, data=data, on_value_change=take_answer)
