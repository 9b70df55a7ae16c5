"""The upload of a campaign day's calls, with its report and corrections."""

from dataclasses import replace

import streamlit as st

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Issue
from hytasker_core.base.source import Source
from hytasker_core.ingest.choices import Choices
from hytasker_core.planning.calls import calls_of_the_day, shown_by
from hytasker_core.planning.requests import DayRequest
from pages.parts import corrections, questions, say
from pages.parts.dispatch import replies
from pages.parts.open_campaign import OpenCampaign
from pages.parts.uploads import CallsUpload, Files


def show(campaign: OpenCampaign) -> None:
    day = campaign.day
    key = f"day.calls.{campaign.calls_turn}"

    def take() -> None:
        if uploads := st.session_state[key]:
            sources = tuple(Source.from_bytes(file.name, file.getvalue()) for file in uploads)
            _read(campaign, CallsUpload(Files(sources, None, Choices().with_stated_clock(day.plan.clock)), day.seen))

    st.file_uploader(f"The calls of {day.plan.day} so far", accept_multiple_files=True, key=key, on_change=take)
    replies.show_reply("calls")
    with st.container():
        _mends(campaign)
        if campaign.calls_upload:
            _reading(campaign, campaign.calls_upload)


def _mends(campaign: OpenCampaign) -> None:
    upload = campaign.calls_upload
    with st.container(horizontal=True):
        if upload and upload.leaves_earlier:
            alone = replace(upload, earlier={})
            st.button("Replace the earlier calls", type="primary", on_click=_read, args=(campaign, alone))
        if campaign.day.seen:
            hint = "For a wrong file. The tasks that it showed as done are open again. Routes stay."
            st.button("Forget the calls", help=hint, on_click=_forget, args=(campaign,))


def _reading(campaign: OpenCampaign, upload: CallsUpload) -> None:
    def read_again(files: Files) -> None:
        _read(campaign, replace(upload, files=files))

    if isinstance(upload.fault, Issue):
        questions.ask(upload.fault, upload.files, "day", read_again)
    elif upload.fault:
        say.error(upload.fault)
    if upload.report:
        questions.show(upload.report.notices, upload.files, "day", read_again)
        say.import_report(replace(upload.report, notices=()))
    corrections.show(upload.files, "day", read_again)


def _forget(campaign: OpenCampaign) -> None:
    replies.ask(campaign, "calls", DayRequest(earlier_calls={}))
    campaign.put_away_calls()


def _read(campaign: OpenCampaign, upload: CallsUpload) -> None:
    files = upload.files
    try:
        calls, report = calls_of_the_day(campaign.day.plan, files.calls, files.choices)
    except HyTaskerError as error:
        fault = error.issue if isinstance(error, QuestionError) else str(error)
        campaign.calls_upload = CallsUpload(files, upload.earlier, fault=fault)
        return
    leaves_earlier = not upload.earlier.keys() <= shown_by(campaign.day, calls).keys()
    campaign.calls_upload = CallsUpload(files, upload.earlier, report, leaves_earlier=leaves_earlier)
    replies.ask(campaign, "calls", DayRequest(earlier_calls=upload.earlier, calls=calls))
