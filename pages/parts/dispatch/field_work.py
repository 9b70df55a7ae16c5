"""What comes back from the routes, and changes to them by hand."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import as_markdown
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.questions import without_flags
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.moves import Move, cost_of, moved
from hytasker_core.sheets.handouts.content import pay_rule
from pages.parts import say, visit
from pages.parts.dispatch import replies

_NOBODY = "Nobody: take it off its route"
_RESULTS_HINT = "A filled-in results sheet or a recorded GPX track. What it shows is ticked off, and the rest is freed."


def results_box(day: CampaignDay) -> None:
    key = f"day.results.{visit.current().results_turn}"

    def take() -> None:
        if uploads := st.session_state[key]:
            visit.current().results_turn += 1
            replies.ask("results", results=(Source.from_bytes(file.name, file.getvalue()) for file in uploads))

    label = "Results: sheets or GPS tracks"
    st.file_uploader(
        label, accept_multiple_files=True, key=key, on_change=take, help=_RESULTS_HINT, disabled=not day.rounds
    )


def finishing(day: CampaignDay) -> None:
    def finish() -> None:
        if worker := st.session_state["day.finishes"]:
            replies.ask("results", finished=[worker])
        st.session_state["day.finishes"] = None

    workers = [day.campaign.participatory.ids[worker] for worker in day.as_given]
    st.selectbox(
        "Someone has finished",
        workers,
        index=None,
        format_func=day.plan.own.label,
        placeholder="Choose a worker",
        help=as_markdown(f"First tick off what they did. The rest of their route is freed. {pay_rule(day.campaign)}"),
        key="day.finishes",
        on_change=finish,
        disabled=not workers,
    )


def moving(day: CampaignDay) -> None:
    """The cost shows before anything changes."""
    tasks, ids = day.campaign.tasks, day.campaign.participatory.ids
    labels = {name: tasks.label(at) for at, name in enumerate(tasks.ids)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        task = st.selectbox(
            "Move a task", tasks.ids, None, labels.__getitem__, key="day.move.task", placeholder="Choose a task"
        )
        free = [name for worker, name in enumerate(ids) if worker not in day.declined]
        to = st.selectbox(
            "To", [*free, _NOBODY], None, day.plan.own.label, key="day.move.to", placeholder="Choose a worker"
        )
    if task and to:
        holder = day.holders.get(tasks.ids.index(task))
        _preview(
            day, Move(task, None if to == _NOBODY else to), "nobody" if holder is None else day.worker_label(holder)
        )
    replies.show_reply("move")


def _preview(day: CampaignDay, move: Move, holder: str) -> None:
    agreed = Move(move.task, move.to, beyond_limits=True)
    try:
        cost = cost_of(day, moved(day, agreed))
    except HyTaskerError as error:
        say.error(without_flags(str(error)))
        return
    say.plain(f"The task is now with {holder}, and nothing has moved yet. {cost}")
    label = "Move it"
    try:
        moved(day, move)
    except HyTaskerError as error:
        say.warning(without_flags(str(error)))
        label = "They agree: move it"
    st.button(label, type="primary", on_click=_move, args=(agreed,))


def _move(move: Move) -> None:
    replies.ask("move", moves={move.task: move.to}, beyond_limits=move.beyond_limits)
    st.session_state["day.move.task"] = st.session_state["day.move.to"] = None
