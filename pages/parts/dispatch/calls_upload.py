"""The upload of a campaign day's calls, with its report and corrections."""

from dataclasses import replace

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.loading.choices import Choices
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.questions import Doubt, QuestionError, without_flags
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.requests import calls_of_the_day
from pages.parts import corrections, questions, say, visit
from pages.parts.dispatch import replies
from pages.parts.uploads import CallsUpload, Files


def upload_box(day: CampaignDay) -> None:
    key = f"day.calls.{visit.current().calls_turn}"

    def take() -> None:
        if uploads := st.session_state[key]:
            sources = tuple(Source.from_bytes(file.name, file.getvalue()) for file in uploads)
            _read(day, CallsUpload(Files(sources, None, Choices().or_as_told(day.plan.clock)), day.seen))

    st.file_uploader(f"The calls of {day.plan.day} so far", accept_multiple_files=True, key=key, on_change=take)


def show_reading(day: CampaignDay) -> None:
    reading = visit.current().calls_upload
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

    def read_again(files: Files) -> None:
        _read(day, replace(reading, files=files))

    if isinstance(reading.fault, Doubt):
        questions.ask(reading.fault, reading.files, "day", read_again)
    elif reading.fault:
        say.error(reading.fault)
    if reading.report:
        questions.show(reading.report.notices, reading.files, "day", read_again)
        say.import_report(replace(reading.report, notices=()))
    corrections.show(reading.files, "day", read_again)


def _forget() -> None:
    replies.ask("done", _kept_calls={})
    visit.put_away_calls()


def _read(day: CampaignDay, reading: CallsUpload) -> None:
    files, earlier = reading.files, reading.earlier
    try:
        calls, report = calls_of_the_day(day.plan, files.calls, files.choices)
    except HyTaskerError as error:
        fault = error.doubt if isinstance(error, QuestionError) else without_flags(str(error))
        visit.current().calls_upload = CallsUpload(files, earlier, fault=fault)
        return
    leaves_earlier = not earlier.keys() <= day.shown_by(calls).keys()
    visit.current().calls_upload = CallsUpload(files, earlier, report, leaves_earlier=leaves_earlier)
    replies.ask("done", calls=calls, _kept_calls=earlier)
