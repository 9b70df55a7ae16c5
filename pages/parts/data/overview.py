"""An overview of the dataset in use: its map, counts, test day and charts.

Methods learn from the days of history, and are then compared on the test day.
"""

from dataclasses import replace
from datetime import date
from functools import partial

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted
from hytasker_core.figures.charts.data import days_chart, hours_chart
from hytasker_core.figures.scenes.towers import towers_scene
from hytasker_core.model.dataset import Dataset
from hytasker_core.services.datasets import sealed_calls_csv, sealed_towers_csv, split_days
from pages.parts import messages, sidebar
from pages.parts.maps import show_legend, show_map
from pages.parts.navigation import page_file
from pages.parts.setting_inputs import scenario_store, setting_input
from pages.parts.widgets import bind, download_button, inside_popover, show_chart
from pages.state.data_changes import erase_uploads, rename
from pages.state.session import Session


def show_data_in_use(session: Session) -> None:
    """Draw the dataset's name and towers, with buttons to compare methods on it, rename it or switch data."""
    data = session.data
    dataset = data.dataset
    messages.headline(f"In use: {dataset.title}")
    scene = replace(towers_scene(dataset), title="")
    show_map(scene, "data.towers", height=400)
    show_legend([scene])
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Compare methods on it", icon=":material/arrow_forward:", type="primary"):
            st.switch_page(page_file("compare"))
        if data.uploaded is None:
            sidebar.show_other_sample_button(session)
            return
        with inside_popover(st.popover("Rename")):
            binding = bind(f"data.name.{data.name_key_suffix}", dataset.name, partial(rename, session))
            st.text_input("Name in captions", max_chars=60, **binding)
        st.button("Remove my files", on_click=erase_uploads, args=(session,), help="The sample takes their place.")


def show_clean_tables(dataset: Dataset) -> None:
    """Offer the calls and towers in use as two clean tables."""
    with st.container(horizontal=True):
        download_button("Cleaned calls", "calls.csv", partial(sealed_calls_csv, dataset), type="tertiary")
        download_button("Cleaned towers", "towers.csv", partial(sealed_towers_csv, dataset), type="tertiary")


def show_counts(dataset: Dataset) -> None:
    """Draw the numbers of towers, users, calls and days, and the first and last day."""
    counts = {
        "Towers": len(dataset.towers),
        "Users": len(dataset.user_ids),
        "Calls": len(dataset.calls),
        "Days": len(dataset.days),
    }
    with st.container(horizontal=True, gap="large"):
        for label, count in counts.items():
            st.metric(label, f"{count:,}", width="content")
        st.metric("From", str(dataset.days[0]), width="content")
        st.metric("To", str(dataset.days[-1]), width="content")


def show_charts(session: Session) -> None:
    """Draw the choice of the test day, and under it the charts of calls by day and by hour."""
    dataset = session.data.dataset
    values = session.scenario.values
    history, test_day = _ask_for_test_day(session)
    days_column, hours_column = st.columns(2, gap="medium")
    with days_column:
        show_chart(days_chart(dataset, history, test_day), "data.days")
    with hours_column:
        show_chart(hours_chart(dataset, values["day_start"], values["day_end"]), "data.hours")


def _ask_for_test_day(session: Session) -> tuple[tuple[date, ...], date | None]:
    """Draw the controls, and return the history days and the test day. On an error, show it and return `(), None`."""
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    for name in ("test_day", "weekdays_only"):
        with row.container(width=150):
            setting_input(scenario_store(session), name)
    try:
        split = split_days(session.data.dataset, session.scenario.settings())
    except HyTaskerError as error:
        messages.error(error.issue)
        return (), None
    history_length = counted(len(split.history), "day")
    with row:
        messages.paragraph(
            f"Methods learn from {history_length} of history, then play {split.test_day:%A} {split.test_day}."
        )
    for warning in split.warnings:
        messages.warning(warning)
    return split.history, split.test_day
