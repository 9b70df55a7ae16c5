"""The list of pages, and the frame around each."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import StreamlitPage
from streamlit.runtime.scriptrunner import get_script_run_ctx

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.paths import APP_FOLDER
from pages.parts import privacy, say, visit
from pages.parts.widgets import ARRIVING

_PAGES = {
    "compare": ("Compare", "map"),
    "experiments": ("Experiments", "monitoring"),
    "how_it_works": ("How it works", "school"),
    "plan": ("Plan", "checklist"),
    "dispatch": ("Dispatch", "route"),
    "data": ("Data", "upload_file"),
}
_ASSETS = Path(__file__).with_name("assets")
_HOME = "compare"
_SIDEBAR_PIXELS = 270
_SHOWN = "navigation.shown"


def navigate() -> None:
    st.set_page_config(layout="wide", initial_sidebar_state=_SIDEBAR_PIXELS, page_icon=str(_ASSETS / "icon.svg"))
    pages = [_page(name) for name in _PAGES]
    # The first page has no address of its own, yet people will type one.
    pages.append(st.Page(lambda: _go_home(pages[0]), title="Compare", url_path=_HOME, visibility="hidden"))
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · HyTasker")
    st.html(_ASSETS / "app.css")
    st.logo(str(_ASSETS / "logo.svg"))
    # The script runs when its text changes. It is sent every time, or all below it would move and be rebuilt.
    with st.container(key="arrival"):
        script = (_ASSETS / "arrival.html").read_text("utf-8").replace("$page", page.url_path)
        st.html(script, unsafe_allow_javascript=True)
    if st.session_state.get(_SHOWN) != page.url_path:
        st.session_state[_SHOWN], st.session_state[ARRIVING] = page.url_path, True
    privacy.erase_after_visit()
    try:
        if _came_by_back_or_forward():
            visit.follow_address(with_sweep=page.url_path == "experiments")
        page.run()
    except HyTaskerError as error:
        say.error(error)
    st.session_state[ARRIVING] = False


def _came_by_back_or_forward() -> bool:
    """Comparing the address with our state would not do: after quick clicks, it is the address that lags."""
    return bool(getattr(get_script_run_ctx(), "is_history_navigation", False))


def enter_page() -> None:
    """Start every page with this.

    When a server's first visit goes straight to a page's address, Streamlit runs that file without app.py.
    """
    if _SHOWN not in st.session_state:
        navigate()
        st.stop()


def page_file(name: str) -> str:
    return f"pages/{name}.py"


def _page(name: str) -> StreamlitPage:
    title, icon = _PAGES[name]
    address = "home" if name == _HOME else name
    return st.Page(
        APP_FOLDER / page_file(name), title=title, icon=f":material/{icon}:", url_path=address, default=name == _HOME
    )


def _go_home(home: StreamlitPage) -> None:
    st.switch_page(home, query_params=st.query_params.to_dict())
