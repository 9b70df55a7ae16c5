"""Compare: the methods side by side on one scenario."""

import streamlit as st

from hytasker_core.experiments.caption import caption, what_limits
from hytasker_core.experiments.comparison import Comparison
from hytasker_core.methods import METHODS, label_of
from pages.parts import comparison_maps, comparison_tables, saved_run, say, sidebar, visit
from pages.parts.links import keep_address
from pages.parts.navigation import enter_page
from pages.parts.widgets import showing


def choose_methods() -> None:
    kept = showing("methods", list(visit.view().methods), lambda ids: visit.change_view(methods=tuple(ids)))
    st.sidebar.multiselect("Methods", list(METHODS), format_func=label_of, help="The methods to compare.", **kept)


def show(comparison: Comparison, offered: list[str], link: str | None) -> None:
    if visit.view().present:
        comparison_maps.presentation(comparison)
        return
    say.headline(comparison.summary())
    with st.container(gap="xxsmall"):
        st.markdown(
            "One budget pays two kinds of worker. **Opportunistic** workers are recruited beforehand and sense "
            "where they pass anyway. **Participatory** workers are sent out late in the day and paid by the km."
        )
        say.caption(" ".join([caption(comparison), *what_limits(comparison)]))
        for note in comparison.campaign.notes:
            say.note(note)
    comparison_tables.bar_charts(comparison)
    comparison_maps.method_maps(comparison, offered, link)
    comparison_tables.method_table(comparison)
    comparison_maps.difference_map(comparison, offered)
    comparison_tables.task_table(comparison)


enter_page()
if saved := saved_run.opened():
    saved_run.closer()
    show(saved, list(saved.outcomes), None)
else:
    sidebar.main_settings()
    choose_methods()
    sidebar.more_settings()
    saved_run.opener()
    with st.container():
        link = keep_address()
    methods = [method for method in METHODS if method in visit.view().methods]
    with say.progress_bar() as progress:
        comparison = visit.trial().compare(methods, progress)
    show(comparison, methods, link)
