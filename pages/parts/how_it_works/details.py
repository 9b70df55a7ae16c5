"""The equation and the numbers behind each chapter of the lesson on the How it works page."""

from typing import NamedTuple

import streamlit as st

from hytasker_core.figures.charts.lesson import network_chart
from hytasker_core.reports.lesson import augmentation_story
from hytasker_core.services.lessons import Chapter, Lesson
from pages.parts import messages
from pages.parts.widgets import lazy_expander, show_chart


class _Equation(NamedTuple):
    latex: str
    explanation: str
    """What its symbols mean, in Markdown."""


_CALL_CHANCE = _Equation(
    r"\alpha_i(w) = 1 - e^{-\lambda_{w,i}}",
    "λ is the mean number of calls a day by worker *w* at tower *i*. If calls come at random (a Poisson process), "
    "α is the chance of at least one.",
)
_EQUATIONS = {
    Chapter.DAYS: _CALL_CHANCE,
    Chapter.CHANCES: _CALL_CHANCE,
    Chapter.WEIGHTS: _Equation(
        r"H_i = -\sum_w p_{w,i} \log p_{w,i} \qquad \text{weight}_i = \frac{1 / H_i}{\sum_j 1 / H_j}",
        "*Location entropy* measures how widely a tower's visits are shared: *p* is sent worker *w*'s share "
        "of the visits to tower *i*. A tower with one visitor or none has no entropy, so it is given half the smallest "
        "that there is.",
    ),
    Chapter.RECRUITING: _Equation(
        r"\Phi_i(S) = 1 - \prod_{w \in S} (1 - \alpha_i(w))"
        r"\qquad \text{utility}(S) = \sum_i \text{weight}_i\,\Phi_i(S)",
        "Φ is the chance that at least one of the recruits *S* passes task *i*.",
    ),
    Chapter.SPLIT: _Equation(
        r"\text{estimate}(k) = \frac{1}{R} \sum_{r=1}^{R}"
        r"\big(\text{passed}_r(k) + \text{dispatched}_r(B - k\,I_c)\big)",
        "*k* recruits cost *k I*c of the budget *B*. Each of the *R* rounds draws which towers they pass, where the "
        "people to send are, and who accepts. HyTasker never sees the grey line.",
    ),
    Chapter.DAY: _Equation(
        r"I_c\,|S| + I \sum_w \text{km}_w \le B",
        "Recruits' rewards and the pay for each km together stay within the budget.",
    ),
    Chapter.DISPATCH: _Equation(
        r"\min_{w,\;T \subseteq \text{open}_w,\;|T| = L} \; I \cdot \text{route}(w, T)",
        "*L* is the worker's task limit, or fewer if fewer are open. When no offer is affordable, *L* falls by one. "
        "In a flow network, each step pushes one whole set of tasks along the cheapest path. Below is a corner of this "
        "scenario: up to three workers and five tasks, two tasks each.",
    ),
}


def show(lesson: Lesson, chapter: Chapter) -> None:
    """Draw an expander with the chapter's equation, if it has one, and any numbers of this scenario that go with it."""
    equation = _EQUATIONS.get(chapter)
    if equation is None:
        return
    if expander := lazy_expander("The equation and the numbers", "lesson.details"):
        with expander:
            st.latex(equation.latex)
            st.markdown(equation.explanation)
            if chapter in (Chapter.DAYS, Chapter.CHANCES):
                _show_call_habits(lesson)
            elif chapter is Chapter.DISPATCH:
                _show_flow_network(lesson)


def _show_call_habits(lesson: Lesson) -> None:
    """Draw a table of how often a chosen worker calls from each tower."""
    columns = {
        "mean": st.column_config.NumberColumn("Calls a day (λ)", format="%.2f"),
        "chance": st.column_config.NumberColumn("Chance (α)", format="percent"),
    }
    worker_ids = lesson.campaign.opportunistic.ids
    worker = st.selectbox("Worker", lesson.workers_to_show(), format_func=worker_ids.__getitem__)
    st.dataframe(lesson.habits(worker), column_config=columns, height="content")


def _show_flow_network(lesson: Lesson) -> None:
    """Draw the flow network of a few workers and tasks, with a slider to choose the augmenting path."""
    steps = lesson.tiny_dispatch()
    if not steps:
        messages.note("Nobody can be sent in this scenario. Lower γ, or raise the budget or μ.")
        return
    step_number = 1
    if len(steps) > 1:
        step_number = st.slider("Path", 1, len(steps))
    step = steps[step_number - 1]
    messages.paragraph(augmentation_story(lesson, step))
    show_chart(network_chart(lesson.campaign, step), "lesson.network")
