"""The inputs of a plan from calls: the organizer's tasks, roster and pay. The other pages then use them too."""

from functools import partial

import streamlit as st

from hytasker_core.base.source import Source
from hytasker_core.geo.travel import Mode
from hytasker_core.reports.user_lists import roster_template, tasks_template
from hytasker_core.services.datasets import FileChoices
from hytasker_core.services.lists import NO_FILE_CHOICES
from pages.parts.plan import list_inputs, picker
from pages.parts.setting_inputs import scenario_store, setting_input
from pages.parts.widgets import source_of
from pages.state.lists import ListName
from pages.state.session import Session

PAY_AND_TIME_SETTINGS = (
    "currency",
    "recruit_reward",
    "reward_per_km",
    "task_fee",
    "dispatch_time",
    "speed_kmh",
    "minutes_per_task",
)
_INTRODUCTION = "Give your tasks and volunteers, and get the people to recruit."
_INTRODUCTION_FOR_MADE_UP_PEOPLE = (
    "Give your tasks, and see roughly what they would cost. To learn whom to recruit, load real calls on the Data page."
)
_TASKS_HINT = (
    "Coordinates, a map link or a tower's id on each row. Optional: name, count, worth, minutes and hours. "
    "Pins in KML, GPX, GeoJSON or a zipped Shapefile serve too."
)
_ROSTER_HINT = (
    "Each person's id, as in the calls. Optional: name, kind, task limit, acceptance rate, own reward, "
    "start, end, longest distance, hours and way of travelling."
)


def show(session: Session) -> None:
    """Draw an expander with a tab each for the tasks, the roster, and pay and time."""
    with st.expander("Give your own tasks, people and pay", icon=":material/edit:"):
        if session.data.dataset.is_made_up:
            st.markdown(_INTRODUCTION_FOR_MADE_UP_PEOPLE)
        else:
            st.markdown(_INTRODUCTION)
        tasks_tab, roster_tab, pay_tab = st.tabs(["Tasks", "Roster", "Pay and time"])
        with tasks_tab:
            _show_tasks(session)
        with roster_tab:
            _show_roster(session)
        with pay_tab, st.container(horizontal=True):
            for name in PAY_AND_TIME_SETTINGS:
                with st.container(width=210):
                    setting_input(scenario_store(session), name)


def _show_tasks(session: Session) -> None:
    dataset = session.data.dataset
    lists = session.lists
    file_column, map_column = st.columns([2, 3], gap="medium")
    with file_column:
        _show_file_input(session, "tasks", "Task file", _TASKS_HINT)
        list_inputs.show_entries(lists, "tasks", lambda: tasks_template(dataset))
    with map_column:
        picker.show(lists, dataset, dataset.towers, Mode(session.scenario.values["travel"]))
    list_inputs.show_corrections(lists, "tasks", partial(_read_list, session))


def _show_roster(session: Session) -> None:
    dataset = session.data.dataset
    _show_file_input(session, "roster", "Roster file", _ROSTER_HINT)
    list_inputs.show_corrections(session.lists, "roster", partial(_read_list, session))
    list_inputs.show_entries(session.lists, "roster", lambda: roster_template(dataset))


def _show_file_input(session: Session, name: ListName, label: str, hint: str) -> None:
    """Draw a list's upload box, and the report of reading its file."""
    key = f"own.{name}"

    def read_upload() -> None:
        if file := st.session_state[key]:
            _read_list(session, name, source_of(file), NO_FILE_CHOICES)

    st.file_uploader(label, key=key, on_change=read_upload, max_upload_size=list_inputs.MAX_LIST_MB)
    st.caption(hint)
    list_inputs.show_reading(session.lists, name)


def _read_list(session: Session, name: ListName, source: Source, choices: FileChoices) -> None:
    session.lists.read(name, source, choices, session.data.dataset)
