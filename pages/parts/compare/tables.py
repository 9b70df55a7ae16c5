"""All that Compare shows under its first screen: notes, charts, tables and files."""

from typing import Any

import streamlit as st

from hytasker_core.base.spreadsheets import as_safe_csv
from hytasker_core.figures.charts.comparison import bar_charts, bars_picture
from hytasker_core.reports.caption import caption, limit_notes, street_effect
from hytasker_core.reports.made_up import made_up_warning_for
from hytasker_core.reports.outcomes import forecast_and_proof_notes, method_table, task_table_by_method
from hytasker_core.services import host_methods
from hytasker_core.services.comparisons import PlayedComparison, run_file
from hytasker_core.services.methods import label_of, title_of
from pages.parts import messages, saving, streets
from pages.parts.compare import map_panels
from pages.parts.widgets import SHARED_COLUMN_CONFIG, download_button, lazy_expander
from pages.state.session import Session

_NumberColumn = st.column_config.NumberColumn
_METHOD_COLUMNS: dict[str, Any] = {
    "_index": "Method",
    "completed": "Done",
    "worth": "Worth",
    "opportunistic": "By recruits",
    "participatory": "By sent workers",
    "undone": "Not done",
    "recruits": "Recruits",
    "routes": _NumberColumn("Sent workers", help="Those who already stood at their tasks have no line on the map."),
    "km": _NumberColumn("km", format="%.1f"),
    "spent": _NumberColumn("Spent", format="%.2f"),
    "offline_seconds": _NumberColumn("Recruiting, s", format="%.3f", help="Running time of the offline phase."),
    "online_seconds": _NumberColumn("Dispatch, s", format="%.3f", help="Running time of the online phase."),
}


def show(session: Session, comparison: PlayedComparison) -> None:
    """Draw the notes, the bar charts, the map of differences, and the tables of methods and tasks."""
    with st.container(gap="xxsmall"):
        if limits := limit_notes(comparison):
            messages.paragraph(*limits)
        messages.caption(f"{caption(comparison)} {made_up_warning_for(comparison.campaign)}")
        for note in comparison.campaign.notes:
            messages.note(note)
        streets.show_distance_warnings(comparison.campaign)
    st.markdown(bar_charts(comparison), unsafe_allow_html=True)
    saving.show_menu(session, bars_picture(comparison), "hytasker-bars", "Save the bars")
    map_panels.show_difference_map(session, comparison)
    if expander := lazy_expander("The methods, and their numbers", "compare.numbers"):
        with expander:
            _show_methods(comparison)
    _show_tasks(comparison)


def _show_methods(comparison: PlayedComparison) -> None:
    st.dataframe(method_table(comparison).rename(index=title_of), column_config=_METHOD_COLUMNS)
    offered = host_methods.offered_methods()
    lines = []
    for method_id, outcome in comparison.outcomes.items():
        if method_id in offered:  # A run file may hold user methods that this server lacks.
            description = f"{title_of(method_id)}: {offered[method_id].summary}"
            lines.append(" ".join([description, *forecast_and_proof_notes(comparison.campaign, outcome)]))
    lines.append(street_effect(comparison))
    messages.paragraph("\n".join(lines))
    if not comparison.campaign.settings.task_fee:
        messages.caption(
            "As in the paper, only travel is paid, so a task at a worker's own tower costs nothing. "
            "Set a fee per task under More to change that."
        )


def _show_tasks(comparison: PlayedComparison) -> None:
    if expander := lazy_expander("Every task", "compare.tasks"):
        table = task_table_by_method(comparison)
        table["method"] = table["method"].map(label_of)
        expander.dataframe(table, hide_index=True, height=250, column_config=SHARED_COLUMN_CONFIG)
    with st.container(horizontal=True):
        download_button("Tasks as CSV", "hytasker-tasks.csv", lambda: as_safe_csv(task_table_by_method(comparison)))
        hint = "The whole result. It opens again without the calls."
        download_button("Run file", "hytasker-run.json", lambda: run_file(comparison), help=hint)
