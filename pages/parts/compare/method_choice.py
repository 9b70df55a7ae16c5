"""Which methods Compare plays: the choice in the sidebar, less any of the host's user methods that fail."""

from collections.abc import Collection

import streamlit as st

from hytasker_core.base.progress import Progress
from hytasker_core.base.text import as_markdown
from hytasker_core.services import host_methods
from hytasker_core.services.comparisons import Trial
from hytasker_core.services.methods import MethodError, Strategy, title_of
from pages.parts import messages
from pages.parts.widgets import bind, lazy_expander
from pages.state.scenario import ScenarioState


def show(scenario: ScenarioState) -> None:
    """Draw the sidebar's expander with the methods, and the switch for the upper bound on tasks."""
    expander = lazy_expander("Methods", "compare.methods", st.sidebar)
    if not expander:
        return
    offered = host_methods.offered_methods()
    titles = {method_id: as_markdown(title_of(method_id)) for method_id in offered}
    summaries = [f"**{titles[method_id]}**: {as_markdown(method.summary)}" for method_id, method in offered.items()]
    view = scenario.view
    with expander:
        st.pills(
            "Methods",
            titles,
            selection_mode="multi",
            format_func=titles.__getitem__,
            help="\n\n".join(summaries),
            wrap=True,
            **bind("methods", list(view.methods), lambda ids: scenario.change_view(methods=tuple(ids), unmapped=())),
        )
        st.toggle(
            "Show the most possible",
            help="The ceiling: the most that any method could do, even knowing the day.",
            **bind("ceiling", view.ceiling, lambda is_on: scenario.change_view(ceiling=is_on)),
        )


def working_methods(trial: Trial, method_ids: Collection[str], progress: Progress) -> list[Strategy]:
    """The methods with these ids. Each user method is played first. If it fails, show why and leave it out."""
    methods = []
    with st.container(key="refusals"):
        for method in host_methods.methods_with_ids(method_ids):
            try:
                if method.is_user_method:
                    trial.outcome(method, progress)
            except MethodError as error:
                messages.error(error.issue)
            else:
                methods.append(method)
    return methods
