"""The organizer's own tasks and roster. With calls, every page then uses them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.base.text import as_markdown, counted
from hytasker_core.geo.travel import Mode
from hytasker_core.ingest.choices import NO_CHOICES, FileChoices
from hytasker_core.ingest.read.lists.roster import read_roster
from hytasker_core.ingest.read.lists.roster_columns import ROSTER
from hytasker_core.ingest.read.lists.tasks import TASK_LIST, read_tasks
from hytasker_core.model.dataset import NO_CALLS, Dataset
from hytasker_core.model.user_lists import MOST_WORKERS, ListedTask
from hytasker_core.reports.user_lists import listed_tasks_table, roster_table, roster_template, tasks_template
from pages.parts import corrections, say, visit
from pages.parts.plan import picker
from pages.parts.uploads import ListUpload
from pages.parts.widgets import sheet_downloads

_MOST_MEGABYTES = MOST_WORKERS // 100
_KINDS = {"tasks": TASK_LIST, "roster": ROSTER}
_TASKS_HINT = (
    "Coordinates, a map link or a tower's id on each row. Optional: name, count, worth, minutes and hours. "
    "Pins in KML, GPX, GeoJSON or a zipped Shapefile serve too."
)
_ROSTER_HINT = (
    "Each person's id, as in the calls. Optional: name, kind, task limit, acceptance rate, own reward, "
    "start, end, longest distance, hours and way of travelling."
)


def tasks_input() -> None:
    dataset = visit.dataset()
    left, right = st.columns([2, 3], gap="medium")
    with left:
        upload_box("tasks", "Task file")
        st.caption(_TASKS_HINT)
        reading("tasks")
        list_in_use("tasks", lambda: tasks_template(dataset))
    with right:
        picker.show(dataset, dataset.towers, Mode(visit.current().values["travel"]), use_picked)
    column_choices("tasks")


def roster_input() -> None:
    upload_box("roster", "Roster file")
    st.caption(_ROSTER_HINT)
    reading("roster")
    column_choices("roster")
    dataset = visit.dataset()
    list_in_use("roster", lambda: roster_template(dataset))


def upload_box(name: str, label: str, hint: str | None = None) -> None:
    key = f"own.{name}" + f".{visit.current().lists_only.list_turn}" * visit.current().has_no_calls

    def load() -> None:
        if file := st.session_state[key]:
            _read(name, Source.from_bytes(file.name, file.getvalue()), NO_CHOICES)
            visit.current().lists_only.list_turn += 1  # Empties the box, which would go on naming a file that is gone.

    st.file_uploader(label, key=key, on_change=load, max_upload_size=_MOST_MEGABYTES, help=hint)


def in_use(name: str) -> None:
    lists = visit.lists()
    if entries := getattr(lists.user_lists, name):
        count = counted(len(entries), "task" if name == "tasks" else "volunteer")
        label = as_markdown(f"In use: {count} from {lists.own_files.get(name) or 'earlier'}")
        st.button(
            label,
            key=f"own.{name}.in use",
            help="Remove them",
            icon=":material/close:",
            type="tertiary",
            on_click=_use,
            args=(name, ()),
        )


def reading(name: str, *, in_full: bool = True) -> None:
    """Without `in_full`, only what went wrong."""
    upload = visit.lists().own_uploads.get(name)
    with st.container():
        if upload and upload.fault:
            say.error(upload.fault)
        if upload and upload.report and (in_full or upload.report.warnings):
            say.import_report(upload.report)


def column_choices(name: str) -> None:
    if upload := visit.lists().own_uploads.get(name):
        corrections.show_for_list(_KINDS[name], upload, lambda choices: _read(name, upload.source, choices))


def list_in_use(name: str, template: Callable[[], pd.DataFrame] | None = None) -> None:
    user_lists = visit.lists().user_lists
    table = listed_tasks_table(user_lists.tasks) if name == "tasks" else roster_table(user_lists.roster)
    with st.container(horizontal=True):
        if template:
            sheet_downloads(f"{name.removesuffix('s').title()} template", name, template)
        if name == "tasks" and user_lists.tasks:
            sheet_downloads("Save these tasks", "my-tasks", lambda: table)
        st.button(f"Clear {name}", disabled=not getattr(user_lists, name), on_click=_use, args=(name, ()))
    if len(table):
        st.dataframe(table, hide_index=True, height=220, placeholder="")


def use_picked(tasks: tuple[ListedTask, ...]) -> None:
    _use("tasks", tasks, "the tasks picked on the map" if tasks else "")


def _read(name: str, source: Source, choices: FileChoices) -> None:
    """A file that cannot be read leaves the list in use as it was."""
    lists = visit.lists()
    dataset: Dataset = NO_CALLS if visit.current().has_no_calls else visit.dataset()
    try:
        entries, report = (
            read_tasks(source, dataset.towers, choices)
            if name == "tasks"
            else read_roster(source, dataset, choices, lists.user_lists.tasks)
        )
    except HyTaskerError as error:
        lists.own_uploads[name] = ListUpload(source, choices, fault=str(error))
        return
    _use(name, entries, source.name)
    lists.own_uploads[name] = ListUpload(source, choices, report)
    if not dataset.towers:
        visit.current().lists_only.frame = None
        if name == "tasks" and (roster := lists.own_uploads.get("roster")):  # Its places are judged by the tasks'.
            _use("roster", ())
            _read("roster", roster.source, roster.choices)


def _use(name: str, entries: Any, origin: str = "") -> None:
    lists = visit.lists()
    lists.user_lists = replace(lists.user_lists, **{name: entries})
    lists.own_files[name] = origin
    lists.own_uploads.pop(name, None)
    if name == "roster":
        lists.user_lists = replace(lists.user_lists, pinned=frozenset())
