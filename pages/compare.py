"""Compare: the methods side by side on one scenario."""

import streamlit as st

from hytasker_core.experiments.sweep import PAPER_FIGURE
from hytasker_core.methods import METHODS, PAPER_METHODS, label_of
from hytasker_core.play.comparison import PlayedComparison
from hytasker_core.sheets.caption import caption, street_effect, what_limits
from hytasker_core.sheets.made_up import trust_in
from hytasker_core.sheets.outcomes import verdict
from pages.parts import say, sidebar, streets, visit
from pages.parts.compare import map_panels, saved_run, tables
from pages.parts.experiments.sweep_form import ask_if_it_is_luck
from pages.parts.links import keep_address
from pages.parts.navigation import enter_page, page_file
from pages.parts.widgets import showing

GLOSSARY = "\n\n".join(f"**{method.label}**: {method.summary}" for method in METHODS.values())


def choose_methods() -> None:
    kept = showing("methods", list(visit.view().methods), lambda ids: visit.change_view(methods=tuple(ids)))
    st.sidebar.multiselect("Methods", list(METHODS), format_func=label_of, help=GLOSSARY, **kept)
    kept = showing("ceiling", visit.view().ceiling, lambda on: visit.change_view(ceiling=on))
    st.sidebar.toggle("Show the ceiling", help="The most that any method could do, even knowing the day.", **kept)


def set_up_paper_figure() -> None:
    visit.change_settings(**PAPER_FIGURE)
    methods = tuple(dict.fromkeys([*PAPER_METHODS, *visit.view().methods]))
    visit.change_view(methods=methods, maps=PAPER_METHODS, layers=("opportunistic", "participatory"))


def show(comparison: PlayedComparison, offered: list[str], link: str | None) -> None:
    if visit.view().present:
        map_panels.presentation(comparison)
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        say.headline(verdict(comparison))
        if link is not None and st.button("Is this luck?", icon=":material/casino:", help="Repeat it on 20 seeds."):
            ask_if_it_is_luck()
            st.switch_page(page_file("experiments"))
    with st.container(gap="xxsmall"):
        st.markdown(
            "One budget pays two kinds of worker. **Opportunistic** workers are recruited beforehand and sense "
            "where they pass anyway. **Participatory** workers are sent out late in the day and paid by the km. "
            "OPP uses only the first kind and PAR only the second; the other methods mix them."
        )
        for line in filter(None, [*what_limits(comparison), street_effect(comparison)]):
            say.plain(line)
        say.caption(f"{caption(comparison)} {trust_in(comparison.campaign)}")
        for note in comparison.campaign.notes:
            say.note(note)
        streets.doubts(comparison.campaign.travel)
    tables.bar_charts(comparison)
    map_panels.method_maps(comparison, offered, link)
    tables.methods(comparison)
    map_panels.difference_map(comparison, offered)
    tables.tasks(comparison, complete=len(offered) == len(comparison.outcomes))


def compare_and_show(link: str) -> None:
    """Show the quick methods at once, and the slow ones when they are done."""
    trial, view = visit.trial(), visit.view()
    methods = [method for method in METHODS if method in view.methods]
    later = [m for m in methods if METHODS[m].slow and m not in view.maps and not trial.has_played(m)]
    first = [method for method in methods if method not in later] or methods
    with say.progress_bar() as progress:
        comparison = trial.compare(first, progress, with_ceiling=view.ceiling)
    show(comparison, methods, link)
    if first != methods:
        with say.progress_bar() as progress:
            trial.compare(methods, progress)
        st.rerun()


enter_page()
if saved := saved_run.opened():
    saved_run.closer()
    show(saved, list(saved.outcomes), None)
else:
    sidebar.main_settings()
    choose_methods()
    hint = "300 workers, 60 tasks, budget 800, μ 1 and γ 0.6, with both kinds of candidate shown."
    st.sidebar.button("The paper's map figure", help=hint, on_click=set_up_paper_figure, width="stretch")
    sidebar.more_settings()
    saved_run.opener()
    sidebar.own_inputs_note()
    with st.container():
        link = keep_address()
    compare_and_show(link)
