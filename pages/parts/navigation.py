"""The list of pages, and the frame around each."""

from pathlib import Path

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.paths import APP_FOLDER
from pages.parts import say

_PAGES = {
    "compare": ("Compare", "map"),
    "experiments": ("Experiments", "monitoring"),
    "how_it_works": ("How it works", "school"),
    "plan": ("Plan", "checklist"),
    "dispatch": ("Dispatch", "route"),
    "data": ("Data", "upload_file"),
}
_FRAMED = "navigation.framed"


def navigate() -> None:
    st.set_page_config(layout="wide", page_icon=str(Path(__file__).with_name("icon.svg")))
    pages = [
        st.Page(APP_FOLDER / page_file(name), title=title, icon=f":material/{icon}:", default=name == "compare")
        for name, (title, icon) in _PAGES.items()
    ]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · HyTasker")
    st.html(Path(__file__).with_name("app.css"))
    st.session_state[_FRAMED] = True
    try:
        page.run()
    except HyTaskerError as error:
        say.error(error)


def enter_page() -> None:
    """Start every page with this.

    When a server's first visit goes straight to a page's address, Streamlit runs that file without app.py.
    """
    if _FRAMED not in st.session_state:
        navigate()
        st.stop()


def page_file(name: str) -> str:
    return f"pages/{name}.py"
