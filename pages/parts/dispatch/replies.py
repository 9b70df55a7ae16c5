"""Pass the Dispatch page's requests on, and show each reply beside the control that asked."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.loading.questions import without_flags
from hytasker_core.planning.requests import Reply, Request, carry_out
from pages.parts import say, visit

_PLACES_WITH_NOTES = ("results", "move")


def ask(place: str, request: Request, progress: Progress = silent) -> None:
    """A refused request leaves the day as it was."""
    if day := visit.current().day:
        try:
            answer(place, carry_out(day, request, progress))
        except HyTaskerError as error:
            refuse(place, str(error))


def answer(place: str, reply: Reply) -> None:
    visit.current().day = reply.day
    st.session_state[f"day.reply.{place}"] = reply.warnings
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
