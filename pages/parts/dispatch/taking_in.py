"""Take in results, from files or by hand. The page shows whose they are and what they change, and then asks."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.base.text import as_markdown, listed
from hytasker_core.ingest.read.lists.returns import read_returns
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.requests import DayReply, DayRequest, carry_out
from hytasker_core.planning.returns.intake import UnknownOwnerError
from hytasker_core.reports.handouts.content import pay_rule
from hytasker_core.reports.intake import days_ended, files_read, pay_changes
from hytasker_core.reports.outcomes import task_and_tower
from pages.parts import say
from pages.parts.dispatch import replies
from pages.parts.open_campaign import OpenCampaign
from pages.parts.uploads import ResultsUpload
from pages.parts.widgets import folded

_RESULTS_HINT = "Filled-in results sheets or recorded GPX tracks. You see what they change before anything does."


def results_box(campaign: OpenCampaign) -> None:
    key = f"day.results.{campaign.results_turn}"

    def read() -> None:
        uploads = st.session_state[key]
        names = tuple(file.name for file in uploads)
        try:
            sources = [Source.from_bytes(file.name, file.getvalue()) for file in uploads]
            campaign.results_upload = ResultsUpload(names, read_returns(sources)) if uploads else None
        except HyTaskerError as error:
            campaign.results_upload = ResultsUpload(names, fault=str(error))

    st.file_uploader(
        "Results: sheets or GPS tracks",
        accept_multiple_files=True,
        key=key,
        on_change=read,
        help=_RESULTS_HINT,
        disabled=not campaign.day.rounds,
    )
    with st.container():
        if upload := campaign.results_upload:
            with st.container(border=True):
                _review(campaign, upload)
    replies.show_reply("results")


def _review(campaign: OpenCampaign, upload: ResultsUpload) -> None:
    request = DayRequest(returned=upload.returned, owners=upload.owners)
    reply = None
    try:
        if upload.fault:
            raise HyTaskerError(upload.fault)
        reply = carry_out(campaign.day, request)
    except UnknownOwnerError as error:
        say.warning(error.doubt)
        _ask_whose(campaign, upload, error.file)
    except HyTaskerError as error:
        others = " To take in the other files, remove this one with its ×." if len(upload.names) > 1 else ""
        say.error(str(error) + others)
    else:
        _show_effects(campaign.day, reply)
    with st.container(horizontal=True):
        if reply and reply.day is not campaign.day:
            _confirmation(campaign, "results", request, campaign.put_away_results)
        st.button("Discard", help=as_markdown(listed(upload.names)), on_click=campaign.put_away_results)


def _ask_whose(campaign: OpenCampaign, upload: ResultsUpload, file: str) -> None:
    key = f"day.owner.{campaign.results_turn}.{file}"

    def answer() -> None:
        campaign.results_upload = replace(upload, owners={**upload.owners, file: st.session_state[key]})

    day = campaign.day
    label = as_markdown(f"Whose is {file}?")
    st.selectbox(
        label, list(day.given), None, day.plan.user_lists.label, key, on_change=answer, placeholder="Choose a person"
    )


def by_hand(campaign: OpenCampaign) -> None:
    if panel := folded("Tick off tasks by hand", "day.by_hand"):
        with panel:
            _ticking(campaign)
    replies.show_reply("ticks")


def _ticking(campaign: OpenCampaign) -> None:
    """The boxes are a draft, so emptying one loses nothing until it is confirmed."""
    day = campaign.day
    tasks = day.campaign.tasks
    turn = campaign.day_turn
    person = st.selectbox(
        "Whose", list(day.given), None, day.plan.user_lists.label, f"day.whose.{turn}", placeholder="Anybody"
    )
    ticked = day.ticked if person is None else day.claims(person)
    offered = range(len(tasks)) if person is None else sorted(day.given[person] | ticked)
    chosen = st.multiselect(
        "Tasks that are done",
        offered,
        sorted(ticked),
        lambda task: task_and_tower(day.campaign, task),
        f"day.ticked.{turn}.{person}",
        placeholder="None",
        select_all=person is not None,
    )
    named = [] if person is None else [person]
    hint = as_markdown(f"The rest of their tasks is then open again. {pay_rule(day.campaign)}")
    can_finish = person is not None and not day.has_finished(person)
    finishes = can_finish and st.checkbox("They have finished", key=f"day.finishes.{turn}.{person}", help=hint)
    request = DayRequest(
        done=[tasks.label(task) for task in chosen if task not in ticked],
        not_done=[tasks.label(task) for task in sorted(ticked) if task not in chosen],
        ticks_of=named,
        finished=named if finishes else [],
    )
    if request.done or request.not_done or request.finished:
        _show_effects(day, carry_out(day, request))
        _confirmation(campaign, "ticks", request)


def _show_effects(day: CampaignDay, reply: DayReply) -> None:
    lines = [
        f"**{as_markdown(whose)}** {as_markdown(f'{says}.')} :gray[{as_markdown(f'From {file}, by {clue}.')}]"
        for file, whose, clue, says in files_read(reply).to_numpy()
    ]
    if not lines and reply.day is not day:
        lines.append(as_markdown(f"This records {reply.day.changes[-1].what}."))
    if ended := days_ended(day, reply):
        lines.append(as_markdown(ended))
    for person, before, after in pay_changes(day, reply).to_numpy():
        pay = f"stays {as_markdown(before)}"
        if before != after:
            pay = f"goes from {as_markdown(before)} to **{as_markdown(after)}**"
        lines.append(f"The pay of {as_markdown(person)} {pay}.")
    st.markdown("\n".join(["**Not taken in yet**", "", *(f"- {line}" for line in lines)]))
    for warning in reply.warnings:
        say.warning(str(warning))


def _confirmation(
    campaign: OpenCampaign, place: str, request: DayRequest, then: Callable[[], None] | None = None
) -> None:
    def confirm() -> None:
        if replies.ask(campaign, place, request) and then:
            then()

    st.button("Take this in", type="primary", key=f"day.confirm.{place}.{campaign.day_turn}", on_click=confirm)
