"""Compare: the methods side by side on one scenario."""

import streamlit as st

from hytasker_core.base.courtesy import giving_way, urgently
from hytasker_core.base.progress import Progress
from hytasker_core.base.text import as_markdown
from hytasker_core.experiments.sweep import PAPER_FIGURE
from hytasker_core.methods import PAPER_METHODS, Strategy, label_of
from hytasker_core.own_methods.faults import MethodError
from hytasker_core.play.comparison import PlayedComparison, Trial
from hytasker_core.play.warm_up import warm_up_meanwhile
from hytasker_core.sheets.caption import caption, street_effect, what_limits
from hytasker_core.sheets.made_up import trust_in
from hytasker_core.sheets.outcomes import unmapped_verdict
from pages.parts import methods, say, sidebar, streets, visit
from pages.parts.compare import map_panels, saved_run, tables
from pages.parts.links import keep_address
from pages.parts.navigation import enter_page
from pages.parts.widgets import folded, showing


def choose_methods() -> None:
    if panel := folded("Methods", "compare.methods", st.sidebar):
        with panel:
            kept = showing("methods", list(visit.view().methods), lambda ids: visit.change_view(methods=tuple(ids)))
            offered = methods.offered()
            glossary = (f"**{as_markdown(one.label)}**: {as_markdown(one.summary)}" for one in offered.values())
            st.multiselect("Methods", list(offered), format_func=label_of, help="\n\n".join(glossary), **kept)
            kept = showing("ceiling", visit.view().ceiling, lambda on: visit.change_view(ceiling=on))
            st.toggle("Show the ceiling", help="The most that any method could do, even knowing the day.", **kept)
            hint = "300 workers, 60 tasks, budget 800, μ 1 and γ 0.6, with both kinds of candidate shown."
            st.button("The paper's map figure", help=hint, on_click=set_up_paper_figure, width="stretch")


def set_up_paper_figure() -> None:
    visit.change_settings(**PAPER_FIGURE)
    chosen = tuple(dict.fromkeys([*PAPER_METHODS, *visit.view().methods]))
    visit.change_view(methods=chosen, maps=PAPER_METHODS, layers=("opportunistic", "participatory"))


def explain(comparison: PlayedComparison) -> None:
    with st.container(gap="xxsmall"):
        st.markdown(
            "One budget pays two kinds of worker. **Opportunistic** workers are recruited beforehand and sense "
            "where they pass anyway. **Participatory** workers are sent out late in the day and paid by the km. "
            "When routes are shown, a square with none is a task that such a worker already stood at."
        )
        lines = [unmapped_verdict(comparison, visit.view().maps), *what_limits(comparison), street_effect(comparison)]
        say.plain(" ".join(filter(None, lines)))
        say.caption(f"{caption(comparison)} {trust_in(comparison.campaign)}")
        for note in comparison.campaign.notes:
            say.note(note)
        streets.doubts(comparison.campaign)
    tables.bar_charts(comparison)
    map_panels.difference_map(comparison)
    tables.methods(comparison)
    tables.tasks(comparison)


def keeps_the_rules(trial: Trial, method: Strategy, progress: Progress) -> bool:
    """One of the host's methods that fails is left out with the reason, and the others are shown all the same."""
    if method.is_own:
        try:
            trial.outcome(method, progress)
        except MethodError as error:
            say.error(error)
            return False
    return True


def compare_and_show(link: str) -> None:
    """The maps come first. What only the charts need is worked out while they are on show."""
    trial, view = visit.trial(), visit.view()
    with say.progress_bar() as progress, urgently():
        with st.container(key="refusals"):
            chosen = [method for method in methods.among(view.methods) if keeps_the_rules(trial, method, progress)]
        if view.methods and not chosen:
            return
        mapped = trial.compare([method for method in chosen if method.id in view.maps] or chosen, progress)
        map_panels.show(mapped, [method.id for method in chosen], link)
    if not view.present:
        with say.progress_bar() as progress:
            comparison = trial.compare(chosen, giving_way(progress), with_ceiling=view.ceiling)
        explain(comparison)
    warm_up_meanwhile(chosen)


enter_page()
if saved := saved_run.opened():
    saved_run.closer()
    map_panels.show(saved, list(saved.outcomes), None)
    if not visit.view().present:
        explain(saved)
else:
    sidebar.main_settings()
    choose_methods()
    sidebar.more_settings()
    saved_run.opener()
    sidebar.own_inputs_note()
    compare_and_show(keep_address())
