"""A preview of the files, with a control for every assumption."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.ingest.choices import FILE_NAME, FOLDER_NAME, JOINT, Choices, FileChoices
from hytasker_core.ingest.files.code_pages import CODE_PAGES
from hytasker_core.ingest.formats.delimited import SEPARATORS
from hytasker_core.ingest.formats.header import ROWS_TO_JUDGE
from hytasker_core.ingest.infer.orientation import HEMISPHERES, SCALES
from hytasker_core.ingest.read.calls.call_table import CALL_ROLES
from hytasker_core.ingest.read.calls.tower_table import TOWER_ROLES
from hytasker_core.ingest.read.lists.list_table import ListKind
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.zones import zone_names
from pages.parts.uploads import Files, ListUpload

_AUTOMATIC, _NONE = "Automatic", "(no column)"
_KINDS = {"calls": CALL_ROLES, "towers": TOWER_ROLES}
_ROLES = {
    Role.USER: "User",
    Role.TIME: "Date and time",
    Role.CLOCK: "Time of day, if apart",
    Role.ZONE: "Time zone, if apart",
    Role.CALLED: "User of an incoming call",
    Role.TOWER: "Tower id",
    Role.LAT: "Latitude",
    Role.LON: "Longitude",
}
_LIST_ROLES = _ROLES | {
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
_IN_PARTS = {Role.USER, Role.TIME, Role.CLOCK, Role.TOWER, Role.NAME}
_ANSWERS = {
    "nobody": "Ids that are nobody",
    "somebody": "Ids that are people",
    "leave_out": "Rows left out",
    "ignore": "Columns ignored",
}
"""These come only from answers to questions, and can be taken back here."""
_CHOICE_WIDTH = 190


def show(files: Files, place: str, read_again: Callable[[Files], None], *, expanded: bool = False) -> None:
    key = f"data.{place}.{hash(repr(files))}"
    with st.expander("Preview the files and correct how they are read", expanded), st.form(key, border=False):
        layouts = {}
        for kind, preview in files.previews.items():
            source, given = files.calls[0] if kind == "calls" else files.towers, getattr(files.choices, kind)
            _preview(kind, source.name if source else "", preview)
            roles = {role: _ROLES[role] for role in _KINDS[kind]}
            columns = _column_choices(f"{key}.{kind}", roles, given, preview, {Role.USER: (FILE_NAME, FOLDER_NAME)})
            layouts[kind] = replace(_layout_choices(f"{key}.{kind}", given), columns=columns)
        choices = replace(_value_choices(key, files.choices), **layouts)  # type: ignore[arg-type]
        if st.form_submit_button("Read again", type="primary"):
            read_again(replace(files, choices=choices))
            st.rerun()


def show_for_list(kind: ListKind, upload: ListUpload, read_again: Callable[[FileChoices], None]) -> None:
    given, preview = upload.choices, kind.preview(upload.source, upload.choices)
    key = f"own.{kind.title}.{hash((upload.source, repr(given)))}"
    with (
        st.expander("Choose the columns, and correct how the file is read", bool(upload.fault)),
        st.form(key, border=False),
    ):
        _preview(kind.title, upload.source.name, preview)
        columns = _column_choices(key, {role: _LIST_ROLES[role] for role in kind.roles}, given, preview, {})
        layout = _layout_choices(key, given)
        hidden_rows = st.checkbox("Read a workbook's hidden rows too", given.hidden_rows, key=f"{key}.hidden")
        if st.form_submit_button("Read again", type="primary"):
            read_again(replace(layout, columns=columns, hidden_rows=hidden_rows))
            st.rerun()


def _preview(kind: str, name: str, preview: pd.DataFrame) -> None:
    st.markdown(f"**{kind.capitalize()}**: the first rows of {as_markdown(name)}")
    if len(preview):
        st.dataframe(preview, alt=f"The first rows of the {kind.lower()}")


def _column_choices(
    key: str, roles: Mapping[Role, str], given: FileChoices, preview: pd.DataFrame, extra: Mapping[Role, Sequence[str]]
) -> dict[str, str]:
    """`extra` is what a role is offered beside the columns, if that is more than none."""
    columns = {}
    with st.container(horizontal=True):
        for role, label in roles.items():
            offered = [*preview.columns, *extra.get(role, ()), _NONE]
            choice = given.columns.get(role)
            parts = [] if choice is None else [choice] if choice in offered else (choice or _NONE).split(JOINT)
            parts = [f"column {part}" if part.isdigit() and part not in offered else part for part in parts]
            picked = st.multiselect(
                label,
                offered,
                [part for part in parts if part in offered],
                key=f"{key}.{role}",
                placeholder=_AUTOMATIC,
                help="Choose several columns if only together they make the id." if role == Role.TOWER else None,
                select_all=False,
                max_selections=4 if role in _IN_PARTS else 1,
                width=_CHOICE_WIDTH,
            )
            if picked:
                columns[str(role)] = "" if _NONE in picked else JOINT.join(picked)
    return columns


def _layout_choices(key: str, given: FileChoices) -> FileChoices:
    with st.container(horizontal=True):
        encodings = {name: name for name in ("utf-8", "utf-16", *CODE_PAGES)}
        encoding = _select("Encoding", encodings, given.encoding, key)
        separator = _select("Separator", {name: name for name in SEPARATORS}, given.separator, key)
        header_line = st.number_input(
            "Header on line (0 for none)",
            0,
            ROWS_TO_JUDGE,
            given.header_line,
            key=f"{key}.line",
            placeholder=_AUTOMATIC,
        )
        units = list(dict.fromkeys([*SCALES, *filter(None, [given.coordinates_in])]))
        unit = st.selectbox(
            "Coordinates, if not in degrees",
            units,
            units.index(given.coordinates_in) if given.coordinates_in else None,
            key=f"{key}.unit",
            help="For metres, type the projection's code, such as EPSG:32618. E7 is degrees times ten million.",
            placeholder=_AUTOMATIC,
            accept_new_options=True,
        )
    return FileChoices(encoding, separator, header_line, coordinates_in=unit)


def _value_choices(key: str, given: Choices) -> Choices:
    st.markdown("**Times, places and people**")
    with st.container(horizontal=True):
        values = {
            name: _select(label, options, getattr(given, name), key)
            for name, label, options in (
                ("day_first", "03/04 means", {True: "3 April", False: "March 4"}),
                ("timezone", "Local time zone", {name: name for name in (*zone_names(), given.timezone) if name}),
                ("times_in_utc", "Times with no zone are", {False: "Local", True: "UTC"}),
                ("lat_first", "First coordinate", {True: "Latitude", False: "Longitude"}),
            )
        }
    with st.container(horizontal=True):
        values |= {
            name: _select(label, options, getattr(given, name), key)
            for name, label, options in (
                ("hemisphere", "Coordinates with no sign are", {name: name for name in HEMISPHERES}),
                ("keep_repeats", "Repeated rows count", {True: "Each time", False: "Once"}),
                ("join_ids", "Users 7, 007 and 7.0 are", {True: "One person", False: "Three people"}),
            )
        }
        for name, label in _ANSWERS.items():
            if said := getattr(given, name):
                values[name] = tuple(st.multiselect(label, said, said, key=f"{key}.{name}", select_all=False))
    return replace(given, **values)


def _select(label: str, options: Mapping[Any, str], value: object, key: str) -> Any:
    values = [None, *options]
    return st.selectbox(
        label, values, values.index(value), lambda one: options.get(one, _AUTOMATIC), key=f"{key}.{label}"
    )
