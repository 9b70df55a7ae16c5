"""Send workers out, hand out their routes, and mend the plan when somebody drops out."""

import streamlit as st

from hytasker_core.figures.handouts.archive import handouts_zip
from hytasker_core.planning.calls import later_calls_note
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.requests import DayRequest
from hytasker_core.reports.handouts.content import has_handouts
from hytasker_core.simulation.warm_up import warm_up
from pages.parts import say
from pages.parts.dispatch import replies
from pages.parts.open_campaign import OpenCampaign
from pages.parts.widgets import download, showing

_HANDOUTS_HINT = (
    "A folder for each worker: a page to print or read on a phone, a GPX file, a message and a results sheet."
)
_TIME_HINT = "The time for a dispatch, a move or a new plan. On the campaign's day it follows the clock."
_DROPOUT_HINT = "A worker or a recruit. What they have not done is freed for the next dispatch. Other routes stay."


def show(campaign: OpenCampaign, title: str) -> None:
    day = campaign.day
    has_calls = day.campaign.has_calls
    st.subheader(title, anchor=False)
    if day.rounds and has_handouts(day):
        name = f"hand-outs-{day.plan.day}.zip"
        kind = "secondary" if has_calls else "primary"
        download("Hand-outs for everyone", name, lambda: handouts_zip(day), help=_HANDOUTS_HINT, type=kind)
    at = campaign.time_of_day()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kept = showing("day.at", at, lambda new: setattr(campaign, "at", new))
        st.time_input("They leave at" if has_calls else "Time now", width=110, help=_TIME_HINT, **kept)
        sends = st.button(
            "Dispatch again" if day.rounds else "Dispatch",
            type="secondary" if day.rounds and not has_calls else "primary",
            icon=":material/route:",
        )
        _dropouts(campaign)
    replies.show_reply("send")
    with st.container():
        if day.declined:
            say.caption(f"Dropped out: {', '.join(map(day.plan.user_lists.label, sorted(day.declined)))}")
        if note := later_calls_note(day, at):
            say.note(note)
    if sends:
        with say.progress_bar() as progress:
            if has_calls:
                warm_up(day.plan.method, progress)
            replies.ask(campaign, "send", DayRequest(sends=True, at=at), progress)
        st.rerun()


def _dropouts(campaign: OpenCampaign) -> None:
    def drop_out() -> None:
        if person := st.session_state["day.declines"]:
            # Whoever stops with tasks ticked off has finished, and keeps their pay for those.
            has_worked = bool(campaign.day.claims(person))
            replies.ask(
                campaign, "send", DayRequest(finished=[person]) if has_worked else DayRequest(declined=[person])
            )
        st.session_state["day.declines"] = None

    st.selectbox(
        "Someone drops out",
        _who_could_drop_out(campaign.day),
        index=None,
        format_func=campaign.day.plan.user_lists.label,
        placeholder="Choose a person",
        help=_DROPOUT_HINT,
        width=200,
        key="day.declines",
        on_change=drop_out,
    )


def _who_could_drop_out(day: CampaignDay) -> list[str]:
    """Those with a route come first, the best paid at the top. Then come the recruits, and the other workers."""
    on_routes = [day.worker_id(route.worker) for route in sorted(day.routes, key=lambda route: -route.pay_cents)]
    everybody = dict.fromkeys([*on_routes, *day.recruit_with_id, *day.campaign.participatory.ids])
    return [person for person in everybody if not day.has_stopped(person)]
