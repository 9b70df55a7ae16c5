"""Carry out the Dispatch page's requests, and show each reply or refusal in the section of the page that asked."""

from collections.abc import Callable

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.services.days import CampaignDay, DayReply, DayRequest, carry_out
from pages.parts import autosave, messages
from pages.state.campaign import OpenCampaign, Section
from pages.state.session import current_session

_CHANGED_IN_OTHER_TAB = (
    "This campaign was changed in another tab, so nothing was done. It is now shown as it stands. Try again."
)


def submit(campaign: OpenCampaign, section: Section, request: DayRequest, progress: Progress = silent) -> bool:
    """Carry out a request, and say whether that worked. A refused request leaves the day as it was."""
    return take_step(campaign, section, lambda day: carry_out(day, request, progress))


def take_step(campaign: OpenCampaign, section: Section, step: Callable[[CampaignDay], DayReply]) -> bool:
    """Apply any step, such as an undo, to the campaign's day and save the result. Return whether that worked.

    The step is refused if another tab has changed the campaign. A refusal is kept for `section` to show.
    """
    try:
        if autosave.load_newer_save(campaign):
            raise HyTaskerError(_CHANGED_IN_OTHER_TAB)
        reply = step(campaign.day)
    except HyTaskerError as error:
        refuse(section, error)
        return False
    campaign.accept(reply, section)
    autosave.save(campaign)
    return True


def refuse(section: Section, error: HyTaskerError) -> None:
    """Keep an error for a section to show."""
    current_session().dispatch.refusals[section] = error.issue


def show(section: Section) -> None:
    """Show, once, any refusal or reply that is queued for a section."""
    state = current_session().dispatch
    with st.container():
        if refusal := state.refusals.pop(section, None):
            messages.error(refusal)
        if state.campaign is None:
            return
        if reply := state.campaign.replies.pop(section, None):
            if reply.note:
                messages.note(reply.note)
            for warning in reply.warnings:
                messages.warning(warning)
