"""Further questions about a plan: how much money it needs, and whether it would have worked before."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.thread_priority import at_low_priority
from hytasker_core.figures.charts.plan import backtest_chart, budget_curve_chart
from hytasker_core.model.user_lists import MAX_MONEY
from hytasker_core.reports.plan import free_task_note
from hytasker_core.services.plans import TARGET_PERCENT, Plan, Planner, backtest, budget_curve, is_curve_quick
from pages.parts import messages
from pages.parts.widgets import show_chart

_Result = TypeVar("_Result")


def show_budget_curve(planner: Planner, plan: Plan) -> None:
    """Draw the tasks done against the budget, and say what a chosen share of them would cost.

    This is computed automatically. A campaign so large that it would take minutes gets a button instead.
    """
    chart_placeholder = st.empty()
    rich_planner = planner.with_budget(MAX_MONEY)  # The curve is the same for any budget, so all share one result.
    with st.container(horizontal=True, vertical_alignment="center"):
        percent = st.number_input(
            TARGET_PERCENT.label,
            min_value=int(TARGET_PERCENT.least),
            max_value=int(TARGET_PERCENT.most),
            value=90,
            step=5,
            key="plan.percent",
            persist_state="session",
            width=150,
        )
        result_name = f"curve {percent}"
        if not _is_cached(rich_planner, result_name):
            chart_placeholder.caption("How much money do I need? The answer appears here.")
        curve = None
        if is_curve_quick(plan.campaign) or _show_request_button("Find the least budget", rich_planner, result_name):
            curve = _cached_or_computed(rich_planner, result_name, partial(budget_curve, rich_planner, percent))
        if curve:
            messages.paragraph(curve.answer)
    if note := free_task_note(plan):
        messages.caption(f"{note} Set one at the top, under Pay and time.")
    if curve:
        with chart_placeholder:
            show_chart(budget_curve_chart(curve, planner.trial.settings), "plan.curve")


def show_backtest(planner: Planner) -> None:
    """On request, make the same plan for each of the data's last days, and show what it would have got done."""
    st.subheader("Would it have worked before?", anchor=False)
    st.caption("The same plan, made for each of the last few days from the days before it.")
    if not _show_request_button("Run the backtest", planner, "backtest"):
        return
    table = _cached_or_computed(planner, "backtest", partial(backtest, planner))
    if table is not None:
        show_chart(backtest_chart(table), "plan.backtest")
        st.dataframe(table, hide_index=True)


def _is_cached(planner: Planner, result_name: str) -> bool:
    return planner.key(result_name) in planner.trial.memo


def _show_request_button(label: str, planner: Planner, result_name: str) -> bool:
    """Draw the button that asks for a result. Return True if it was pressed or the result is already cached."""
    is_pressed = st.button(label, disabled=_is_cached(planner, result_name))
    return is_pressed or _is_cached(planner, result_name)


def _cached_or_computed(planner: Planner, result_name: str, compute: Callable[[Progress], _Result]) -> _Result | None:
    """Take a result from the planner's cache, or compute it at low priority. If that fails, say why and return None."""
    try:
        with messages.progress_bar() as progress:
            key = planner.key(result_name)
            return planner.trial.memo.get(key, lambda: compute(at_low_priority(progress)), progress)
    except HyTaskerError as error:
        messages.error(error.issue)
        return None
