"""The reasons beside the maps: those for the whole run, or for the tasks at the place that was clicked."""

import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.experiments.examples import EXAMPLES
from hytasker_core.methods.table import title_of
from hytasker_core.reports.causes import between_the_hybrids, causes
from hytasker_core.reports.outcomes import task_and_tower
from hytasker_core.reports.task_fates import fates, tasks_at
from hytasker_core.simulation.comparison import PlayedComparison
from pages.parts import say, visit


def take_click(place: str) -> None:
    if place.isdecimal():
        visit.current().click = visit.Click(int(place))


def clicked_place(comparison: PlayedComparison) -> int | None:
    """A click holds while the tasks stay the same, so that one task can be watched as the budget moves."""
    state = visit.current()
    click = state.click
    if click is None:
        return None
    campaign = comparison.campaign
    tasks = campaign.towers.ids, campaign.tasks.place.tobytes()
    if click.among not in (None, tasks) or not tasks_at(campaign, click.place):
        state.click = None
        return None
    state.click = visit.Click(click.place, tasks)
    return click.place


def of_the_run(comparison: PlayedComparison, example: str | None) -> None:
    if example:
        st.markdown(f"**{as_markdown(EXAMPLES[example].cause)}**")
    _by_method(causes(comparison))
    say.plain(f"{between_the_hybrids(comparison)} Click a task for its cost.".strip())


def of_a_place(comparison: PlayedComparison, place: int) -> None:
    campaign = comparison.campaign
    tasks = tasks_at(campaign, place)
    task = tasks[0]
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", wrap=False):
        if len(tasks) > 1:
            labels = {one: f"Task {task_and_tower(campaign, one)}" for one in tasks}
            task = st.selectbox("Task", tasks, format_func=labels.__getitem__, label_visibility="collapsed")
        else:
            st.markdown(f"**Task {as_markdown(task_and_tower(campaign, task))}**")
        st.button("Close", type="tertiary", on_click=setattr, args=(visit.current(), "click", None))
    _by_method(fates(comparison, task))


def _by_method(texts: dict[str, str]) -> None:
    lines = (f"**{as_markdown(title_of(method))}:** {as_markdown(text)}" for method, text in texts.items())
    st.markdown("\n\n".join(lines))
