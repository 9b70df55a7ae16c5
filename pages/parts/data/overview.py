"""The dataset in use at a glance: counts, test day, map and charts."""

from collections.abc import Sized
from dataclasses import replace
from datetime import date

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted
from hytasker_core.figures.charts.data import days_chart, hours_chart
from hytasker_core.figures.scenes.towers import towers_scene
from hytasker_core.ingest.read.calls.advice import day_warnings
from hytasker_core.model.dataset import Dataset
from hytasker_core.scenario.calendar import choose_test_day, history_before
from pages.parts import maps, say, sidebar, visit
from pages.parts.data.desk import Desk
from pages.parts.navigation import page_file
from pages.parts.widgets import chart, inside, showing


def in_use(desk: Desk, dataset: Dataset) -> None:
    say.headline(f"In use: {dataset.title}")
    scene = replace(towers_scene(dataset), title="")
    maps.show_map(scene, "data.towers", height=400)
    maps.show_legend([scene])
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Compare methods on it", icon=":material/arrow_forward:", type="primary"):
            st.switch_page(page_file("compare"))
        if visit.current().uploaded is None:
            sidebar.other_sample()
            return
        with inside(st.popover("Rename")):
            st.text_input("Name in captions", max_chars=60, **showing("data.name", dataset.name, visit.rename_dataset))
        st.button("Back to the sample", on_click=desk.back_to_sample, help="Also erases what you uploaded.")


def counts(dataset: Dataset) -> None:
    sizes: dict[str, Sized] = {
        "Towers": dataset.towers,
        "Users": dataset.user_ids,
        "Calls": dataset.calls,
        "Days": dataset.days,
    }
    with st.container(horizontal=True, gap="large"):
        for label, things in sizes.items():
            st.metric(label, f"{len(things):,}", width="content")
        st.metric("From", str(dataset.days[0]), width="content")
        st.metric("To", str(dataset.days[-1]), width="content")


def charts(dataset: Dataset) -> None:
    """Under the choice of the test day that they show."""
    history, test_day = _test_day(dataset)
    left, right = st.columns(2, gap="medium")
    with left:
        chart(days_chart(dataset, history, test_day), "data.days")
    with right:
        values = visit.current().values
        chart(hours_chart(dataset, values["day_start"], values["day_end"]), "data.hours")


def _test_day(dataset: Dataset) -> tuple[tuple[date, ...], date | None]:
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    for name in ("test_day", "weekdays_only"):
        with row.container(width=150):
            sidebar.setting_input(name)
    try:
        settings = visit.settings()
        day = choose_test_day(dataset, settings)
        history = history_before(day, dataset, settings)
    except HyTaskerError as fault:
        say.error(fault)
        return (), None
    with row:
        say.plain(f"Methods learn from {counted(len(history), 'day')} of history, then play {day:%A} {day}.")
    for warning in day_warnings(dataset, history, day, settings.day_start, settings.day_end):
        say.warning(warning)
    return history, day
