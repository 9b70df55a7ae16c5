"""The day's changes as a short list, with undo and redo, and whether they are saved."""

from collections.abc import Callable, Sequence

import streamlit as st

from hytasker_core.base.text import as_markdown, counted, shortened
from hytasker_core.planning.day import CampaignDay, Change
from hytasker_core.planning.requests import DayReply, make_again, take_back
from pages.parts.dispatch import replies
from pages.parts.open_campaign import OpenCampaign

_LISTED = 4
_LONGEST_LABEL = 60


def show(campaign: OpenCampaign) -> None:
    day = campaign.day
    if not (day.changes or day.undone):
        return
    st.subheader("Changes", anchor=False)
    st.caption("  \n".join(_lines(day)))
    with st.container(horizontal=True):
        _button(campaign, "Undo", day.changes[-1:], take_back)
        _button(campaign, "Redo", day.undone[:1], make_again)
    replies.show_reply("history")


def _lines(day: CampaignDay) -> list[str]:
    """The newest last. What was undone follows, struck out."""
    done = [as_markdown(f"{number}. {_capitalized(one.what)}") for number, one in enumerate(day.changes, 1)]
    undone = [f"~~{as_markdown(_capitalized(change.what))}~~" for change in day.undone]
    lines = [*done[-_LISTED:], *undone[:_LISTED]]
    if len(done) > _LISTED:
        lines.insert(0, counted(len(done) - _LISTED, "earlier change"))
    if len(undone) > _LISTED:
        lines.append(f"{len(undone) - _LISTED:,} more undone")
    return lines


def _button(
    campaign: OpenCampaign, verb: str, next_up: Sequence[Change], step: Callable[[CampaignDay], DayReply]
) -> None:
    def take_step() -> None:
        seen = campaign.day.seen
        replies.take_step(campaign, "history", step)
        if campaign.day.seen != seen:
            campaign.put_away_calls()

    for change in next_up:
        st.button(
            as_markdown(f"{verb} {shortened(change.what, _LONGEST_LABEL)}"),
            icon=f":material/{verb.lower()}:",
            key=f"day.{verb}.{campaign.day_turn}",
            on_click=take_step,
        )


def _capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]
