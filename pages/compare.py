"""Compare: the methods side by side on one scenario."""

import streamlit as st

from hytasker_core.base.progress import Progress
from hytasker_core.base.text import as_markdown
from hytasker_core.base.thread_priority import at_low_priority, high_priority
from hytasker_core.methods.table import Strategy, title_of
from hytasker_core.methods.user.faults import MethodError
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.warm_up import warm_up_meanwhile
from pages.parts import methods, saved_run, say, sidebar, signals, splits, visit
from pages.parts.compare import explanation, first_screen, presentation, tables
from pages.parts.links import keep_address
from pages.parts.navigation import enter_page
from pages.parts.widgets import folded, showing


def choose_methods() -> None:
    if panel := folded("Methods", "compare.methods", st.sidebar):
        with panel:
            view = visit.view()
            kept = showing(
                "methods", list(view.methods), lambda ids: visit.change_view(methods=tuple(ids), unmapped=())
            )
            offered = methods.offered()
            hints = (f"**{as_markdown(title_of(name))}**: {as_markdown(one.summary)}" for name, one in offered.items())
            titles = {name: as_markdown(title_of(name)) for name in offered}
            hint = "\n\n".join(hints)
            st.pills(
                "Methods", titles, selection_mode="multi", format_func=titles.__getitem__, help=hint, wrap=True, **kept
            )
            kept = showing("ceiling", view.ceiling, lambda on: visit.change_view(ceiling=on))
            hint = "The ceiling: the most that any method could do, even knowing the day."
            st.toggle("Show the most possible", help=hint, **kept)


def keeps_the_rules(trial: Trial, method: Strategy, progress: Progress) -> bool:
    """One of the host's methods that fails is left out with the reason, and the others are shown all the same."""
    if method.is_user_method:
        try:
            trial.outcome(method, progress)
        except MethodError as error:
            say.error(error)
            return False
    return True


def compare_and_show(link: str) -> None:
    """The maps come first. What only the charts need is worked out while they are on show."""
    trial = visit.trial()
    view = visit.view()
    if not view.methods:
        say.note("No method is chosen. Pick one under Methods, in the sidebar.")
        return
    with say.progress_bar() as progress, high_priority():
        with st.container(key="refusals"):
            chosen = [method for method in methods.among(view.methods) if keeps_the_rules(trial, method, progress)]
        if not chosen:
            return
        comparison = trial.compare(chosen, progress)
        if view.present:
            presentation.show(comparison)
            return
        chart_place = first_screen.show(comparison, link)
    with say.progress_bar() as progress:
        if "hytasker" in comparison.outcomes:
            splits.show(trial, chart_place, at_low_priority(progress))
        comparison = trial.compare(chosen, at_low_priority(progress), with_ceiling=view.ceiling)
    tables.show(comparison)


enter_page()
signals.listen(presentation.keys() if visit.view().present else {signals.PLACE: explanation.take_click})
first_screen.open_example()
saved = visit.current().saved_run
# A presentation has no sidebar, even a hidden one: after quick keys, its slider would send back an older budget.
if not visit.view().present:
    sidebar.for_one_scenario(choose_methods)
    if not saved:
        saved_run.opener()
link = keep_address()
if not saved:
    compare_and_show(link)
    warm_up_meanwhile(methods.among(visit.view().methods))
elif visit.view().present:
    presentation.show(saved.comparison)
else:
    first_screen.show(saved.comparison, link)
    tables.show(saved.comparison)
