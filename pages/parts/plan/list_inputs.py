"""What both modes of the Plan page show of a task list or a roster: its entries, and how its file was read."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from hytasker_core.base.source import Source
from hytasker_core.base.text import as_markdown, counted
from hytasker_core.model.user_lists import MAX_WORKERS
from hytasker_core.reports.user_lists import listed_tasks_table, roster_table
from hytasker_core.services.datasets import FileChoices
from hytasker_core.services.lists import ROSTER, TASK_LIST
from pages.parts import messages
from pages.parts.reading import view
from pages.parts.widgets import sheet_download_buttons
from pages.state.lists import ListName, Lists

MAX_LIST_MB = MAX_WORKERS // 100
"""The upload limit for a list's file, in MB. It allows 10 kB for each person on the longest roster."""
_KINDS = {"tasks": TASK_LIST, "roster": ROSTER}
_ENTRY_NOUNS = {"tasks": "task", "roster": "volunteer"}
_TEMPLATE_LABELS = {"tasks": "Task template", "roster": "Roster template"}


def show_remove_button(lists: Lists, name: ListName) -> None:
    """If the list has entries, draw a button that says how many and from where, and that removes them."""
    if not lists.count(name):
        return
    entries = counted(lists.count(name), _ENTRY_NOUNS[name])
    origin = lists.origins.get(name) or "earlier"
    st.button(
        as_markdown(f"In use: {entries} from {origin}"),
        key=f"own.{name}.in use",
        help="Remove them",
        icon=":material/close:",
        type="tertiary",
        on_click=lists.clear,
        args=(name,),
    )


def show_reading(lists: Lists, name: ListName, *, only_problems: bool = False) -> None:
    """Show why the list's file was refused, or the report of reading it. `only_problems` skips a clean report."""
    upload = lists.uploads.get(name)
    with st.container():
        if upload and upload.error:
            messages.error(upload.error)
        if upload and upload.report and (upload.report.notices or not only_problems):
            messages.import_report(upload.report)


def show_corrections(lists: Lists, name: ListName, read_list: Callable[[ListName, Source, FileChoices], None]) -> None:
    """If the list has a file, draw the form that has `read_list` read it again with other choices."""
    if upload := lists.uploads.get(name):
        read_again = partial(read_list, name, upload.source)
        view.show_list(_KINDS[name], upload.source, upload.choices, upload.report, name, read_again)


def show_entries(lists: Lists, name: ListName, build_template: Callable[[], pd.DataFrame] | None = None) -> None:
    """Draw the list as a table, under the buttons that save it, clear it, and download any template."""
    if name == "tasks":
        table = listed_tasks_table(lists.user_lists.tasks)
    else:
        table = roster_table(lists.user_lists.roster)
    with st.container(horizontal=True):
        if build_template:
            show_template_buttons(name, build_template)
        if name == "tasks" and lists.count(name):
            sheet_download_buttons("Save these tasks", "my-tasks", lambda: table)
        st.button(f"Clear {name}", disabled=not lists.count(name), on_click=lists.clear, args=(name,))
    if len(table):
        st.dataframe(table, hide_index=True, height=220, placeholder="")


def show_template_buttons(name: ListName, build_template: Callable[[], pd.DataFrame]) -> None:
    """Offer a sheet with the list's columns, to fill in."""
    sheet_download_buttons(_TEMPLATE_LABELS[name], name, build_template)
