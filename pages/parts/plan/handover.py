"""Take a plan to the Dispatch page: as a new campaign, or to go on with the one that is under way there."""

from typing import Literal

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import Planner
from hytasker_core.planning.requests import DayRequest, carry_out
from hytasker_core.reports.day import day_summary
from pages.parts import keeping, say, visit
from pages.parts.navigation import page_file
from pages.parts.open_campaign import OpenCampaign


def button(planner: Planner, plan: Plan) -> None:
    label = "Dispatch this plan"
    kind: Literal["primary", "secondary"] = "secondary"
    if plan.preplanned:
        label = "Hand out these routes"
        kind = "primary"
    elif plan.campaign.has_made_up_people:
        label = "Rehearse the day"

    campaign = visit.current().campaign
    if campaign and campaign.day.has_begun and not campaign.is_example:
        with st.popover(label, type=kind, icon=":material/route:"):
            _choice(campaign, planner, plan)
    elif st.button(label, type=kind, icon=":material/route:"):
        _start(plan)


def _choice(campaign: OpenCampaign, planner: Planner, plan: Plan) -> None:
    say.plain(f"A campaign is under way: {day_summary(campaign.day)}")
    goes_on = st.button("Go on with it, from these inputs", type="primary")
    st.caption("What is done and owed stays. Only what is left is planned, with the money that is left.")
    starts = st.button("Start a new campaign")
    if campaign.is_saved:
        st.caption("It starts afresh, with the whole budget. The other stays in the Dispatch page's list.")
    else:
        st.caption("The one under way is not saved. Unless you have downloaded it, its results and pay are lost.")
    if starts:
        _start(plan)
    if goes_on:
        try:
            _go_on(campaign, planner)
        except HyTaskerError as error:
            say.error(str(error))


def _start(plan: Plan) -> None:
    day = CampaignDay(plan)
    keeping.open_new(carry_out(day, DayRequest(sends=True)).day if plan.preplanned else day)
    st.switch_page(page_file("dispatch"))


def _go_on(campaign: OpenCampaign, planner: Planner) -> None:
    keeping.catch_up(campaign)
    request = DayRequest(plans_again=True, new_inputs=planner, at=campaign.time_of_day())
    with say.progress_bar() as progress:
        campaign.accept(carry_out(campaign.day, request, progress), "mend")
    keeping.save(campaign)
    st.switch_page(page_file("dispatch"))
