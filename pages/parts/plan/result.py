"""A plan's answer, and the organizer's say in it."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.figures.brief import brief
from hytasker_core.figures.scenes.plan import plan_scene
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan, Planner
from hytasker_core.sheets.distances import what_streets_change
from hytasker_core.sheets.made_up import trust_in
from hytasker_core.sheets.plan import plan_caption, plan_summary, recruit_list, unreachable_list, where_to_recruit
from hytasker_core.storage.campaign_file import campaign_file
from pages.parts import say, streets, visit
from pages.parts.maps import show_legend, show_map
from pages.parts.navigation import page_file
from pages.parts.widgets import download, sheet_downloads, showing


def show(plan: Plan) -> DeltaGenerator:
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
    recruits, is_made_up = recruit_list(plan), plan.campaign.has_made_up_people
    with st.container(horizontal=True):
        hint = "Open it on the Dispatch page on the day. It holds no calls."
        name = f"campaign-{plan.day}.json"
        download("Campaign file", name, lambda: campaign_file(CampaignDay(plan)), type="primary", help=hint)
        if not is_made_up:
            sheet_downloads("Recruit list", "recruits", lambda: recruits)
        download("One-page brief", "brief.html", lambda: brief(plan))
        _go_to_dispatch(plan)
    with st.container():
        for note in plan.campaign.notes:
            say.note(note)
        streets.doubts(plan.campaign.travel)
    if not plan.recruits:
        say.note("No recruit is expected to add tasks, or to save more than their reward, so all is left to dispatch.")
    elif is_made_up:
        say.note(where_to_recruit(plan))
    else:
        st.subheader("Whom to recruit, in order", anchor=False)
        st.dataframe(recruits.drop(columns="pinned"), hide_index=True)
    say.caption(f"{plan_caption(plan)} {what_streets_change(plan.campaign)}")
    if plan.advice:
        st.subheader("Tasks that nobody can reach", anchor=False)
        st.dataframe(unreachable_list(plan), hide_index=True)
    return right


def _go_to_dispatch(plan: Plan) -> None:
    state = visit.current()
    underway = state.day is not None and state.day.has_begun and not state.day_is_example
    hint = "Another campaign's day is under way. Close it on the Dispatch page first." if underway else None
    label = "Rehearse the day" if plan.campaign.has_made_up_people else "Dispatch this plan"
    if st.button(label, icon=":material/route:", disabled=underway, help=hint):
        visit.open_day(CampaignDay(plan))
        st.switch_page(page_file("dispatch"))


def people_choices(planner: Planner) -> None:
    own = visit.current().own
    if planner.trial.dataset.is_made_up and not (own.roster or own.pinned or own.excluded):
        return
    can_pin, everyone = planner.people()
    st.subheader("Change who takes part", anchor=False)
    left, right = st.columns(2, gap="medium")
    kept = showing("plan.pinned", sorted(own.pinned), _pin)
    offered = sorted({*can_pin, *own.pinned})
    left.multiselect("Must be recruited", offered, format_func=own.label, placeholder="Pin people", **kept)
    kept = showing("plan.excluded", sorted(own.excluded), _exclude)
    offered = sorted({*everyone, *own.excluded})
    right.multiselect("Declined or excluded", offered, format_func=own.label, placeholder="Leave people out", **kept)


def _pin(people: list[str]) -> None:
    state = visit.current()
    state.own = replace(state.own, pinned=frozenset(people), excluded=state.own.excluded - set(people))


def _exclude(people: list[str]) -> None:
    state = visit.current()
    state.own = replace(state.own, excluded=frozenset(people), pinned=state.own.pinned - set(people))
