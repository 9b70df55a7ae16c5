"""Pass the Dispatch page's requests on, and show each reply beside the control that asked."""

from collections.abc import Callable

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.requests import DayReply, DayRequest, carry_out
from pages.parts import keeping, say, visit
from pages.parts.open_campaign import OpenCampaign

_OVERTAKEN = "This campaign was changed in another tab, so nothing was done. It is now shown as it stands. Try again."


def ask(campaign: OpenCampaign, place: str, request: DayRequest, progress: Progress = silent) -> bool:
    """Say whether it was carried out. A refused request leaves the day as it was."""
    return take_step(campaign, place, lambda day: carry_out(day, request, progress))


def take_step(campaign: OpenCampaign, place: str, step: Callable[[CampaignDay], DayReply]) -> bool:
    try:
        if keeping.catch_up(campaign):
            raise HyTaskerError(_OVERTAKEN)
        reply = step(campaign.day)
    except HyTaskerError as error:
        refuse(place, str(error))
        return False
    campaign.accept(reply, place)
    keeping.save(campaign)
    return True


def refuse(place: str, fault: str) -> None:
    st.session_state[f"day.fault.{place}"] = fault


def show_reply(place: str) -> None:
    with st.container():
        if fault := st.session_state.pop(f"day.fault.{place}", None):
            say.error(fault)
        campaign = visit.current().campaign
        if campaign and (reply := campaign.replies.pop(place, None)):
            if reply.note:
                say.note(reply.note)
            for warning in reply.warnings:
                say.warning(str(warning))
