"""Keep this tab up to date with the browser's others, and say so if the server has forgotten it."""

import streamlit as st

from pages.parts import say
from pages.parts.open_campaign import OpenCampaign, new_turn
from pages.parts.widgets import run_script

_VISIT = "other_tabs.visit"
_RESUMED = "other_tabs.resumed"
_LOST = "The link to the server was broken, so your last click or upload may not have counted. Check the Changes below."


def watch(campaign: OpenCampaign) -> None:
    """Without this, a tab would go on offering the payout of a day that another has changed."""
    visit = st.session_state.setdefault(_VISIT, new_turn())
    saved = campaign.version.digest if campaign.version else ""
    run_script(
        "other_tabs",
        key=f"other-tabs-{visit}",
        data={"visit": visit, "saved": saved},
        on_last_change_change=lambda: None,
        on_is_resumed_change=lambda: st.session_state.update({_RESUMED: campaign.day_turn}),
    )
    with st.container(key="resumed"):
        if st.session_state.get(_RESUMED) == campaign.day_turn:
            say.warning(_LOST)
