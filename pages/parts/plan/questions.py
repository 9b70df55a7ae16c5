"""Further questions about a plan, most of them worked out on request."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.thread_priority import at_low_priority
from hytasker_core.figures.charts.plan import backtest_chart, budget_curve_chart
from hytasker_core.model.user_lists import MOST_MONEY
from hytasker_core.planning.backtest import backtest
from hytasker_core.planning.budget_curve import TARGET, budget_curve, is_quick
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import Planner
from hytasker_core.reports.plan import plans_table, unpaid_note
from pages.parts import say, visit
from pages.parts.widgets import chart

_Answer = TypeVar("_Answer")
_MOST_KEPT = 6


def show(planner: Planner, plan: Plan) -> None:
    if plan.campaign.has_calls:
        _would_it_have_worked(planner)
    elif not plan.campaign.is_unpaid:
        how_much_money(planner, plan)
    _kept_plans(plan)


def _on_request(label: str, planner: Planner, what: str, work: Callable[[Progress], _Answer]) -> _Answer | None:
    """With no label there is no button, and the work is done at once."""
    key, memo = planner.key(what), planner.trial.memo
    if label and not st.button(label, disabled=key in memo) and key not in memo:
        return None
    try:
        with say.progress_bar() as progress:
            return memo.get(key, lambda: work(at_low_priority(progress)), progress)
    except HyTaskerError as error:
        say.error(error)
        return None


def how_much_money(planner: Planner, plan: Plan) -> None:
    """Worked out unasked, unless the campaign is so large that it would take minutes."""
    picture, unbounded = st.empty(), planner.with_budget(MOST_MONEY)  # The curve is the same for any budget.
    with st.container(horizontal=True, vertical_alignment="center"):
        limits = int(TARGET.least), int(TARGET.most)
        percent = st.number_input(TARGET.label, *limits, 90, 5, key="plan.percent", persist_state="session", width=150)
        label = "" if is_quick(plan.campaign) else "Find the least budget"
        with picture:
            if unbounded.key(f"curve {percent}") not in planner.trial.memo:
                st.caption("How much money do I need? The answer appears here.")
        curve = _on_request(label, unbounded, f"curve {percent}", lambda step: budget_curve(unbounded, percent, step))
        if curve:
            say.plain(curve.answer)
    if unpaid := unpaid_note(plan):
        say.caption(f"{unpaid} Set one at the top, under Pay and time.")
    if curve:
        with picture:
            chart(budget_curve_chart(curve, planner.trial.settings), "plan.curve")


def _would_it_have_worked(planner: Planner) -> None:
    st.subheader("Would it have worked before?", anchor=False)
    st.caption("The same plan, made for each of the last few days from the days before it.")
    table = _on_request("Run the backtest", planner, "backtest", lambda step: backtest(planner, step))
    if table is not None:
        chart(backtest_chart(table), "plan.backtest")
        st.dataframe(table, hide_index=True)


def _kept_plans(plan: Plan) -> None:
    kept = visit.current().kept_plans
    st.subheader("Plans side by side", anchor=False)
    with st.container(horizontal=True):
        hint = f"Keep up to {_MOST_KEPT}, then change something to see what it does."
        full = plan in kept or len(kept) >= _MOST_KEPT
        st.button("Keep this plan", on_click=kept.append, args=(plan,), disabled=full, help=hint)
        st.button("Forget kept plans", on_click=kept.clear, disabled=not kept)
    if kept:
        plans = {f"Plan {number}": one for number, one in enumerate(kept, start=1)}
        st.dataframe(plans_table(plans | ({} if plan in kept else {"Now": plan})), height="content")
