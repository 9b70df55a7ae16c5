"""Keep this tab up to date with the browser's other tabs, and say so if the server has forgotten its session."""

import streamlit as st

from pages.parts import messages
from pages.parts.widgets import run_script
from pages.state.campaign import DispatchState, OpenCampaign

_RECONNECTED = (
    "The link to the server was broken, so your last click or upload may not have counted. Check the Changes below."
)


def watch(state: DispatchState, campaign: OpenCampaign) -> None:
    """Have the page run again when another tab saves or deletes a campaign.

    Without this, a tab would go on offering the payout of a day that another tab has changed.
    """

    def note_reconnection() -> None:
        state.day_suffix_at_reconnection = campaign.day_suffix

    saved_digest = ""
    if campaign.version:
        saved_digest = campaign.version.digest
    run_script(
        "other_tabs",
        key=f"other-tabs-{state.session_id}",
        data={"session": state.session_id, "saved": saved_digest},
        on_last_change_change=lambda: None,
        on_is_resumed_change=note_reconnection,
    )
    with st.container(key="resumed"):
        if state.day_suffix_at_reconnection == campaign.day_suffix:  # The warning stays until the day next changes.
            messages.warning(_RECONNECTED)
