"""The changes that were made to a campaign's day, as a short list with buttons to undo and redo them."""

from collections.abc import Callable

import streamlit as st

from hytasker_core.base.text import as_markdown, counted, shortened
from hytasker_core.services.days import CampaignDay, DayReply, redo_changes, undo_changes
from pages.parts import messages
from pages.parts.dispatch import replies
from pages.state.campaign import OpenCampaign

_MAX_LISTED = 4
_LONGEST_LABEL = 60


def show(campaign: OpenCampaign) -> None:
    """Draw the list and the buttons, once there has been a change."""
    day = campaign.day
    if not (day.changes or day.undone):
        return
    st.subheader("Changes", anchor=False)
    st.caption("  \n".join(_markdown_lines(day)))
    with st.container(horizontal=True):
        if day.changes:
            _show_button(campaign, "Undo", day.changes[-1].what, undo_changes)
        if day.undone:
            _show_button(campaign, "Redo", day.undone[0].what, redo_changes)
    replies.show("history")


def _markdown_lines(day: CampaignDay) -> list[str]:
    """The latest changes, with the newest last. What was undone follows, struck out."""
    made = []
    for number, change in enumerate(day.changes, start=1):
        made.append(as_markdown(f"{number}. {messages.capitalized(change.what)}"))
    undone = [f"~~{as_markdown(messages.capitalized(change.what))}~~" for change in day.undone]
    lines = [*made[-_MAX_LISTED:], *undone[:_MAX_LISTED]]
    if len(made) > _MAX_LISTED:
        lines.insert(0, counted(len(made) - _MAX_LISTED, "earlier change"))
    if len(undone) > _MAX_LISTED:
        lines.append(f"{len(undone) - _MAX_LISTED:,} more undone")
    return lines


def _show_button(campaign: OpenCampaign, verb: str, description: str, step: Callable[[CampaignDay], DayReply]) -> None:
    """Draw "Undo" or "Redo" with a description of the change. A click applies `step` to the day."""

    def take_step() -> None:
        tasks_seen_in_calls = campaign.day.seen
        replies.take_step(campaign, "history", step)
        if campaign.day.seen != tasks_seen_in_calls:
            campaign.discard_calls_upload()

    st.button(
        as_markdown(f"{verb} {shortened(description, _LONGEST_LABEL)}"),
        icon=f":material/{verb.lower()}:",
        key=f"day.{verb}.{campaign.day_suffix}",
        on_click=take_step,
    )
