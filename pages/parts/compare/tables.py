"""The numbers of a comparison: its charts, tables and files."""

from typing import Any

import streamlit as st

from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.figures.charts import comparison as charts
from hytasker_core.methods.table import label_of, title_of
from hytasker_core.reports.caption import caption, street_effect, what_limits
from hytasker_core.reports.made_up import trust_in
from hytasker_core.reports.outcomes import beforehand_and_bounds, every_task, method_table
from hytasker_core.simulation.comparison import PlayedComparison
from hytasker_core.storage.run_file import run_file
from pages.parts import say, streets
from pages.parts.compare import map_panels
from pages.parts.methods import offered
from pages.parts.widgets import TASK_COLUMNS, download, folded

_NUMBER = st.column_config.NumberColumn
_COLUMNS: dict[str, Any] = {
    "_index": "Method",
    "completed": "Done",
    "worth": "Worth",
    "opportunistic": "By recruits",
    "participatory": "By sent workers",
    "undone": "Not done",
    "recruits": "Recruits",
    "routes": _NUMBER("Sent workers", help="Those who already stood at their tasks have no line on the map."),
    "km": _NUMBER("km", format="%.1f"),
    "spent": _NUMBER("Spent", format="%.2f"),
    "offline_seconds": _NUMBER("Recruiting, s", format="%.3f", help="Running time of the offline phase."),
    "online_seconds": _NUMBER("Dispatch, s", format="%.3f", help="Running time of the online phase."),
}


def show(comparison: PlayedComparison) -> None:
    """All that stands under the first screen."""
    with st.container(gap="xxsmall"):
        if limits := what_limits(comparison):
            say.plain(" ".join(limits))
        say.caption(f"{caption(comparison)} {trust_in(comparison.campaign)}")
        for note in comparison.campaign.notes:
            say.note(note)
        streets.doubts(comparison.campaign)
    st.markdown(charts.bar_charts(comparison), unsafe_allow_html=True)
    map_panels.difference_map(comparison)
    if panel := folded("The methods, and their numbers", "compare.numbers"):
        with panel:
            _methods(comparison)
    _tasks(comparison)


def _methods(comparison: PlayedComparison) -> None:
    st.dataframe(method_table(comparison).rename(index=title_of), column_config=_COLUMNS)
    lines = [
        " ".join(
            [f"{title_of(method)}: {offered()[method].summary}", *beforehand_and_bounds(comparison.campaign, outcome)]
        )
        for method, outcome in comparison.outcomes.items()
        if method in offered()
    ]
    say.plain("\n".join([*lines, street_effect(comparison)]))
    if not comparison.campaign.settings.task_fee:
        say.caption(
            "As in the paper, only travel is paid, so a task at a worker's own tower costs nothing. "
            "Set a fee per task under More to change that."
        )


def _tasks(comparison: PlayedComparison) -> None:
    if panel := folded("Every task", "compare.tasks"):
        table = every_task(comparison)
        table["method"] = table["method"].map(label_of)
        panel.dataframe(table, hide_index=True, height=250, column_config=TASK_COLUMNS)
    with st.container(horizontal=True):
        download("Tasks as CSV", "hytasker-tasks.csv", lambda: as_spreadsheet(every_task(comparison)))
        hint = "The whole result. It opens again without the calls."
        download("Run file", "hytasker-run.json", lambda: run_file(comparison), help=hint)
