"""The upload of a campaign day's calls, with its report and corrections."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.campaign.outcome import TaskResult
from hytasker_core.loading.choices import Choices, QuestionError, without_flags
from hytasker_core.loading.day_calls import read_day_calls
from hytasker_core.loading.report import ImportReport
from hytasker_core.loading.source import Source
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.requests import Request
from pages.parts import data_corrections, day_desk, say
from pages.parts.data_desk import Files

_READING, _TURN = "day.reading", "day.calls.turn"


@dataclass(frozen=True)
class _Reading:
    files: Files
    earlier: Mapping[int, TaskResult]
    """What earlier calls showed. A corrected reading starts from that again, and so replaces the wrong one."""
    report: ImportReport | None = None
    fault: str = ""
    leaves_earlier: bool = False
    """Whether earlier calls show something that these do not."""


def upload_box(day: CampaignDay) -> None:
    key = f"day.calls.{st.session_state.get(_TURN, 0)}"

    def take() -> None:
        if uploads := st.session_state[key]:
            sources = tuple(Source.from_bytes(file.name, file.getvalue()) for file in uploads)
            _read(day, _Reading(Files(sources, None, Choices().or_as_told(day.plan.clock)), day.seen))

    st.file_uploader(f"The calls of {day.plan.day} so far", accept_multiple_files=True, key=key, on_change=take)


def put_away() -> None:
    """Empty the box and the report, once they no longer tell how things stand."""
    st.session_state.pop(_READING, None)
    st.session_state[_TURN] = st.session_state.get(_TURN, 0) + 1


def show_reading(day: CampaignDay) -> None:
    reading: _Reading | None = st.session_state.get(_READING)
    with st.container(horizontal=True):
        if reading and reading.leaves_earlier:
            st.button(
                "Replace the earlier calls", type="primary", on_click=_read, args=(day, replace(reading, earlier={}))
            )
        if day.seen:
            hint = "For a wrong file. The tasks that it showed as done are open again. Routes stay."
            st.button("Forget the calls", help=hint, on_click=_forget)
    if reading is None:
        return
    if reading.fault:
        say.error(reading.fault)
    if reading.report:
        say.import_report(reading.report)
    data_corrections.show(reading.files, "day", lambda files: _read(day, replace(reading, files=files)))


def _forget() -> None:
    day_desk.ask("done", Request(earlier_calls={}))
    put_away()


def _read(day: CampaignDay, reading: _Reading) -> None:
    files, earlier, plan = reading.files, reading.earlier, day.plan
    try:
        calls, report = read_day_calls(files.calls, plan.campaign.towers, plan.day, files.choices, plan.people)
    except HyTaskerError as error:
        fault = f"{error.question} Choose below." if isinstance(error, QuestionError) else without_flags(str(error))
        st.session_state[_READING] = _Reading(files, earlier, fault=fault)
        return
    leaves_earlier = not earlier.keys() <= day.shown_by(calls).keys()
    st.session_state[_READING] = _Reading(files, earlier, report, leaves_earlier=leaves_earlier)
    day_desk.ask("done", Request(earlier, calls))
