"""The list of pages, and the frame around each."""

from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.navigation.page import StreamlitPage
from streamlit.runtime.scriptrunner import get_script_run_ctx

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.paths import APP_FOLDER
from pages.parts import links, messages, reloading
from pages.parts.widgets import RESEND_VALUES
from pages.state.scenario_changes import follow_address
from pages.state.session import current_session


class _MenuEntry(NamedTuple):
    title: str
    icon: str
    """The name of a Material icon."""


_PAGES = {
    "compare": _MenuEntry("Compare", "map"),
    "experiments": _MenuEntry("Experiments", "monitoring"),
    "how_it_works": _MenuEntry("How it works", "school"),
    "plan": _MenuEntry("Plan", "checklist"),
    "dispatch": _MenuEntry("Dispatch", "route"),
    "data": _MenuEntry("Data", "upload_file"),
}
_HOME = "compare"
_PAGES_WITHOUT_LINKS = ("dispatch", "data")
_ASSETS = Path(__file__).with_name("assets")
_SIDEBAR_PIXELS = 270
_SHOWN_PAGE = "navigation.shown"
"""The `st.session_state` key that holds the URL path of the page that ran last."""


def navigate() -> None:
    """Draw the menu and the frame, and run the page that the address names. Bad input ends it with a message."""
    page, script_container = _draw_frame()
    if st.session_state.get(_SHOWN_PAGE) != page.url_path:
        st.session_state[_SHOWN_PAGE] = page.url_path
        st.session_state[RESEND_VALUES] = True
        current_session().what_ifs.funder.is_open = False  # Back can leave a page without closing its dialog.
    with reloading.keeping_files(page.url_path, script_container):
        _run(page, script_container)
    st.session_state[RESEND_VALUES] = False


def enter_page() -> None:
    """Make sure that the page has its frame. Every page starts with this.

    When a server's first visit goes straight to a page's address, Streamlit runs that file without app.py.
    """
    if _SHOWN_PAGE not in st.session_state:
        navigate()
        st.stop()


def page_file(name: str) -> str:
    """The path by which Streamlit knows a page."""
    return f"pages/{name}.py"


def _run(page: StreamlitPage, script_container: DeltaGenerator) -> None:
    session = current_session()
    try:
        if _came_by_back_or_forward():
            follow_address(session, page.url_path, st.query_params.to_dict())
            with script_container:
                links.restore_what_ifs_in_url(session)
        elif page.url_path in _PAGES_WITHOUT_LINKS:
            links.keep_what_ifs_in_url(session)
        page.run()
    except HyTaskerError as error:
        messages.error(error.issue)


def _draw_frame() -> tuple[StreamlitPage, DeltaGenerator]:
    """Draw the menu, the logo and the styles. Return the page that is to run, and a hidden container for scripts."""
    st.set_page_config(layout="wide", initial_sidebar_state=_SIDEBAR_PIXELS, page_icon=str(_ASSETS / "icon.svg"))
    pages = {name: _page(name) for name in _PAGES}
    # The home page has no address of its own, yet people will type one.
    redirect = st.Page(lambda: _redirect_to(pages[_HOME]), title="Compare", url_path=_HOME, visibility="hidden")
    page = st.navigation([*pages.values(), redirect], position="top")
    st.set_page_config(page_title=f"{page.title} · HyTasker")
    st.html(_ASSETS / "app.css")
    st.logo(str(_ASSETS / "logo.svg"))
    # The browser runs the script only when `$page` changes. It is always sent, or later elements would be rebuilt.
    script_container = st.container(key="arrival")
    script = (_ASSETS / "arrival.html").read_text("utf-8").replace("$page", page.url_path)
    script_container.html(script, unsafe_allow_javascript=True)
    return page, script_container


def _page(name: str) -> StreamlitPage:
    entry = _PAGES[name]
    is_home = name == _HOME
    address = "home" if is_home else name
    icon = f":material/{entry.icon}:"
    return st.Page(APP_FOLDER / page_file(name), title=entry.title, icon=icon, url_path=address, default=is_home)


def _redirect_to(page: StreamlitPage) -> None:
    st.switch_page(page, query_params=st.query_params.to_dict())


def _came_by_back_or_forward() -> bool:
    """Whether the browser's Back or Forward caused this run, according to a private flag that Streamlit may drop.

    Comparing the URL with the session would not do: after quick clicks, the URL lags behind the session.
    """
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", False))
