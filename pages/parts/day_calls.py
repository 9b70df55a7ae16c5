"""The upload of a campaign day's calls, with its report and corrections."""

from dataclasses import dataclass, replace

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.loading.choices import Choices, QuestionError, without_flags
from hytasker_core.loading.day_calls import read_day_calls
from hytasker_core.loading.report import ImportReport
from hytasker_core.loading.source import Source
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.day_sheets import strangers_note
from pages.parts import data_corrections, say, visit
from pages.parts.data_desk import Files

_UPLOAD, _READING = "day.calls", "day.reading"


@dataclass(frozen=True)
class _Reading:
    files: Files
    before: CampaignDay
    report: ImportReport | None = None
    warning: str = ""


def upload_box(day: CampaignDay) -> None:
    def take() -> None:
        if uploads := st.session_state[_UPLOAD]:
            _read(
                Files(
                    tuple(Source.from_bytes(file.name, file.getvalue()) for file in uploads),
                    None,
                    Choices().or_as_told(day.plan.clock),
                ),
                day,
            )

    st.file_uploader(f"The calls of {day.plan.day} so far", accept_multiple_files=True, key=_UPLOAD, on_change=take)


def show_reading(day: CampaignDay) -> None:
    reading: _Reading | None = st.session_state.get(_READING)
    if reading is None or reading.before.plan is not day.plan:
        return
    if reading.warning:
        (say.warning if reading.report else say.error)(reading.warning)
    if reading.report:
        say.import_report(reading.report)
    data_corrections.show(reading.files, "day", lambda files: _read(files, reading.before))


def _read(files: Files, before: CampaignDay) -> None:
    """A corrected reading replaces the wrong one, since it starts from the same earlier calls."""
    try:
        calls, report = read_day_calls(files.calls, before.campaign.towers, before.plan.day, files.choices)
    except HyTaskerError as error:
        fault = f"{error.question} Choose below." if isinstance(error, QuestionError) else without_flags(str(error))
        st.session_state[_READING] = _Reading(files, before, warning=fault)
        return
    st.session_state[_READING] = _Reading(files, before, report, strangers_note(before, calls))
    visit.change_day(lambda now: replace(now, seen=before.with_calls(calls).seen))
