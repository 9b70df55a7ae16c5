"""The Plan page: how much money, and whom to recruit or send, for a day that has not happened yet.

It has two modes. From calls, it chooses recruits, who do tasks in passing. From a roster, it lays out the routes too.
"""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.services.plans import UNUSED_SETTINGS, planner_for
from pages.parts import messages, sidebar
from pages.parts.navigation import enter_page
from pages.parts.plan import analyses, call_inputs, choices, kept, participants, result, roster_inputs, roster_settings
from pages.state.plan import PlanMode
from pages.state.session import Session, current_session
from pages.state.trials import current_trial


def plan_from_calls(session: Session) -> None:
    """Plan from the dataset, settings and lists that the other pages use too."""
    sidebar.show_main_settings(session, always_typed=["budget"])
    inputs = session.plan.call_inputs
    choices.show_day_and_method(session, inputs, session.data.dataset)
    sidebar.show_more_settings(session, without=(*call_inputs.PAY_AND_TIME_SETTINGS, *UNUSED_SETTINGS))
    sidebar.show_lists_note(session)
    call_inputs.show(session)

    planner = planner_for(current_trial(session), inputs.day, session.plan.method)
    plan_container = st.container()
    participants.show(planner, session.lists)  # Drawn first, so that a pin that makes planning fail can be undone.
    with plan_container:
        with messages.progress_bar() as progress:
            plan = planner.plan(progress)
        column_beside_map = result.show_plan_from_calls(planner, plan)
    analyses.show_backtest(planner)
    kept.show_kept_plans(session.plan.kept_plans, plan)
    with column_beside_map:  # Last, since it takes longest.
        analyses.show_budget_curve(planner, plan)


def plan_from_roster(session: Session) -> None:
    """Plan from a task list and a roster. The inputs come first, so that they can be corrected if the plan fails."""
    inputs = session.plan.roster_inputs
    roster_settings.show_main(inputs)
    choices.show_day_and_method(session, inputs, NO_CALLS)
    roster_settings.show_more(inputs)
    headline_container = st.container()
    map_column, uploads_column = st.columns([3, 2], gap="medium")
    with messages.progress_bar() as progress:
        dataset = inputs.street_dataset(session.data.dataset, progress)
    with uploads_column:
        roster_inputs.show_upload_boxes(inputs, dataset)
    roster_inputs.show_picker(inputs, dataset, session.data.dataset.towers)
    roster_inputs.show_lists(inputs)

    if prompt := roster_inputs.missing_list_prompt(inputs.lists):
        with headline_container:
            messages.headline(prompt)
        with map_column:
            roster_inputs.show_tasks_map(inputs.lists, dataset, session.data.dataset.towers)
        return
    try:
        with messages.progress_bar() as progress:
            trial = inputs.trial(dataset, session.results.outcomes)
            planner = planner_for(trial, inputs.day, session.plan.method)
            plan = planner.plan(progress)
    except HyTaskerError as error:
        with map_column:
            messages.error(error.issue)
        participants.show_reset_button(inputs.lists)
        return
    result.show_plan_from_roster(planner, plan, headline_container, map_column)
    if not inputs.is_example:
        participants.show(planner, inputs.lists)
    if not plan.campaign.is_unpaid:
        analyses.show_budget_curve(planner, plan)
    kept.show_kept_plans(session.plan.kept_plans, plan)


enter_page()
session = current_session()
choices.show_mode(session.plan)
if session.plan.mode is PlanMode.FROM_CALLS:
    plan_from_calls(session)
else:
    plan_from_roster(session)
