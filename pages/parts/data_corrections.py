"""A preview of the files, with a control for every assumption."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.loading.call_table import CALL_ROLES
from hytasker_core.loading.choices import FILE_NAME, JOINT, Choices, FileChoices
from hytasker_core.loading.roles import Role
from hytasker_core.loading.tables.decoding import CODE_PAGES
from hytasker_core.loading.tables.delimited import SEPARATORS
from hytasker_core.loading.tables.header import ROWS_TO_JUDGE
from hytasker_core.loading.tower_table import TOWER_ROLES
from hytasker_core.loading.values.zones import zone_names
from pages.parts.data_desk import Files

_AUTOMATIC = "Automatic"
_KINDS = {"calls": CALL_ROLES, "towers": TOWER_ROLES}
_ROLES = {
    Role.USER: "User",
    Role.TIME: "Date and time",
    Role.CLOCK: "Time of day, if apart",
    Role.TOWER: "Tower id",
    Role.LAT: "Latitude",
    Role.LON: "Longitude",
}


def show(files: Files, place: str, read_again: Callable[[Files], None], *, expanded: bool = False) -> None:
    key = f"data.{place}.{hash(repr(files))}"
    with st.expander("Preview the files and correct how they are read", expanded), st.form(key, border=False):
        layouts = {
            kind: _file_choices(f"{key}.{kind}", files, kind, preview) for kind, preview in files.previews.items()
        }
        choices = replace(_value_choices(key, files.choices), **layouts)  # type: ignore[arg-type]
        if st.form_submit_button("Read again", type="primary"):
            read_again(replace(files, choices=choices))
            st.rerun()


def _file_choices(key: str, files: Files, kind: str, preview: pd.DataFrame) -> FileChoices:
    given: FileChoices = getattr(files.choices, kind)
    source = files.calls[0] if kind == "calls" else files.towers
    st.markdown(f"**{kind.capitalize()}**: the first rows of {as_markdown(source.name if source else '')}")
    if len(preview):
        st.dataframe(preview, alt=f"The first rows of the {kind}")
    columns = {}
    with st.container(horizontal=True):
        for role in _KINDS[kind]:
            offered = [*preview.columns, *([FILE_NAME] if role == Role.USER else [])]
            chosen = [part for part in given.columns.get(role, "").split(JOINT) if part in offered]
            picked = st.multiselect(
                _ROLES[role],
                offered,
                chosen,
                key=f"{key}.{role}",
                placeholder=_AUTOMATIC,
                help="Choose several columns if only together they make the id." if role == Role.TOWER else None,
                select_all=False,
                max_selections=1 if role in (Role.LAT, Role.LON) else 4,
            )
            if picked:
                columns[str(role)] = JOINT.join(picked)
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
    return FileChoices(encoding, separator, header_line, columns)


def _value_choices(key: str, given: Choices) -> Choices:
    st.markdown("**Times and places**")
    with st.container(horizontal=True):
        return Choices(
            day_first=_select("03/04 means", {True: "3 April", False: "March 4"}, given.day_first, key),
            timezone=_select("Local time zone", {name: name for name in zone_names()}, given.timezone, key),
            times_in_utc=_select("Times with no zone are", {False: "Local", True: "UTC"}, given.times_in_utc, key),
            lat_first=_select("First coordinate", {True: "Latitude", False: "Longitude"}, given.lat_first, key),
        )


def _select(label: str, options: Mapping[Any, str], value: object, key: str) -> Any:
    values = [None, *options]
    return st.selectbox(
        label, values, values.index(value), lambda one: options.get(one, _AUTOMATIC), key=f"{key}.{label}"
    )
