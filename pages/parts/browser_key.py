"""The random key that a browser holds. A visitor's address would not do: behind a proxy, all have the same."""

import streamlit as st

from hytasker_core.storage.campaign_store import is_a_key
from pages.parts.widgets import run_script

KEY = "browser.key"
"""In the session's state. It is empty if the browser stores nothing, and missing until the browser has answered."""
_COOKIE = "hytasker_key"
_ANSWER = "browser-key"


def ask_the_browser() -> None:
    """Have the browser make a key if it has none, and renew its cookie. A first answer runs the page once more."""
    if KEY not in st.session_state and is_a_key(cookie := st.context.cookies.get(_COOKIE)):
        st.session_state[KEY] = cookie
    run_script("browser_key", key=_ANSWER, data={"is_known": KEY in st.session_state}, on_value_change=_take_answer)


def current() -> str | None:
    return st.session_state.get(KEY)


def _take_answer() -> None:
    answer = st.session_state[_ANSWER].get("value")
    if answer is not None:
        st.session_state.setdefault(KEY, answer if is_a_key(answer) else "")
