"""Forms that preview uploaded files, and let the visitor correct each assumption that the importer makes.

`Choices` holds the corrections for calls and towers, and `FileChoices` those for one file. Whatever is left on
"Automatic" is stored as None. A role is what a column means, such as the user or the latitude.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from hytasker_core.base.source import Source
from hytasker_core.base.text import as_markdown
from hytasker_core.services.call_imports import (
    CODE_PAGES,
    COLUMN_JOINER,
    FILE_NAME,
    FOLDER_NAME,
    HEADER_SAMPLE_ROWS,
    SEPARATORS,
    CallFiles,
    Role,
    zone_names,
)
from hytasker_core.services.datasets import CALL_ROLES, HEMISPHERES, SCALES, TOWER_ROLES, Choices, FileChoices
from hytasker_core.services.lists import ListKind
from pages.state.lists import ListUpload

_AUTOMATIC = "Automatic"
_NO_COLUMN = "(no column)"
_ROLES_BY_FILE_KIND = {"calls": CALL_ROLES, "towers": TOWER_ROLES}
_CALL_ROLE_LABELS = {
    Role.USER: "User",
    Role.TIME: "Date and time",
    Role.CLOCK: "Time of day, if apart",
    Role.ZONE: "Time zone, if apart",
    Role.CALLED: "User of an incoming call",
    Role.TOWER: "Tower id",
    Role.LAT: "Latitude",
    Role.LON: "Longitude",
}
_LIST_ROLE_LABELS = _CALL_ROLE_LABELS | {
    Role.USER: "Person's id",
    Role.NAME: "Name",
    Role.COUNT: "Number of tasks",
    Role.KIND: "Kind of worker",
    Role.LIMIT: "Task limit",
    Role.ACCEPTANCE: "Acceptance rate",
    Role.REWARD: "Reward",
    Role.TIME: "When the form was sent",
    Role.WORTH: "Worth",
    Role.MINUTES: "Minutes there",
    Role.FROM: "From what time",
    Role.UNTIL: "Until what time",
    Role.HOURS: "Hours, in one column",
    Role.MAX_KM: "Longest distance",
    Role.TRAVEL: "Way of travelling",
    Role.END: "End in one column, or returns",
    Role.END_LAT: "End's latitude",
    Role.END_LON: "End's longitude",
}
_MAX_COLUMNS = dict.fromkeys((Role.USER, Role.TIME, Role.CLOCK, Role.TOWER, Role.NAME), 4)
"""The roles whose value may be put together from several columns. Any other role has one."""
_ROLE_HINTS = {Role.TOWER: "Choose several columns if only together they make the id."}
_ANSWER_LABELS = {
    "nobody": "Ids that are nobody",
    "somebody": "Ids that are people",
    "leave_out": "Rows left out",
    "ignore": "Columns ignored",
}
"""The fields of `Choices` that only answers to questions fill. The form lets the visitor remove entries."""
_COLUMN_BOX_PIXELS = 190


def show_for_calls(
    files: CallFiles, key: str, read_again: Callable[[CallFiles], None], *, expanded: bool = False
) -> None:
    """Draw the form for call files and any tower table. `read_again` gets the files with the corrected choices."""
    form_key = f"data.{key}.{hash(repr(files))}"
    with st.expander("Preview the files and correct how they are read", expanded), st.form(form_key, border=False):
        file_choices: dict[str, Any] = {}
        file_choices["calls"] = _ask_about_file(form_key, "calls", files.calls[0], files)
        if files.towers:
            file_choices["towers"] = _ask_about_file(form_key, "towers", files.towers, files)
        choices = replace(_ask_about_values(form_key, files.choices), **file_choices)
        if st.form_submit_button("Read again", type="primary"):
            read_again(replace(files, choices=choices))
            st.rerun()


def show_for_list(kind: ListKind, upload: ListUpload, read_again: Callable[[FileChoices], None]) -> None:
    """Draw the form for a task list or a roster. `read_again` gets the corrected choices."""
    choices = upload.choices
    preview = kind.preview(upload.source, choices)
    form_key = f"own.{kind.title}.{hash((upload.source, repr(choices)))}"
    with (
        st.expander("Choose the columns, and correct how the file is read", expanded=upload.error is not None),
        st.form(form_key, border=False),
    ):
        _show_preview(kind.title, upload.source.name, preview)
        labels = {role: _LIST_ROLE_LABELS[role] for role in kind.roles}
        columns = _ask_for_columns(form_key, labels, choices, preview, extra_options={})
        layout = _ask_about_layout(form_key, choices)
        hidden_rows = st.checkbox("Read a workbook's hidden rows too", choices.hidden_rows, key=f"{form_key}.hidden")
        if st.form_submit_button("Read again", type="primary"):
            read_again(replace(layout, columns=columns, hidden_rows=hidden_rows))
            st.rerun()


def _ask_about_file(form_key: str, kind: str, source: Source, files: CallFiles) -> FileChoices:
    """Draw the preview and the controls for one kind of file, "calls" or "towers", and return the choices."""
    key = f"{form_key}.{kind}"
    choices = getattr(files.choices, kind)
    preview = files.previews[kind]
    _show_preview(kind, source.name, preview)
    labels = {role: _CALL_ROLE_LABELS[role] for role in _ROLES_BY_FILE_KIND[kind]}
    columns = _ask_for_columns(key, labels, choices, preview, extra_options={Role.USER: (FILE_NAME, FOLDER_NAME)})
    return replace(_ask_about_layout(key, choices), columns=columns)


def _show_preview(kind: str, file_name: str, preview: pd.DataFrame) -> None:
    st.markdown(f"**{kind.capitalize()}**: the first rows of {as_markdown(file_name)}")
    if len(preview):
        st.dataframe(preview, alt=f"The first rows of the {kind.lower()}")


def _ask_for_columns(
    key: str,
    labels: Mapping[Role, str],
    choices: FileChoices,
    preview: pd.DataFrame,
    extra_options: Mapping[Role, Sequence[str]],
) -> dict[str, str]:
    """Draw a box for each role, and return the chosen columns as `FileChoices.columns` holds them.

    `extra_options` holds, by role, the options to offer besides the file's columns.
    """
    columns = {}
    with st.container(horizontal=True):
        for role, label in labels.items():
            options = [*preview.columns, *extra_options.get(role, ()), _NO_COLUMN]
            selection = st.multiselect(
                label,
                options,
                default=_as_selection(choices.columns.get(role), options),
                key=f"{key}.{role}",
                placeholder=_AUTOMATIC,
                help=_ROLE_HINTS.get(role),
                select_all=False,
                max_selections=_MAX_COLUMNS.get(role, 1),
                width=_COLUMN_BOX_PIXELS,
            )
            if _NO_COLUMN in selection:
                columns[str(role)] = ""
            elif selection:
                columns[str(role)] = COLUMN_JOINER.join(selection)
    return columns


def _as_selection(choice: str | None, options: Sequence[str]) -> list[str]:
    """The options to preselect. `choice` is column names or numbers joined by `COLUMN_JOINER`, or "" for no column."""
    if choice is None:
        return []
    if choice in options:
        return [choice]
    selection = []
    for part in (choice or _NO_COLUMN).split(COLUMN_JOINER):
        if part in options:
            selection.append(part)
        elif part.isdigit() and f"column {part}" in options:
            selection.append(f"column {part}")
    return selection


def _ask_about_layout(key: str, choices: FileChoices) -> FileChoices:
    """Draw the controls for a file's encoding, separator, header and unit of coordinates, and return the choices."""
    with st.container(horizontal=True):
        encoding = _select(key, "Encoding", _self_labelled(["utf-8", "utf-16", *CODE_PAGES]), choices.encoding)
        separator = _select(key, "Separator", _self_labelled(SEPARATORS), choices.separator)
        header_line = st.number_input(
            "Header on line (0 for none)",
            min_value=0,
            max_value=HEADER_SAMPLE_ROWS,
            value=choices.header_line,
            key=f"{key}.line",
            placeholder=_AUTOMATIC,
        )
        unit = _ask_for_coordinate_unit(key, choices.coordinates_in)
    return FileChoices(encoding=encoding, separator=separator, header_line=header_line, coordinates_in=unit)


def _ask_for_coordinate_unit(key: str, chosen_unit: str | None) -> str | None:
    units = list(SCALES)
    index = None
    if chosen_unit:
        if chosen_unit not in units:
            units.append(chosen_unit)
        index = units.index(chosen_unit)
    return st.selectbox(
        "Coordinates, if not in degrees",
        units,
        index,
        key=f"{key}.unit",
        help="For metres, type the projection's code, such as EPSG:32618. E7 is degrees times ten million.",
        placeholder=_AUTOMATIC,
        accept_new_options=True,
    )


def _ask_about_values(key: str, choices: Choices) -> Choices:
    """Draw the controls for how dates, coordinates and ids are understood, and return the updated choices."""
    values: dict[str, Any] = {}

    def ask(name: str, label: str, option_labels: Mapping[Any, str]) -> None:
        values[name] = _select(key, label, option_labels, getattr(choices, name))

    zones = [zone for zone in (*zone_names(), choices.timezone) if zone]
    st.markdown("**Times, places and people**")
    with st.container(horizontal=True):
        ask("day_first", "03/04 means", {True: "3 April", False: "March 4"})
        ask("timezone", "Local time zone", _self_labelled(zones))
        ask("times_in_utc", "Times with no zone are", {False: "Local", True: "UTC"})
        ask("lat_first", "First coordinate", {True: "Latitude", False: "Longitude"})
    with st.container(horizontal=True):
        ask("hemisphere", "Coordinates with no sign are", _self_labelled(HEMISPHERES))
        ask("keep_repeats", "Repeated rows count", {True: "Each time", False: "Once"})
        ask("join_ids", "Users 7, 007 and 7.0 are", {True: "One person", False: "Three people"})
        for name, label in _ANSWER_LABELS.items():
            if answers := getattr(choices, name):
                values[name] = tuple(st.multiselect(label, answers, answers, key=f"{key}.{name}", select_all=False))
    return replace(choices, **values)


def _select(key: str, label: str, option_labels: Mapping[Any, str], value: object) -> Any:
    """Draw a choice among the options and "Automatic", which gives None."""
    options = [None, *option_labels]
    return st.selectbox(
        label,
        options,
        index=options.index(value),
        format_func=lambda option: option_labels.get(option, _AUTOMATIC),
        key=f"{key}.{label}",
    )


def _self_labelled(options: Iterable[str]) -> dict[str, str]:
    return {option: option for option in options}
