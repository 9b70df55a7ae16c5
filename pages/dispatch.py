"""Dispatch: whom to send where on the day, and who is owed what."""

import streamlit as st

from hytasker_core.reports.day import day_summary
from hytasker_core.reports.made_up import rehearsal_note
from hytasker_core.reports.plan import plan_caption
from pages.parts import say, streets
from pages.parts.dispatch import calls_upload, campaign_list, changes, mending, other_tabs, results, sending, taking_in
from pages.parts.navigation import enter_page
from pages.parts.open_campaign import OpenCampaign


def steps_with_calls(campaign: OpenCampaign) -> None:
    st.subheader("1. What is done so far?", anchor=False)
    calls_upload.show(campaign)
    taking_in.by_hand(campaign)
    sending.show(campaign, "2. Send workers")
    mending.show(campaign)


def steps_from_lists(campaign: OpenCampaign) -> None:
    sending.show(campaign, "1. Hand out the routes")
    mending.show(campaign)
    st.subheader("2. Take in the results", anchor=False)
    taking_in.results_box(campaign)
    taking_in.by_hand(campaign)


enter_page()
campaign = campaign_list.current()
other_tabs.watch(campaign)
day = campaign.day
say.headline(f"An example day: {day_summary(day)}" if campaign.is_example else day_summary(day))
# The arrival script drops the second click of a double click on the buttons in this container.
picture, steps = st.container(key="single-clicks").columns([6, 5], gap="large")
with steps:
    with st.container():
        if campaign.is_example:
            campaign_list.example_note()
        elif note := rehearsal_note(day.campaign):
            say.note(note)
        streets.doubts(day.campaign)
    campaign_list.show(campaign)
    if day.campaign.has_calls:
        steps_with_calls(campaign)
    else:
        steps_from_lists(campaign)
with picture:
    worker = results.route_map(day)
    changes.show(campaign)
    campaign_list.saving_state(campaign)
results.routes(day, worker)
results.left_out(day)
results.settlement(campaign)
say.caption(plan_caption(day.plan))
