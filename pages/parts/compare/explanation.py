"""The explanations beside Compare's maps: for the whole comparison, or for the tasks at the place that was clicked."""

import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.reports.causes import causes, hybrid_gap_note
from hytasker_core.reports.outcomes import task_and_tower
from hytasker_core.reports.task_fates import fates, tasks_at
from hytasker_core.services.comparisons import EXAMPLES, PlayedComparison
from hytasker_core.services.methods import title_of
from pages.parts import messages
from pages.state.scenario import Click, ScenarioState


def record_click(scenario: ScenarioState, place: str) -> None:
    """Note a click on a map's mark. `place` is the index of its place, as the browser sent it."""
    if place.isdecimal():
        scenario.click = Click(int(place))


def clicked_place(scenario: ScenarioState, comparison: PlayedComparison) -> int | None:
    """The index of the clicked place, or None if there is no click or it is stale. A stale one is forgotten.

    A click is valid while the towers and tasks stay the same, so that one task can be watched as the budget moves.
    """
    click = scenario.click
    if click is None:
        return None
    campaign = comparison.campaign
    layout = (campaign.towers.ids, campaign.tasks.place.tobytes())
    if click.layout not in (None, layout) or not tasks_at(campaign, click.place):
        scenario.forget_click()
        return None
    scenario.click = Click(click.place, layout)
    return click.place


def show_for_comparison(comparison: PlayedComparison, example_name: str | None) -> None:
    """Explain each method's result. If a teaching example is shown, its main point comes first."""
    if example_name:
        st.markdown(f"**{as_markdown(EXAMPLES[example_name].cause)}**")
    _show_by_method(causes(comparison))
    messages.paragraph(f"{hybrid_gap_note(comparison)} Click a task for its cost.".strip())


def show_for_place(scenario: ScenarioState, comparison: PlayedComparison, place: int) -> None:
    """Say what each method did about a task at this place. If there are several, the visitor chooses one."""
    campaign = comparison.campaign
    tasks = tasks_at(campaign, place)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", wrap=False):
        if len(tasks) > 1:
            labels = {task: f"Task {task_and_tower(campaign, task)}" for task in tasks}
            chosen_task = st.selectbox("Task", tasks, format_func=labels.__getitem__, label_visibility="collapsed")
        else:
            chosen_task = tasks[0]
            st.markdown(f"**Task {as_markdown(task_and_tower(campaign, chosen_task))}**")
        st.button("Close", type="tertiary", on_click=scenario.forget_click)
    _show_by_method(fates(comparison, chosen_task))


def _show_by_method(text_by_method: dict[str, str]) -> None:
    lines = [f"**{as_markdown(title_of(method))}:** {as_markdown(text)}" for method, text in text_by_method.items()]
    st.markdown("\n\n".join(lines))
