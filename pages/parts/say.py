"""Show plain text, which may hold users' own words, without Markdown reading it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.progress import Progress
from hytasker_core.base.text import as_markdown, counted
from hytasker_core.ingest.audit.report import ImportReport

_REDRAW_SECONDS = 0.15


def error(text: object) -> None:
    st.error(as_markdown(str(text)), icon=":material/error:")


def warning(text: str) -> None:
    st.warning(as_markdown(text), icon=":material/warning:")


def note(text: str) -> None:
    st.info(as_markdown(text), icon=":material/info:")


def plain(text: str) -> None:
    st.markdown(as_markdown(text))


def caption(text: str) -> None:
    st.caption(as_markdown(text))


def headline(text: str) -> None:
    st.header(as_markdown(text), anchor=False)


def import_report(report: ImportReport) -> None:
    for text in report.warnings:
        warning(text)
    dropped = f": {counted(report.rows_dropped, 'row')} dropped" if report.rows_dropped else ""
    with st.expander(f"How the file was read{dropped}", expanded=bool(dropped)):
        st.code(str(replace(report, notices=())), language=None, wrap_lines=True)


@contextmanager
def progress_bar(row: DeltaGenerator | None = None) -> Iterator[Progress]:
    """Show progress at the foot of the window, where it moves nothing, or in a `row` there.

    Each redraw lets Streamlit stop the work, if the visitor has left or changed something.
    """
    place = (row or st.bottom).empty()
    last_drawn, last_doing = time.monotonic(), ""

    def show(share: float, doing: str) -> None:
        nonlocal last_drawn, last_doing
        if doing != last_doing or time.monotonic() - last_drawn > _REDRAW_SECONDS:
            place.progress(min(max(share, 0.0), 1.0), as_markdown(f"{doing[:1].upper()}{doing[1:]}…"))
            last_drawn, last_doing = time.monotonic(), doing

    try:
        yield show
    finally:
        place.empty()
