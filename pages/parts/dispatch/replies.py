"""Pass the Dispatch page's requests on, and show each reply beside the control that asked."""

from typing import Any

import streamlit as st

from hytasker_core.api.days import DayResult, dispatch_day
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.loading.questions import without_flags
from pages.parts import say, visit

_PLACES_WITH_NOTES = ("results", "move")


def ask(place: str, *, send: bool = False, **request: Any) -> None:
    """The request is in the words of `dispatch_day`. A refused one leaves the day as it was."""
    if day := visit.current().day:
        try:
            _answer(place, dispatch_day(day, send=send, **request))
        except HyTaskerError as error:
            refuse(place, str(error))


def _answer(place: str, step: DayResult) -> None:
    reply = step._reply
    visit.current().day = reply.day
    st.session_state[f"day.reply.{place}"] = (*step._undoing.warnings, *reply.warnings)
    st.session_state[f"day.note.{place}"] = reply.note if place in _PLACES_WITH_NOTES else ""


def refuse(place: str, fault: str) -> None:
    st.session_state[f"day.fault.{place}"] = fault


def show_reply(place: str) -> None:
    with st.container():
        if fault := st.session_state.pop(f"day.fault.{place}", None):
            say.error(without_flags(fault))
        if note := st.session_state.pop(f"day.note.{place}", None):
            say.note(note)
        for warning in st.session_state.pop(f"day.reply.{place}", ()):
            say.warning(without_flags(warning))
