"""Plans that are kept for comparing."""

import streamlit as st

from hytasker_core.reports.plan import plans_table
from hytasker_core.services.plans import Plan

_MAX_KEPT_PLANS = 6


def show_kept_plans(kept_plans: list[Plan], plan: Plan) -> None:
    """Offer to add this plan to `kept_plans`, and compare it with the kept plans in a table."""
    is_kept = plan in kept_plans
    st.subheader("Plans side by side", anchor=False)
    with st.container(horizontal=True):
        hint = f"Keep up to {_MAX_KEPT_PLANS}, then change something to see what it does."
        is_full = len(kept_plans) >= _MAX_KEPT_PLANS
        st.button("Keep this plan", on_click=kept_plans.append, args=(plan,), disabled=is_kept or is_full, help=hint)
        st.button("Forget kept plans", on_click=kept_plans.clear, disabled=not kept_plans)
    if kept_plans:
        plans_by_title = {f"Plan {number}": kept_plan for number, kept_plan in enumerate(kept_plans, start=1)}
        if not is_kept:
            plans_by_title["Now"] = plan
        st.dataframe(plans_table(plans_by_title), height="content")
