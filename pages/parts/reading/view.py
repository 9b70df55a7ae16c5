"""Show how a file was read, and let the visitor correct it in place. Every change has the file read again at once.

With no `report` the import failed, and the rows are shown as they are written. The caller shows warnings and errors.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from hytasker_core.base.source import Source
from hytasker_core.base.text import as_markdown, shortened
from hytasker_core.reports.first_rows import reading_summary
from hytasker_core.reports.role_options import RoleOption
from hytasker_core.services.call_imports import CallFiles
from hytasker_core.services.datasets import Choices, FileChoices, ImportReport
from hytasker_core.services.lists import NO_FILE_CHOICES, ListKind
from hytasker_core.services.table_views import (
    ColumnView,
    Role,
    RowAudit,
    TableView,
    assumptions,
    unread_file_view,
    unread_list_view,
    with_roles,
)
from pages.parts import messages
from pages.parts.reading import controls, table
from pages.parts.widgets import download_button, inside_popover

_UNREAD_CAPTION = "Not read yet, so the rows are as written. Choose a role only where HyTasker has missed it."


def show_calls(
    files: CallFiles, report: ImportReport | None, key: str, read_again: Callable[[CallFiles], None]
) -> None:
    """Draw the view of call files and any tower table. `read_again` gets the files with the corrected choices."""
    choices = files.choices
    view = _chosen_view(_views_of_calls(files, report), key)
    kind = "calls"
    if view:
        kind = view.kind
    file_choices: FileChoices = getattr(choices, kind)
    key = f"reading.{key}.{kind}"

    def change(new_choices: Choices) -> None:
        read_again(replace(files, choices=new_choices))

    def change_file(new_file_choices: FileChoices) -> None:
        changes: dict[str, Any] = {kind: new_file_choices}
        if new_file_choices.columns.get(Role.LAT) != file_choices.columns.get(Role.LAT):
            changes["lat_first"] = None  # An earlier answer would swap the chosen columns.
        change(replace(choices, **changes))

    def show_more() -> None:
        controls.show_call_values(choices, key, change)
        controls.show_text_format(file_choices, key, change_file)

    undo = None
    if choices != Choices():
        undo = partial(change, Choices())
    _show(view, file_choices, report, key, change_file, show_more, undo)


def show_list(
    kind: ListKind,
    source: Source,
    choices: FileChoices,
    report: ImportReport | None,
    key: str,
    read_again: Callable[[FileChoices], None],
) -> None:
    """Draw the view of a task list or a roster. `read_again` gets the corrected choices."""
    view = None
    if report:
        view = report.views[0]
    else:
        view = unread_list_view(kind, source, choices)
    key = f"reading.{key}"

    def show_more() -> None:
        if view and view.top.sheets:
            controls.show_hidden_rows(choices, key, read_again)
        else:
            controls.show_text_format(choices, key, read_again)

    undo = None
    if choices != NO_FILE_CHOICES:
        undo = partial(read_again, NO_FILE_CHOICES)
    _show(view, choices, report, key, read_again, show_more, undo)


def _views_of_calls(files: CallFiles, report: ImportReport | None) -> Sequence[TableView]:
    if report:
        return report.views
    views = [unread_file_view("calls", files.calls, files.choices.calls)]
    if files.towers:
        views.append(unread_file_view("towers", [files.towers], files.choices.towers))
    return [view for view in views if view]


def _chosen_view(views: Sequence[TableView], key: str) -> TableView | None:
    """Draw a switch if there are several tables, and return the one to show."""
    if len(views) < 2:
        return next(iter(views), None)
    labels = [as_markdown(f"{view.kind.capitalize()}: {shortened(view.name, 30)}") for view in views]
    position = st.segmented_control(
        "Table",
        range(len(views)),
        default=0,
        required=True,
        format_func=labels.__getitem__,
        key=f"reading.{key}.table.{len(views)}",
        label_visibility="collapsed",
    )
    return views[position or 0]


def _show(
    view: TableView | None,
    choices: FileChoices,
    report: ImportReport | None,
    key: str,
    on_change: Callable[[FileChoices], None],
    show_more: Callable[[], None],
    undo: Callable[[], None] | None,
) -> None:
    """Draw the controls, the table, and a line that counts its rows. `show_more` draws the rarely needed controls."""

    def choose_role(column: ColumnView, option: RoleOption) -> None:
        if view:
            on_change(with_roles(choices, view, column, option.roles, joins=option.joins))

    audit = _audit_of(view, report)
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            if view:
                controls.show_layout(view, choices, key, on_change)
            with inside_popover(st.popover("More", key=f"{key}.more")):
                show_more()
                if audit:
                    _show_assumptions(audit)
        if view:
            table.show(view, f"{key}.rows", choose_role)
        with st.container(horizontal=True, vertical_alignment="center"):
            if audit:
                st.caption(as_markdown(reading_summary(audit)), width="stretch")
            elif view:
                st.caption(_UNREAD_CAPTION, width="stretch")
            if report and audit and audit.dropped:
                download_button(
                    "Dropped rows", "dropped.csv", report.dropped_csv, type="tertiary", key=f"{key}.dropped"
                )
            if undo:
                st.button("Undo corrections", f"{key}.undo", on_click=undo, type="tertiary", icon=":material/undo:")


def _audit_of(view: TableView | None, report: ImportReport | None) -> RowAudit | None:
    """The record of which rows of the view's kind were kept. A report lists the towers first."""
    if not (view and report):
        return None
    if view.kind == "towers":
        return report.parts[0]
    return report.parts[-1]


def _show_assumptions(audit: RowAudit) -> None:
    messages.caption(f"What was assumed of {audit.name}")
    assumed = {topic: as_markdown(assumption) for topic, assumption in assumptions(audit).items()}
    st.table(pd.Series(assumed), border="horizontal", hide_header=True)
