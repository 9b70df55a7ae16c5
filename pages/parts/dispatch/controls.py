"""What the organizer tells the Dispatch page: the campaign, what is done, and who declines."""

from dataclasses import replace

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import as_markdown
from hytasker_core.city.travel import Distance
from hytasker_core.figures.handouts.archive import handouts_zip
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.requests import later_calls_note
from hytasker_core.play.warm_up import warm_up
from hytasker_core.sheets.handouts.content import has_handouts
from hytasker_core.sheets.outcomes import task_and_tower
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from hytasker_core.storage.records import MOST_BYTES
from pages.parts import methods, say, visit
from pages.parts.dispatch import calls_upload, field_work, replies
from pages.parts.lists_only import ListsOnly
from pages.parts.navigation import page_file
from pages.parts.widgets import download, showing


def example_note() -> None:
    st.info(
        "The town and its workers are made up. Try it: let someone decline, dispatch again, or undo. "
        "For a real day, open its campaign file, which the Plan page makes.",
        icon=":material/science:",
    )
    if own := visit.current().uploaded:
        label = f"To play a day in **{as_markdown(own.name)}**, start from its plan"
        st.page_link(page_file("plan"), label=label, icon=":material/checklist:")
    _opener()


def _opener() -> None:
    def open_file() -> None:
        if upload := st.session_state["day.file"]:
            try:
                visit.open_day(read_campaign_file(upload.getvalue(), upload.name, methods.offered()))
            except HyTaskerError as error:
                replies.refuse("opening", str(error))

    st.file_uploader("Campaign file", "json", key="day.file", on_change=open_file, max_upload_size=MOST_BYTES // 2**20)
    replies.show_reply("opening")


def file_actions(day: CampaignDay) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        download("Save the campaign", f"campaign-{day.plan.day}.json", lambda: campaign_file(day))
        st.button("Undo", icon=":material/undo:", disabled=not day.changes, on_click=_undo)
        with st.popover("More"):
            hint = "Puts its settings, tasks and roster on the other pages. Load any calls on the Data page first."
            st.button("Plan again from these inputs", help=hint, on_click=_restore_inputs, args=(day,))
            label = "Start the example again" if visit.current().day_is_example else "Close without saving"
            st.button(label, on_click=visit.open_day, args=(None,))
        last = f"Undo takes back {day.changes[-1].what}. " if day.changes else ""
        say.caption(f"{last}Nothing is kept when you close the browser, so save after each change.")
    replies.show_reply("file")


def _undo() -> None:
    if day := visit.current().day:
        replies.ask("file", undo=1)
        if day.undone().seen != day.seen:
            visit.put_away_calls()


def _restore_inputs(day: CampaignDay) -> None:
    state, plan = visit.current(), day.plan
    declined = {plan.campaign.participatory.ids[worker] for worker in day.declined}
    own = replace(plan.own, excluded=plan.own.excluded | declined)
    state.has_no_calls = not plan.campaign.has_calls
    if state.has_no_calls:
        stated = vars(plan.campaign.settings).copy()
        if stated["distance"] != Distance.STRAIGHT:  # It follows from whether there are streets.
            del stated["distance"]
        stated["day_start"] = stated.pop("dispatch_time")  # The page has one time for both.
        state.lists_only = ListsOnly(own, stated=stated, plan_day=plan.day, street_file=state.lists_only.street_file)
        state.lists_only.own_files = dict.fromkeys(("tasks", "roster"), "the campaign file")
        state.lists_only.had_streets = plan.campaign.scenery is not None
        st.toast("The Plan page now has this campaign's lists, less those who declined.")
        return
    towers, planned = visit.dataset().towers, plan.campaign.towers
    if towers.ids != planned.ids or not towers.agrees_with(planned, planned.ids):
        replies.refuse("file", f"This plan was made from {plan.data_name}. Load that on the Data page first.")
        return
    visit.forget_own_inputs()
    visit.change_settings(**vars(plan.campaign.settings) | {"history_days": state.values["history_days"]})
    state.own, state.plan_day = own, plan.day
    state.plan_method = plan.method.id if plan.method.id in methods.offered() else state.plan_method
    state.own_files = {"tasks": "the campaign file's inputs"} if plan.own.tasks or plan.own.roster else {}
    st.toast("The Plan page now has this campaign's inputs.")


def what_is_done(day: CampaignDay) -> None:
    tasks, has_calls = day.campaign.tasks, day.campaign.has_calls
    st.subheader("1. What is done so far?" if has_calls else "2. Take in the results", anchor=False)
    left, right = st.columns(2)
    with left:
        (calls_upload.upload_box if has_calls else field_work.results_box)(day)
    with right:
        names = {name: task_and_tower(day.campaign, task) for task, name in enumerate(tasks.ids)}
        kept = showing("day.ticked", [tasks.ids[task] for task in sorted(day.ticked)], _tick)
        st.multiselect(
            "Or tick off tasks",
            list(names),
            format_func=names.__getitem__,
            placeholder="None",
            select_all=False,
            **kept,
        )
        if not has_calls:
            field_work.finishing(day)
    replies.show_reply("done")
    if has_calls:
        with st.container():
            calls_upload.show_reading(day)
    else:
        replies.show_reply("results")


def _tick(chosen: list[str]) -> None:
    if day := visit.current().day:
        ticked = {day.campaign.tasks.ids[task] for task in day.ticked}
        replies.ask("done", done=sorted({*chosen} - ticked), not_done=sorted(ticked - {*chosen}))


def sending(day: CampaignDay) -> None:
    workers = day.campaign.participatory.ids
    st.subheader("2. Send workers" if day.campaign.has_calls else "1. Hand out the routes", anchor=False)
    if day.rounds and has_handouts(day):
        hint = (
            "A folder for each worker: a page to print or read on a phone, a GPX file, a message and a results sheet."
        )
        kind = "secondary" if day.campaign.has_calls else "primary"
        download(
            "Hand-outs for everyone", f"hand-outs-{day.plan.day}.zip", lambda: handouts_zip(day), help=hint, type=kind
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        at = st.time_input("They leave at" if day.campaign.has_calls else "Not before", day.usual_time, width=110)
        send = st.button(
            "Dispatch again" if day.rounds else "Dispatch",
            type="secondary" if day.rounds and not day.campaign.has_calls else "primary",
            icon=":material/route:",
        )
        on_routes = [workers[route.worker] for route in sorted(day.routes, key=lambda route: -route.pay_cents)]
        free = [name for worker, name in enumerate(workers) if worker not in day.declined]
        st.selectbox(
            "Someone declines",
            list(dict.fromkeys([*on_routes, *free])),
            index=None,
            format_func=day.plan.own.label,
            placeholder="Choose a worker",
            help="The best paid come first. Their tasks and pay are freed for the next dispatch. Other routes stay.",
            width=200,
            key="day.declines",
            on_change=_decline,
        )
    replies.show_reply("send")
    with st.container():
        if day.declined:
            say.caption(
                f"Declined: {', '.join(day.plan.own.label(workers[worker]) for worker in sorted(day.declined))}"
            )
        if note := later_calls_note(day, at):
            say.note(note)
    if send:
        with say.progress_bar() as progress:
            if day.campaign.has_calls:
                warm_up(day.plan.method, progress)
            replies.ask("send", send=True, at=at, progress=progress)
        st.rerun()


def _decline() -> None:
    if worker := st.session_state["day.declines"]:
        replies.ask("send", declined=[worker])
    st.session_state["day.declines"] = None
