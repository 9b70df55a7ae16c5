"""Widgets that show a value kept elsewhere, so that it outlives the page."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.spreadsheets import sheet_file

ARRIVING = "widgets.arriving"
TASK_COLUMNS: dict[str, Any] = {
    "why_undone": "why not done",
    "what_would_help": "what would help",
    "worker_name": "worker's name",
    "status": st.column_config.TextColumn(width=110),
    **dict.fromkeys(("pay", "owed", "assumed", "km"), st.column_config.NumberColumn(format="%.2f")),
}
_MEDIA_TYPES = {
    "csv": "text/csv",
    "geojson": "application/geo+json",
    "gpx": "application/gpx+xml",
    "html": "text/html",
    "json": "application/json",
    "pbf": "application/octet-stream",
    "pdf": "application/pdf",
    "png": "image/png",
    "svg": "image/svg+xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def showing(key: str, value: Any, changed: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value` and report its changes."""
    # On a new page the browser builds the widget afresh, and must be told its value even if that is unchanged.
    if st.session_state.get(ARRIVING) or key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: changed(st.session_state[key])}


@contextmanager
def inside(popover: DeltaGenerator) -> Iterator[None]:
    """The browser builds a popover's widgets each time it opens, so they too are always told their values."""
    arriving, st.session_state[ARRIVING] = st.session_state.get(ARRIVING), True
    try:
        with popover:
            yield
    finally:
        st.session_state[ARRIVING] = arriving


def folded(label: str, key: str, within: DeltaGenerator | None = None) -> DeltaGenerator | None:
    """A fold whose content is built only while it is open. Give the place for that, or None."""
    panel = (within or st).expander(label, key=key, on_change="rerun")
    return panel if panel.open else None


def download(label: str, file_name: str, build: Callable[[], bytes], **options: Any) -> None:
    """A download that is built when it is clicked, and reruns nothing."""
    mime = _MEDIA_TYPES[file_name.rpartition(".")[2]]
    st.download_button(label, build, file_name, mime, on_click="ignore", icon=":material/download:", **options)


def sheet_downloads(label: str, stem: str, table: Callable[[], pd.DataFrame]) -> None:
    """A sheet as CSV, and beside it as a workbook."""
    csv, xlsx = f"{stem}.csv", f"{stem}.xlsx"
    with st.container(horizontal=True, gap="xxsmall", width="content"):
        download(label, csv, lambda: sheet_file(table(), csv))
        hint = "The same sheet as a workbook, in which long ids and phone numbers stay as they are."
        download("as Excel", xlsx, lambda: sheet_file(table(), xlsx), key=xlsx, help=hint)


def chart(figure: go.Figure, key: str) -> None:
    layout = figure.layout
    st.plotly_chart(figure, key=key, height=layout.height, config={"displayModeBar": False}, alt=layout.title.text)


def run_script(name: str, **arguments: Any) -> Any:
    """Run `assets/NAME.js` in the browser as a component, and give the state that it has sent back."""
    # It is registered on each run, since a component belongs to one server, and tests start several in a process.
    return st.components.v2.component(name, js=_script(name))(**arguments)


@cache
def _script(name: str) -> str:
    return (Path(__file__).with_name("assets") / f"{name}.js").read_text("utf-8")
