"""Plan: how much money, and whom to recruit, for a day that has not happened yet."""

from datetime import date

import streamlit as st

from hytasker_core.loading.values.dates import YEARS
from hytasker_core.methods import label_of
from hytasker_core.planning.plan import PLANNING_METHODS, UNUSED_SETTINGS, Planner, next_day
from pages.parts import say, sidebar, visit
from pages.parts.navigation import enter_page
from pages.parts.plan import own_lists, questions, result
from pages.parts.widgets import showing

_LAST_DAY = date(YEARS[-1], 12, 31)
FOR_REAL_PEOPLE = "Give your tasks and volunteers, and get the people to recruit."
FOR_MADE_UP_PEOPLE = (
    "Give your tasks, and see roughly what they would cost. To learn whom to recruit, load real calls on the Data page."
)
PAY_AND_TIME = (
    "currency",
    "recruit_reward",
    "reward_per_km",
    "task_fee",
    "dispatch_time",
    "speed_kmh",
    "minutes_per_task",
)


def choose_day_and_method() -> None:
    state = visit.current()
    day = state.plan_day or next_day(visit.dataset(), state.values["weekdays_only"])
    kept = showing("plan.day", day, lambda new: setattr(state, "plan_day", new))
    st.sidebar.date_input(
        "Day of the campaign",
        min_value=min(day, visit.dataset().days[0]),
        max_value=max(day, _LAST_DAY),  # Left to itself, the box ends ten years after the data.
        format="YYYY-MM-DD",
        help="All days before it are history.",
        **kept,
    )
    kept = showing("plan.method", state.plan_method, lambda new: setattr(state, "plan_method", new))
    st.sidebar.selectbox("Method", PLANNING_METHODS, format_func=label_of, **kept)


def inputs() -> None:
    with st.expander("Give your own tasks, people and pay", icon=":material/edit:"):
        st.markdown(FOR_MADE_UP_PEOPLE if visit.dataset().is_made_up else FOR_REAL_PEOPLE)
        tasks, roster, pay = st.tabs(["Tasks", "Roster", "Pay and time"])
        with tasks:
            own_lists.tasks_input()
        with roster:
            own_lists.roster_input()
        with pay, st.container(horizontal=True):
            for name in PAY_AND_TIME:
                with st.container(width=210):
                    sidebar.setting_input(name)


enter_page()
sidebar.main_settings(typed=["budget"])
choose_day_and_method()
sidebar.more_settings(without=(*PAY_AND_TIME, *UNUSED_SETTINGS))
sidebar.own_inputs_note()
inputs()
planner = Planner.of(visit.trial(), visit.current().plan_day, visit.current().plan_method)
answer = st.container()
result.people_choices(planner)
with answer:
    with say.progress_bar() as progress:
        plan = planner.plan(progress)
    beside_the_map = result.show(plan)
questions.show(planner, plan)
with beside_the_map:  # Last, since it takes longest.
    questions.how_much_money(planner, plan)
