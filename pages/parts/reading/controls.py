"""The controls for how a file is opened and its cells understood: its sheet, header, projection, encoding and dates.

Each shows one field of the visitor's choices, where None lets the importer decide, and reports a change at once.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from hytasker_core.base.text import printable, shortened
from hytasker_core.services.datasets import HEMISPHERES, SCALES, Choices, FileChoices
from hytasker_core.services.table_views import CODE_PAGES, SEPARATORS, Role, TableView, common_projections, zone_names
from pages.parts.widgets import bind

_AUTOMATIC = "Automatic"
_LONGEST_ROW_SAMPLE = 60
_ANSWER_LABELS = {
    "nobody": "Ids that are nobody",
    "somebody": "Ids that are people",
    "leave_out": "Rows left out",
    "ignore": "Columns ignored",
}
"""The fields of `Choices` that only answers to questions fill. The visitor can remove entries."""


def show_layout(view: TableView, choices: FileChoices, key: str, on_change: Callable[[FileChoices], None]) -> None:
    """Draw the choices of the sheet, the header row and the projection, where the file leaves any."""
    top = view.top

    def choose_sheet(sheet: str | None) -> None:
        on_change(FileChoices(worksheet=sheet, hidden_rows=choices.hidden_rows))  # The rest was said of another sheet.

    if len(top.sheets) > 1:
        sheets = _self_labelled(top.sheets)
        found = top.sheet
        if view.file_count > 1:
            found = f"{view.file_count:,} together"
        _select("Sheet", sheets, choices.worksheet, key, choose_sheet, automatic=f"{found} (found)")
    if top.header_line is not None:
        rows = {0: "None"}
        for number, cells in enumerate(top.rows.values(), 1):
            rows[number] = shortened(f"{number}: {printable(', '.join(filter(None, cells)))}", _LONGEST_ROW_SAMPLE)
        _select(
            "Header row",
            rows,
            choices.header_line,
            key,
            lambda line: on_change(replace(choices, header_line=line, columns={})),
            automatic=_found_header(top.header_line, choices),
        )
    if view.columns_with(Role.LAT) or choices.coordinates_in or not view.is_read:
        units = {**common_projections(), **{scale: f"Degrees in {scale}" for scale in SCALES}}
        _select(
            "Projection",
            units,
            choices.coordinates_in,
            key,
            lambda unit: on_change(replace(choices, coordinates_in=unit)),
            automatic="Degrees, or as the file says",
            help="For coordinates in metres or feet. Type to search by name, or give any EPSG code.",
            accept_new_options=True,
        )


def show_text_format(choices: FileChoices, key: str, on_change: Callable[[FileChoices], None]) -> None:
    """Draw the choices of a text file's encoding and separator. Either may change the columns, so their roles go."""
    encodings = _self_labelled(["utf-8", "utf-16", *CODE_PAGES])
    signs = _self_labelled(SEPARATORS)
    afresh = replace(choices, columns={})
    with st.container(horizontal=True):
        _select("Encoding", encodings, choices.encoding, key, lambda name: on_change(replace(afresh, encoding=name)))
        _select("Separator", signs, choices.separator, key, lambda name: on_change(replace(afresh, separator=name)))


def show_hidden_rows(choices: FileChoices, key: str, on_change: Callable[[FileChoices], None]) -> None:
    """Draw the choice of whether a list's hidden rows count."""
    binding = bind(f"{key}.hidden", choices.hidden_rows, lambda reads: on_change(replace(choices, hidden_rows=reads)))
    st.checkbox("Read hidden rows too", **binding)


def show_call_values(choices: Choices, key: str, on_change: Callable[[Choices], None]) -> None:
    """Draw the choices of how the dates, coordinates and ids of calls are understood."""

    def setter(name: str) -> Callable[[Any], None]:
        def set_field(value: Any) -> None:
            if isinstance(value, list):
                value = tuple(value)
            on_change(replace(choices, **{name: value}))

        return set_field

    def ask(name: str, label: str, labels: Mapping[Any, str]) -> None:
        _select(label, labels, getattr(choices, name), key, setter(name))

    with st.container(horizontal=True):
        ask("day_first", "03/04 means", {True: "3 April", False: "March 4"})
        ask("timezone", "Local time zone", _self_labelled(zone_names()))
        ask("times_in_utc", "Times with no zone are", {False: "Local", True: "UTC"})
    with st.container(horizontal=True):
        ask("lat_first", "First coordinate", {True: "Latitude", False: "Longitude"})
        ask("hemisphere", "Coordinates with no sign", _self_labelled(HEMISPHERES))
    with st.container(horizontal=True):
        ask("keep_repeats", "Repeated rows count", {True: "Each time", False: "Once"})
        ask("join_ids", "Users 7, 007 and 7.0 are", {True: "One person", False: "Three people"})
    for name, label in _ANSWER_LABELS.items():
        if answers := list(getattr(choices, name)):
            st.multiselect(label, answers, select_all=False, **bind(f"{key}.{name}", answers, setter(name)))


def _found_header(header_line: int, choices: FileChoices) -> str:
    if choices.header_line is not None:
        return _AUTOMATIC
    return f"{header_line or 'None'} (found)"


def _select(
    label: str,
    labels: Mapping[Any, str],
    value: object,
    key: str,
    on_change: Callable[[Any], None],
    automatic: str = _AUTOMATIC,
    **options: Any,
) -> None:
    """Draw a choice among the keys of `labels`. Left empty, it shows `automatic` and gives None."""
    values = list(labels)
    if value is not None and value not in values:
        values.append(value)
    st.selectbox(
        label,
        values,
        index=None,
        format_func=lambda option: labels.get(option, str(option)),
        placeholder=automatic,
        **bind(f"{key}.{label}", value, on_change),
        **options,
    )


def _self_labelled(options: Iterable[str]) -> dict[str, str]:
    return {option: option for option in options}
