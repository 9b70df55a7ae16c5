"""Choose who takes part in a plan: a pinned person must be recruited, and an excluded one gets no work."""

import streamlit as st

from hytasker_core.services.plans import Planner
from pages.parts.widgets import bind
from pages.state.lists import Lists


def show(planner: Planner, lists: Lists) -> None:
    """Draw the boxes for pins and exclusions, unless people are made up and there is no roster, pin or exclusion."""
    user_lists = lists.user_lists
    has_named_people = bool(user_lists.roster or user_lists.pinned or user_lists.excluded)
    if planner.trial.dataset.is_made_up and not has_named_people:
        return
    recruitable, everyone = planner.people()
    st.subheader("Change who takes part", anchor=False)
    pins_column, exclusions_column = st.columns(2, gap="medium")
    pins_column.multiselect(
        "Must be recruited",
        sorted({*recruitable, *user_lists.pinned}),
        format_func=user_lists.label,
        placeholder="Pin people",
        **bind("plan.pinned", sorted(user_lists.pinned), lists.pin),
    )
    exclusions_column.multiselect(
        "Declined or excluded",
        sorted({*everyone, *user_lists.excluded}),
        format_func=user_lists.label,
        placeholder="Leave people out",
        **bind("plan.excluded", sorted(user_lists.excluded), lists.exclude),
    )


def show_reset_button(lists: Lists) -> None:
    """Offer to forget any pins and exclusions. This is for when a plan fails, since they may be the cause."""
    if lists.user_lists.pinned or lists.user_lists.excluded:
        st.button("Forget who was pinned or excluded", on_click=lists.forget_pins_and_exclusions)
