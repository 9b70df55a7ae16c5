"""A map on which tasks are added by a click, removed, or spread over a drawn box."""

from typing import Any

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.figures.maps.area_tools import box_of
from hytasker_core.figures.scenes.plan import listed_tasks_scene
from hytasker_core.geo.places import Places
from hytasker_core.geo.travel import Mode
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import MAX_TASKS, ListedTask
from hytasker_core.services.task_picking import add_task, remove_task, spread_tasks
from pages.parts import messages
from pages.parts.maps import MapEvent, show_drawable_map, show_legend
from pages.state.lists import Lists

_ADDS = "adds a task"
_REMOVES = "removes one"
_CLICK_ACTION_KEY = "own.click"
_SPREAD_COUNT_KEY = "own.spread"


def show(lists: Lists, dataset: Dataset, frame: Places, mode: Mode) -> None:
    """Draw the controls and the map, which opens on `frame`. Spread tasks lie on streets that are open to `mode`."""

    def edit_tasks(event: MapEvent, details: dict[str, Any]) -> None:
        try:
            tasks = _edited_tasks(lists.user_lists.tasks, dataset, mode, event, details)
            origin = "the tasks picked on the map" if tasks else ""
            lists.use_tasks(tasks, origin)
        except HyTaskerError as error:
            lists.picker_error = error.issue

    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.radio("A click on the map", [_ADDS, _REMOVES], horizontal=True, key=_CLICK_ACTION_KEY)
        hint = "Press Draw a box on the map, and drag. They are spread evenly, along its streets if there are any."
        st.number_input("Tasks in a drawn box", 1, MAX_TASKS, value=20, key=_SPREAD_COUNT_KEY, help=hint, width=170)
    with st.container():
        if lists.picker_error:
            messages.error(lists.picker_error)
            lists.picker_error = None
    scene = listed_tasks_scene(dataset, lists.user_lists.tasks, frame)
    # The map with towers and the one without have separate keys, so that neither receives the other's clicks.
    show_drawable_map(scene, f"own.picker.{bool(dataset.towers)}", edit_tasks)
    show_legend([scene])


def _edited_tasks(
    tasks: tuple[ListedTask, ...], dataset: Dataset, mode: Mode, event: MapEvent, details: dict[str, Any]
) -> tuple[ListedTask, ...]:
    """The tasks after a box was drawn or the map was clicked."""
    if event == "box":
        return spread_tasks(tasks, dataset, box_of(details), st.session_state[_SPREAD_COUNT_KEY], mode)
    if st.session_state[_CLICK_ACTION_KEY] == _ADDS:
        return add_task(tasks, dataset, details["lat"], details["lng"])
    return remove_task(tasks, dataset, details["lat"], details["lng"])
