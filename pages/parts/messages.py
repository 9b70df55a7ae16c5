"""Show messages and progress. The text may hold users' own words, so any Markdown in it is escaped."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.issues import Notice
from hytasker_core.base.progress import Progress
from hytasker_core.base.text import as_markdown

_REDRAW_SECONDS = 0.15


def error(notice: Notice) -> None:
    """Show a red box."""
    st.error(as_markdown(str(notice)), icon=":material/error:")


def warning(notice: Notice) -> None:
    """Show a yellow box."""
    st.warning(as_markdown(str(notice)), icon=":material/warning:")


def note(notice: Notice) -> None:
    """Show a blue box."""
    st.info(as_markdown(str(notice)), icon=":material/info:")


def paragraph(*notices: Notice) -> None:
    """Show ordinary text, with a space between its parts."""
    st.markdown(as_markdown(" ".join(map(str, notices))))


def caption(text: str) -> None:
    """Show small grey text."""
    st.caption(as_markdown(text))


def headline(text: str) -> None:
    """Show a large heading."""
    st.header(as_markdown(text), anchor=False)


@contextmanager
def progress_bar(row: DeltaGenerator | None = None) -> Iterator[Progress]:
    """Show progress at the foot of the window, where it does not shift the layout, or in a given `row` there.

    Each redraw lets Streamlit stop the work, if the visitor has left or changed something.
    """
    placeholder = (row or st.bottom).empty()
    drawn_at = time.monotonic()
    drawn_activity = ""

    def report_progress(share: float, activity: str) -> None:
        nonlocal drawn_at, drawn_activity
        if activity != drawn_activity or time.monotonic() - drawn_at > _REDRAW_SECONDS:
            placeholder.progress(min(max(share, 0.0), 1.0), as_markdown(f"{capitalized(activity)}…"))
            drawn_at = time.monotonic()
            drawn_activity = activity

    try:
        yield report_progress
    finally:
        placeholder.empty()


def capitalized(text: str) -> str:
    """The text with a capital first letter. Unlike `str.capitalize`, this leaves the other letters as they are."""
    return text[:1].upper() + text[1:]
