"""The choices that both modes of the Plan page have: the mode itself, the day of the campaign, and the method."""

from datetime import date

import streamlit as st

from hytasker_core.model.dataset import Dataset
from hytasker_core.services import host_methods
from hytasker_core.services.methods import title_of
from hytasker_core.services.organizing import LAST_PLANNABLE_DAY
from hytasker_core.services.plans import next_day
from pages.parts.widgets import bind
from pages.state.plan import PlanInputs, PlanMode, PlanState
from pages.state.session import Session

_MODES_BY_LABEL = {
    "From call records": PlanMode.FROM_CALLS,
    "No calls: from my tasks and volunteers": PlanMode.FROM_ROSTER,
}
_LABELS_BY_MODE = {mode: label for label, mode in _MODES_BY_LABEL.items()}


def show_mode(state: PlanState) -> None:
    """Draw the switch between planning from calls and planning from a roster."""

    def choose_mode(label: str) -> None:
        state.mode = _MODES_BY_LABEL[label]

    st.segmented_control(
        "Plan from",
        list(_MODES_BY_LABEL),
        required=True,
        label_visibility="collapsed",
        width="content",
        **bind("plan.basis", _LABELS_BY_MODE[state.mode], choose_mode),
    )


def show_day_and_method(session: Session, inputs: PlanInputs, dataset: Dataset) -> None:
    """Draw the day and the method in the sidebar. The default day follows the data's last, or is tomorrow."""
    day = inputs.day or next_day(dataset, session.scenario.values["weekdays_only"])
    earliest_day = min(day, date.today())
    hint = None
    if dataset.days:
        earliest_day = min(earliest_day, dataset.days[0])
        hint = "All days before it are history."
    st.sidebar.date_input(
        "Day of the campaign",
        min_value=earliest_day,
        max_value=max(day, LAST_PLANNABLE_DAY),  # By default, the box ends ten years after the data.
        format="YYYY-MM-DD",
        help=hint,
        **bind("plan.day", day, inputs.choose_day),
    )
    binding = bind("plan.method", session.plan.method_id, session.plan.choose_method)
    st.sidebar.selectbox("Method", host_methods.planning_ids(), format_func=title_of, **binding)
