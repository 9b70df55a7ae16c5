"""Draw a table's first rows as they were understood, with a choice of role above each column.

A role is what a column is for. The table is plain HTML, since it may have hundreds of columns.
"""

from collections.abc import Callable, Sequence

import streamlit as st

from hytasker_core.base.text import printable, shortened
from hytasker_core.figures.maps.svg import escape_html
from hytasker_core.reports.first_rows import Cell, ShownRow, first_rows
from hytasker_core.reports.role_options import RoleOption, present_option, role_options
from hytasker_core.services.table_views import ColumnView, TableView
from pages.parts.widgets import run_script

_LONGEST_CELL = 60
_LONGEST_TOOLTIP = 300


def show(view: TableView, key: str, on_choice: Callable[[ColumnView, RoleOption], None]) -> None:
    """Draw the table. `on_choice` gets a column, and what the visitor says that it is."""

    def take_choice() -> None:
        column_choice, option_label = st.session_state[key].get("role") or ("", "")
        # The browser may still show an earlier reading, so the names are looked up, and may be gone.
        for column in view.columns:
            for option in role_options(view, column):
                if (column.choice, option.label) == (column_choice, option_label):
                    on_choice(column, option)

    run_script("reading", key=key, data=table_html(view), on_role_change=take_choice)


def table_html(view: TableView) -> str:
    """The table, with the kept rows first and then the dropped ones."""
    shown = first_rows(view)
    choosers = "".join(_chooser(view, column) for column in shown.columns)
    names = "".join(f"<th{_class_of(column)}>{_text(column.label)}</th>" for column in shown.columns)
    rows = "".join(_row(row, shown.columns) for row in (*shown.kept, *shown.dropped))
    label = escape_html(f"The first rows of {view.name}")
    return (
        f'<table aria-label="{label}" data-is-read="{view.is_read}">'
        f"<thead><tr><th></th>{choosers}</tr><tr><th></th>{names}</tr></thead><tbody>{rows}</tbody></table>"
    )


def _chooser(view: TableView, column: ColumnView) -> str:
    present = present_option(view, column)
    options = []
    for option in role_options(view, column):
        label = escape_html(option.label)
        if option == present:
            options.append(f'<option value="{label}" selected>{label}</option>')
        else:
            options.append(f'<option value="{label}">{label}</option>')
    attributes = f'aria-label="Role of {escape_html(column.label)}" data-column="{escape_html(column.choice)}"'
    return f"<td{_class_of(column)}><select {attributes}>{''.join(options)}</select></td>"


def _row(row: ShownRow, columns: Sequence[ColumnView]) -> str:
    line, _, _ = row.where.partition(" of ")  # Among several files, a column names the file.
    cells = "".join(_cell(cell, column) for cell, column in zip(row.cells, columns, strict=True))
    if not row.reason:
        return f"<tr><th>{_text(line)}</th>{cells}</tr>"
    reason = f'<td colspan="{len(columns) + 1}"><span>Dropped: {escape_html(row.reason)}</span></td>'
    return f'<tr class="reason">{reason}</tr><tr class="dropped"><th>{_text(line)}</th>{cells}</tr>'


def _cell(cell: Cell, column: ColumnView) -> str:
    content = _text(cell.text)
    if cell.written:
        content = f"{content or _text('(nothing)')}<small>{_text(cell.written)}</small>"
    return f"<td{_class_of(column)}>{content}</td>"


def _class_of(column: ColumnView) -> str:
    if column.roles:
        return ""
    return ' class="unused"'


def _text(text: str) -> str:
    """A user's text on one line. The style cuts long text, and the pointer then shows more of it."""
    text = printable(text)
    if not text:
        return ""
    tooltip = escape_html(shortened(text, _LONGEST_TOOLTIP))
    return f'<bdi title="{tooltip}">{escape_html(shortened(text, _LONGEST_CELL))}</bdi>'
