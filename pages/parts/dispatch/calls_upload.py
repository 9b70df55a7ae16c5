"""The upload of a campaign day's calls so far, which show the tasks that recruits have done in passing.

The day keeps those tasks in `seen`. Each upload adds to what earlier ones showed, unless the organizer replaces them.
"""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Remedy
from hytasker_core.model.outcome import TaskResult
from hytasker_core.services.call_imports import CallFiles
from hytasker_core.services.datasets import Choices
from hytasker_core.services.days import DayRequest
from hytasker_core.services.organizing import read_day_calls
from pages.parts import messages, questions
from pages.parts.dispatch import replies
from pages.parts.reading import view
from pages.parts.widgets import source_of
from pages.state.campaign import CallsUpload, OpenCampaign


def show(campaign: OpenCampaign) -> None:
    """Draw the upload box, what the last upload changed, and the ways to correct it."""
    day = campaign.day
    key = f"day.calls.{campaign.calls_suffix}"

    def read_uploads() -> None:
        if uploads := st.session_state[key]:
            sources = tuple(source_of(file) for file in uploads)
            choices = Choices().with_stated_clock(day.plan.clock)
            _read_calls(campaign, CallFiles(sources, towers=None, choices=choices), day.seen)

    label = f"The calls of {day.plan.day} so far"
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=read_uploads)
    replies.show("calls")
    with st.container():
        _show_undo_buttons(campaign)
        if campaign.calls_upload:
            _show_reading(campaign, campaign.calls_upload)


def _show_undo_buttons(campaign: OpenCampaign) -> None:
    """Offer to drop what earlier calls showed, or what all calls showed."""
    upload = campaign.calls_upload
    with st.container(horizontal=True):
        if upload and upload.omits_earlier_results:
            replace_earlier = partial(_read_calls, campaign, upload.files, earlier_results={})
            st.button("Replace the earlier calls", type="primary", on_click=replace_earlier)
        if campaign.day.seen:
            hint = "For a wrong file. The tasks that it showed as done are open again. Routes stay."
            st.button("Forget the calls", help=hint, on_click=_forget_calls, args=(campaign,))


def _show_reading(campaign: OpenCampaign, upload: CallsUpload) -> None:
    read_again = partial(_read_calls, campaign, earlier_results=upload.earlier_results)

    def answer(remedy: Remedy) -> None:
        read_again(replace(upload.files, choices=upload.files.choices.with_options(remedy.options)))

    if upload.question:
        questions.ask(upload.question, "day", answer)
    if upload.error:
        messages.error(upload.error)
    if upload.report:
        questions.show_notices(upload.report.notices, "day", answer)
    view.show_calls(upload.files, upload.report, "day", read_again)


def _forget_calls(campaign: OpenCampaign) -> None:
    replies.submit(campaign, "calls", DayRequest(earlier_calls={}))
    campaign.discard_calls_upload()


def _read_calls(campaign: OpenCampaign, files: CallFiles, earlier_results: Mapping[int, TaskResult]) -> None:
    """Read the files, and record the tasks that they show as done, in addition to `earlier_results`."""
    upload = CallsUpload(files, earlier_results)
    try:
        reading = read_day_calls(campaign.day, files, earlier_results)
    except QuestionError as error:
        campaign.calls_upload = replace(upload, question=error.issue)
    except HyTaskerError as error:
        campaign.calls_upload = replace(upload, error=error.issue)
    else:
        campaign.calls_upload = replace(
            upload, report=reading.report, omits_earlier_results=reading.omits_earlier_results
        )
        replies.submit(campaign, "calls", DayRequest(earlier_calls=earlier_results, calls=reading.calls))
