"""Change what was given out: move one task by hand, or plan all that is left again."""

from dataclasses import replace

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.travel import Distance
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.moves import Move, cost_of, moved
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import Planner
from hytasker_core.planning.planners import planner_for
from hytasker_core.planning.requests import DayRequest
from hytasker_core.simulation.comparison import Trial
from pages.parts import methods, say, visit
from pages.parts.dispatch import replies
from pages.parts.lists_only import ListsOnly
from pages.parts.navigation import page_file
from pages.parts.open_campaign import OpenCampaign
from pages.parts.widgets import folded

_NOBODY = "Nobody: take it off its route"
_AGAIN_HINT = (
    "Chooses recruits and routes for the open tasks, with the money that is left. What is done and owed stays."
)
_INPUTS_HINT = "Opens the Plan page with this campaign's lists and settings, to add people or money and then go on."


def show(campaign: OpenCampaign) -> None:
    if panel := folded("Move a task, or plan again", "day.mending"):
        with panel:
            if campaign.day.rounds:
                _moving(campaign)
            _planning_again(campaign)
    replies.show_reply("mend")


def _moving(campaign: OpenCampaign) -> None:
    """The cost shows before anything changes."""
    day = campaign.day
    tasks = day.campaign.tasks
    labels = {task_id: tasks.label(task) for task, task_id in enumerate(tasks.ids)}
    workers = [person for person in day.campaign.participatory.ids if person not in day.declined]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        task = st.selectbox(
            "Move a task", tasks.ids, None, labels.__getitem__, key="day.move.task", placeholder="Choose a task"
        )
        to = st.selectbox(
            "To", [*workers, _NOBODY], None, day.plan.user_lists.label, key="day.move.to", placeholder="Choose a worker"
        )
    if task and to:
        holder = day.holders.get(tasks.ids.index(task))
        move = Move(labels[task], None if to == _NOBODY else to)
        _preview(campaign, move, "nobody" if holder is None else day.worker_label(holder))


def _preview(campaign: OpenCampaign, move: Move, holder: str) -> None:
    day = campaign.day
    now = campaign.time_of_day()
    agreed = replace(move, beyond_limits=True)
    try:
        cost = cost_of(day, moved(day, agreed, now))
    except HyTaskerError as error:
        say.error(str(error))
        return
    say.plain(f"At {now:%H:%M} the task is with {holder}, and nothing has moved yet. {cost}")
    label = "Move it"
    try:
        moved(day, move, now)
    except HyTaskerError as error:
        say.warning(str(error))
        label = "They agree: move it"

    def carry_out() -> None:
        replies.ask(campaign, "mend", DayRequest(moves=[agreed], at=now))
        st.session_state["day.move.task"] = st.session_state["day.move.to"] = None

    st.button(label, type="primary", on_click=carry_out)


def _planning_again(campaign: OpenCampaign) -> None:
    plan = campaign.day.plan
    with st.container(horizontal=True):
        plans = st.button("Plan what is left again", help=_AGAIN_HINT, key=f"day.again.{campaign.day_turn}")
        changes_inputs = st.button("Change the lists or settings", help=_INPUTS_HINT)
    if not (plans or changes_inputs):
        return
    if plan.campaign.has_calls and not _has_the_history(plan):
        say.error(f"This plan was made from {plan.data_name}. Load that on the Data page first.")
    elif changes_inputs:
        _restore_inputs(campaign.day)
        st.switch_page(page_file("plan"))
    else:
        request = DayRequest(plans_again=True, new_inputs=_planner(plan), at=campaign.time_of_day())
        with say.progress_bar() as progress:
            replies.ask(campaign, "mend", request, progress)
        st.rerun()


def _has_the_history(plan: Plan) -> bool:
    loaded = visit.dataset().towers
    planned = plan.campaign.towers
    return loaded.ids == planned.ids and loaded.agrees_with(planned, planned.ids)


def _planner(plan: Plan) -> Planner | None:
    """With calls, choosing recruits needs the history that is loaded. With none, the campaign holds all."""
    if not plan.campaign.has_calls:
        return None
    trial = Trial(visit.dataset(), plan.campaign.settings, plan.user_lists, visit.current().results)
    return planner_for(trial, plan.day, plan.method)


def _restore_inputs(day: CampaignDay) -> None:
    """Put the campaign's inputs on the Plan page, less those who dropped out."""
    state = visit.current()
    plan = day.plan
    user_lists = replace(
        plan.user_lists, pinned=plan.user_lists.pinned - day.declined, excluded=plan.user_lists.excluded | day.declined
    )
    state.has_no_calls = not plan.campaign.has_calls
    if plan.method.id in methods.offered():
        state.plan_method = plan.method.id
    if state.has_no_calls:
        stated = vars(plan.campaign.settings).copy()
        if stated["distance"] != Distance.STRAIGHT:  # It follows from whether there are streets.
            del stated["distance"]
        stated["day_start"] = stated.pop("dispatch_time")  # The page has one time for both.
        state.lists_only = ListsOnly(
            user_lists, stated=stated, plan_day=plan.day, street_file=state.lists_only.street_file
        )
        state.lists_only.own_files = dict.fromkeys(("tasks", "roster"), "the campaign file")
        state.lists_only.had_streets = plan.campaign.scenery is not None
        return
    visit.forget_own_inputs()
    visit.change_settings(**vars(plan.campaign.settings) | {"history_days": state.values["history_days"]})
    state.user_lists = user_lists
    state.plan_day = plan.day
    state.own_files = {"tasks": "the campaign file's inputs"} if plan.user_lists.tasks or plan.user_lists.roster else {}
