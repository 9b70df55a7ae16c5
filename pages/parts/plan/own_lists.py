"""The organizer's own tasks and roster, which every page then uses."""

from dataclasses import replace
from typing import Any

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.city.inputs import MOST_WORKERS
from hytasker_core.figures.scenes.plan import own_tasks_scene
from hytasker_core.loading.choices import NO_CHOICES, FileChoices
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.lists.own_list import ListKind
from hytasker_core.loading.lists.roster import read_roster
from hytasker_core.loading.lists.roster_columns import ROSTER
from hytasker_core.loading.lists.tasks import TASK_LIST, read_tasks
from hytasker_core.loading.questions import without_flags
from hytasker_core.planning.picked_tasks import with_task_at, without_task_at
from hytasker_core.sheets.own_lists import own_tasks_table, roster_table, roster_template, tasks_template
from pages.parts import corrections, say, visit
from pages.parts.maps import show_legend, show_map
from pages.parts.uploads import ListUpload
from pages.parts.widgets import sheet_downloads

_MOST_MEGABYTES = MOST_WORKERS // 100
_PICKER = "own.picker"
_TASKS_HINT = (
    "A tower's id, coordinates or a map link on each row, with an optional name and count. "
    "Pins in KML, GPX, GeoJSON or a zipped Shapefile serve too."
)


def tasks_input() -> None:
    dataset, tasks = visit.dataset(), visit.current().own.tasks
    left, right = st.columns([2, 3], gap="medium")
    with left:
        _upload_box("tasks", "Task file", _TASKS_HINT)
        with st.container(horizontal=True):
            sheet_downloads("Task template", "tasks", lambda: tasks_template(dataset))
            st.button("Clear tasks", disabled=not tasks, on_click=_use, args=("tasks", ()))
        if tasks:
            st.dataframe(own_tasks_table(tasks), hide_index=True, height=220)
    with right:
        st.radio("A click on a tower", ["adds a task", "removes one"], horizontal=True, key="own.click")
        scene = own_tasks_scene(dataset, tasks)
        show_map(scene, _PICKER, on_click=_clicked)
        show_legend([scene])
    _corrections("tasks", TASK_LIST)


def roster_input() -> None:
    dataset, roster = visit.dataset(), visit.current().own.roster
    hint = "Each person's id, as in the calls. Optional: name, kind, task limit, acceptance rate, start and own reward."
    _upload_box("roster", "Roster file", hint)
    _corrections("roster", ROSTER)
    with st.container(horizontal=True):
        sheet_downloads("Roster template", "roster", lambda: roster_template(dataset))
        st.button("Clear roster", disabled=not roster, on_click=_use, args=("roster", ()))
    if roster:
        st.dataframe(roster_table(roster), hide_index=True, height=220, placeholder="")


def _upload_box(name: str, label: str, hint: str) -> None:
    key = f"own.{name}"

    def load() -> None:
        if file := st.session_state[key]:
            _read(name, Source.from_bytes(file.name, file.getvalue()), NO_CHOICES)

    st.file_uploader(label, key=key, on_change=load, max_upload_size=_MOST_MEGABYTES)
    st.caption(hint)
    upload = visit.current().own_uploads.get(name)
    if fault := st.session_state.pop(f"{key}.fault", upload and upload.fault):
        say.error(fault)
    if upload and upload.report:
        say.import_report(upload.report)


def _corrections(name: str, kind: ListKind) -> None:
    if upload := visit.current().own_uploads.get(name):
        corrections.show_for_list(kind, upload, lambda choices: _read(name, upload.source, choices))


def _read(name: str, source: Source, choices: FileChoices) -> None:
    """A file that cannot be read leaves the list in use as it was."""
    dataset, uploads = visit.dataset(), visit.current().own_uploads
    try:
        entries, report = (
            read_tasks(source, dataset.towers, choices) if name == "tasks" else read_roster(source, dataset, choices)
        )
    except HyTaskerError as error:
        uploads[name] = ListUpload(source, choices, fault=without_flags(str(error)))
        return
    _use(name, entries, source.name)
    uploads[name] = ListUpload(source, choices, report)


def _use(name: str, entries: Any, origin: str = "") -> None:
    state = visit.current()
    state.own = replace(state.own, **{name: entries})
    state.own_files[name] = origin
    state.own_uploads.pop(name, None)
    if name == "roster":
        state.own = replace(state.own, pinned=frozenset())


def _clicked(lat: float, lon: float) -> None:
    change = with_task_at if st.session_state["own.click"] == "adds a task" else without_task_at
    try:
        tasks = change(visit.current().own.tasks, visit.dataset().towers, lat, lon)
    except HyTaskerError as error:
        st.session_state["own.tasks.fault"] = str(error)
        return
    _use("tasks", tasks, "the tasks picked on the map" if tasks else "")
