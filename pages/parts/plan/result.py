"""A plan's answer, and the organizer's say in it."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.figures.brief import brief
from hytasker_core.figures.scenes.plan import plan_scene
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import Planner
from hytasker_core.reports.distances import what_streets_change
from hytasker_core.reports.made_up import trust_in
from hytasker_core.reports.plan import (
    plan_caption,
    plan_summary,
    recruit_list,
    unreachable_list,
    unreachable_title,
    where_to_recruit,
)
from hytasker_core.reports.preplanned import idle_note, plan_proof, preplanned_routes
from hytasker_core.storage.campaign_file import campaign_file
from pages.parts import say, streets, visit
from pages.parts.maps import show_legend, show_map
from pages.parts.plan import handover
from pages.parts.widgets import TASK_COLUMNS, download, sheet_downloads, showing


def show(planner: Planner, plan: Plan) -> DeltaGenerator:
    """Give the place beside the map, for the budget curve."""
    with st.container(gap="xsmall"):
        say.headline(plan_summary(plan))
        if trust := trust_in(plan.campaign):
            say.plain(trust)
    left, right = st.columns(2, gap="medium")
    with left:
        scene = plan_scene(plan)
        show_map(scene, "plan.map", height=390)
        show_legend([scene])
    _files(planner, plan)
    _remarks(plan)
    if not plan.recruits:
        say.note("No recruit is expected to add tasks, or to save more than their reward, so all is left to dispatch.")
    elif plan.campaign.has_made_up_people:
        say.note(where_to_recruit(plan))
    else:
        _recruits(plan)
    say.caption(f"{plan_caption(plan)} {what_streets_change(plan.campaign)}")
    _left_out(plan)
    return right


def show_ahead(planner: Planner, plan: Plan, headline: DeltaGenerator, picture: DeltaGenerator) -> None:
    """A plan with no calls, which has its routes already."""
    with headline:
        say.headline(plan_summary(plan))
    with picture:
        scene = plan_scene(plan)
        show_map(scene, "plan.routes", height=440)
        show_legend([scene])
        _files(planner, plan)
    _remarks(plan)
    if len(routes := preplanned_routes(plan)):
        st.subheader("Who goes", anchor=False)
        st.dataframe(routes, hide_index=True, column_config=TASK_COLUMNS)
        say.plain(f"{plan_proof(plan)} {idle_note(plan)}")
    if plan.recruits:
        _recruits(plan)
    _left_out(plan)
    say.caption(plan_caption(plan))


def _files(planner: Planner, plan: Plan) -> None:
    with st.container(horizontal=True):
        if plan.preplanned:
            handover.button(planner, plan)
        hint = "Open it on the Dispatch page on the day. It holds no calls."
        name, kind = f"campaign-{plan.day}.json", "secondary" if plan.preplanned else "primary"
        download("Campaign file", name, lambda: campaign_file(CampaignDay(plan)), type=kind, help=hint)
        if not plan.campaign.has_made_up_people and plan.campaign.has_calls:
            sheet_downloads("Recruit list", "recruits", lambda: recruit_list(plan))
        download("One-page brief", "brief.html", lambda: brief(plan))
        if not plan.preplanned:
            handover.button(planner, plan)


def _remarks(plan: Plan) -> None:
    with st.container():
        for note in plan.campaign.notes:
            say.note(note)
        streets.doubts(plan.campaign)


def _recruits(plan: Plan) -> None:
    st.subheader("Whom to recruit, in order", anchor=False)
    st.dataframe(recruit_list(plan).drop(columns="pinned"), hide_index=True)


def _left_out(plan: Plan) -> None:
    if plan.advice:
        st.subheader(unreachable_title(plan), anchor=False)
        st.dataframe(unreachable_list(plan), hide_index=True)


def people_choices(planner: Planner) -> None:
    user_lists = visit.lists().user_lists
    if planner.trial.dataset.is_made_up and not (user_lists.roster or user_lists.pinned or user_lists.excluded):
        return
    can_pin, everyone = planner.people()
    st.subheader("Change who takes part", anchor=False)
    left, right = st.columns(2, gap="medium")
    kept = showing("plan.pinned", sorted(user_lists.pinned), _pin)
    offered = sorted({*can_pin, *user_lists.pinned})
    left.multiselect("Must be recruited", offered, format_func=user_lists.label, placeholder="Pin people", **kept)
    kept = showing("plan.excluded", sorted(user_lists.excluded), _exclude)
    offered = sorted({*everyone, *user_lists.excluded})
    right.multiselect(
        "Declined or excluded", offered, format_func=user_lists.label, placeholder="Leave people out", **kept
    )


def forget_people_choices() -> None:
    """For when a plan fails, since a pin may be the cause."""
    if (user_lists := visit.lists().user_lists).pinned or user_lists.excluded:
        st.button("Forget who was pinned or excluded", on_click=_forget)


def _forget() -> None:
    _pin([])
    _exclude([])


def _pin(people: list[str]) -> None:
    state = visit.lists()
    state.user_lists = replace(
        state.user_lists, pinned=frozenset(people), excluded=state.user_lists.excluded - set(people)
    )


def _exclude(people: list[str]) -> None:
    state = visit.lists()
    state.user_lists = replace(
        state.user_lists, excluded=frozenset(people), pinned=state.user_lists.pinned - set(people)
    )
