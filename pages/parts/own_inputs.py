"""The organizer's own tasks and roster, which every page then uses."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted
from hytasker_core.city.inputs import ALL_DRAWN, MOST_WORKERS
from hytasker_core.figures.plan_scenes import own_tasks_scene
from hytasker_core.loading.own_tasks import read_tasks, tasks_template
from hytasker_core.loading.report import ImportReport
from hytasker_core.loading.roster import read_roster, roster_template
from hytasker_core.loading.source import Source
from hytasker_core.planning.own_tasks import own_tasks_table, roster_table, with_task_at, without_task_at
from pages.parts import say, visit
from pages.parts.maps import show_legend, show_map
from pages.parts.widgets import download

_MOST_MEGABYTES = MOST_WORKERS // 100
_PICKER = "own.picker"


def own_inputs_note() -> None:
    own = visit.current().own
    if own != ALL_DRAWN:
        counts = {"own task": own.tasks, "volunteer": own.roster, "pin": own.pinned, "exclusion": own.excluded}
        with st.sidebar:
            say.note(f"From the Plan page: {', '.join(counted(len(v), noun) for noun, v in counts.items() if v)}.")
            st.button("Use random draws again", on_click=visit.forget_own_inputs)


def tasks_input() -> None:
    dataset, tasks = visit.dataset(), visit.current().own.tasks
    left, right = st.columns([2, 3], gap="medium")
    with left:
        hint = "A tower's id or coordinates on each row, with an optional name and count."
        _file_input("tasks", "Task file", hint, lambda source: read_tasks(source, dataset.towers))
        with st.container(horizontal=True):
            download("Task template", "tasks.csv", lambda: tasks_template(dataset))
            st.button("Clear tasks", disabled=not tasks, on_click=_use, args=("tasks", (), None))
        if tasks:
            st.dataframe(own_tasks_table(tasks), hide_index=True, height=220)
    with right:
        st.radio("A click on a tower", ["adds a task", "removes one"], horizontal=True, key="own.click")
        scene = own_tasks_scene(dataset.towers, tasks)
        show_map(scene, _PICKER, on_click=_clicked)
        show_legend([scene])


def roster_input() -> None:
    dataset, roster = visit.dataset(), visit.current().own.roster
    hint = "Each person's id, as in the calls. Optional: kind, task limit, acceptance rate, start and own reward."
    _file_input("roster", "Roster file", hint, lambda source: read_roster(source, dataset))
    with st.container(horizontal=True):
        download("Roster template", "roster.csv", lambda: roster_template(dataset))
        st.button("Clear roster", disabled=not roster, on_click=_use, args=("roster", (), None))
    if roster:
        st.dataframe(roster_table(roster), hide_index=True, height=220, placeholder="")


def _file_input(name: str, label: str, hint: str, read: Callable[[Source], tuple[Any, ImportReport]]) -> None:
    key = f"own.{name}"

    def load() -> None:
        if upload := st.session_state[key]:
            try:
                _use(name, *read(Source.from_bytes(upload.name, upload.getvalue())), upload.name)
            except HyTaskerError as error:
                st.session_state[f"{key}.fault"] = str(error)

    st.file_uploader(label, key=key, on_change=load, max_upload_size=_MOST_MEGABYTES)
    st.caption(hint)
    if fault := st.session_state.pop(f"{key}.fault", None):
        say.error(fault)
    if report := visit.current().own_reports.get(name):
        say.import_report(report)


def _use(name: str, entries: Any, report: ImportReport | None, file_name: str = "") -> None:
    state = visit.current()
    state.own = replace(state.own, **{name: entries})
    state.own_reports[name], state.own_files[name] = report, file_name
    if name == "roster":
        state.own = replace(state.own, pinned=frozenset())


def _clicked(lat: float, lon: float) -> None:
    change = with_task_at if st.session_state["own.click"] == "adds a task" else without_task_at
    try:
        tasks = change(visit.current().own.tasks, visit.dataset().towers, lat, lon)
    except HyTaskerError as error:
        st.session_state["own.tasks.fault"] = str(error)
        return
    _use("tasks", tasks, None, "the tasks picked on the map" if tasks else "")
