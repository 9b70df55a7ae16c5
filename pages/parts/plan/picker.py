"""A map on which tasks are added by a click, removed, or spread over a drawn area."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.figures.maps.area_tools import box_of
from hytasker_core.figures.scenes.plan import listed_tasks_scene
from hytasker_core.geo.places import Places
from hytasker_core.geo.travel import Mode
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import MOST_TASKS, ListedTask
from hytasker_core.planning.picked_tasks import spread_over, with_tasks_at, without_task_at
from pages.parts import say, visit
from pages.parts.maps import show_drawable_map, show_legend

_ADDS, _REMOVES = "adds a task", "removes one"


def show(dataset: Dataset, frame: Places, mode: Mode, use: Callable[[tuple[ListedTask, ...]], None]) -> None:
    def changed(event: str, value: dict[str, Any]) -> None:
        try:
            use(_changed(visit.lists().user_lists.tasks, dataset, mode, event, value))
        except HyTaskerError as error:
            st.session_state["own.picker.fault"] = str(error)

    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.radio("A click on the map", [_ADDS, _REMOVES], horizontal=True, key="own.click")
        hint = "Press Draw a box on the map, and drag. They are spread evenly, along its streets if there are any."
        st.number_input("Tasks in a drawn box", 1, MOST_TASKS, 20, key="own.spread", help=hint, width=170)
    with st.container():
        if fault := st.session_state.pop("own.picker.fault", None):
            say.error(fault)
    scene = listed_tasks_scene(dataset, visit.lists().user_lists.tasks, frame)
    show_drawable_map(scene, f"own.picker.{bool(dataset.towers)}", changed)
    show_legend([scene])


def _changed(
    tasks: tuple[ListedTask, ...], dataset: Dataset, mode: Mode, event: str, value: dict[str, Any]
) -> tuple[ListedTask, ...]:
    if event == "box":
        return with_tasks_at(
            tasks, dataset.towers, spread_over(dataset, box_of(value), st.session_state["own.spread"], mode)
        )
    if st.session_state["own.click"] == _ADDS:
        return with_tasks_at(tasks, dataset.towers, [(value["lat"], value["lng"])])
    return without_task_at(tasks, dataset.towers, value["lat"], value["lng"])
