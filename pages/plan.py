"""Plan: how much money, whom to recruit, and with no calls who walks where, for a day that has not happened yet."""

from datetime import date

import streamlit as st

import hytasker_core
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.figures.scenes.plan import listed_tasks_scene
from hytasker_core.ingest.values.dates import YEARS
from hytasker_core.methods.table import Strategy, title_of
from hytasker_core.model.dataset import NO_CALLS, Dataset
from hytasker_core.planning.planner import UNUSED_SETTINGS
from hytasker_core.planning.planners import next_day, planner_for
from pages.parts import methods, say, sidebar, visit
from pages.parts.maps import show_map
from pages.parts.navigation import enter_page
from pages.parts.plan import no_calls, own_lists, questions, result
from pages.parts.widgets import showing

_LAST_DAY = date(YEARS[-1], 12, 31)
BASES = ("From call records", "No calls: from my tasks and volunteers")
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


def choose_basis() -> None:
    state = visit.current()
    kept = showing("plan.basis", BASES[state.has_no_calls], lambda new: setattr(state, "has_no_calls", new != BASES[0]))
    st.segmented_control("Plan from", BASES, required=True, label_visibility="collapsed", width="content", **kept)


def choose_day_and_method(dataset: Dataset) -> None:
    state, lists = visit.current(), visit.lists()
    day = lists.plan_day or next_day(dataset, state.values["weekdays_only"])
    kept = showing("plan.day", day, lambda new: setattr(lists, "plan_day", new))
    st.sidebar.date_input(
        "Day of the campaign",
        min_value=min(day, *dataset.days[:1], date.today()),
        max_value=max(day, _LAST_DAY),  # Left to itself, the box ends ten years after the data.
        format="YYYY-MM-DD",
        help="All days before it are history." if dataset.days else None,
        **kept,
    )
    kept = showing("plan.method", state.plan_method, lambda new: setattr(state, "plan_method", new))
    st.sidebar.selectbox("Method", methods.for_planning(), format_func=title_of, **kept)


def chosen_method() -> Strategy:
    return methods.offered()[visit.current().plan_method]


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


def plan_from_calls() -> None:
    sidebar.main_settings(typed=["budget"])
    choose_day_and_method(visit.dataset())
    sidebar.more_settings(without=(*PAY_AND_TIME, *UNUSED_SETTINGS))
    sidebar.own_inputs_note()
    inputs()
    planner = planner_for(visit.trial(), visit.current().plan_day, chosen_method())
    answer = st.container()
    result.people_choices(planner)
    with answer:
        with say.progress_bar() as progress:
            plan = hytasker_core.plan(planner.trial, method=planner.method, day=planner.day, progress=progress)._plan
        beside_the_map = result.show(planner, plan)
    questions.show(planner, plan)
    with beside_the_map:  # Last, since it takes longest.
        questions.how_much_money(planner, plan)


def plan_from_lists() -> None:
    """The inputs are drawn first, so that they can be mended whatever the plan runs into."""
    no_calls.settings_box()
    choose_day_and_method(NO_CALLS)
    no_calls.more_settings()
    headline, (picture, boxes) = st.container(), st.columns([3, 2], gap="medium")
    with say.progress_bar() as progress:
        dataset = no_calls.streets(progress)
    with boxes:
        no_calls.upload_boxes(dataset)
    no_calls.list_folds(dataset)
    if lacking := no_calls.lacking():
        with headline:
            say.headline(lacking)
        with picture:
            user_lists = visit.lists().user_lists
            show_map(
                listed_tasks_scene(dataset, user_lists.tasks, user_lists.places or visit.dataset().towers),
                "plan.tasks",
                height=470,
            )
        return
    try:
        with say.progress_bar() as progress:
            trial, day = no_calls.trial(dataset), visit.lists().plan_day
            planned = hytasker_core.plan(trial, method=chosen_method(), day=day, progress=progress)
    except HyTaskerError as error:
        with picture:
            say.error(error)
        result.forget_people_choices()
        return
    result.show_ahead(planned._planner, planned._plan, headline, picture)
    if not no_calls.is_example():
        result.people_choices(planned._planner)
    questions.show(planned._planner, planned._plan)


enter_page()
choose_basis()
(plan_from_lists if visit.current().has_no_calls else plan_from_calls)()
