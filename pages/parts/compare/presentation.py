"""Compare's maps alone, filling the screen, for a talk. The arrow keys change the budget, and Escape leaves."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from hytasker_core.figures.export import COUNT_NOTE
from hytasker_core.reports.caption import caption
from hytasker_core.reports.headline import headline
from hytasker_core.services.comparisons import PlayedComparison
from pages.parts import messages, sidebar, signals
from pages.parts.compare import map_panels
from pages.parts.maps import show_legend, show_map_grid
from pages.state.scenario import ScenarioState
from pages.state.session import Session

_MAX_MAPS_IN_ONE_ROW = 3


def key_handlers(session: Session) -> signals.Handlers:
    """What each key does. A saved run has only the one budget, so the arrows do nothing there."""
    scenario = session.scenario
    handlers: dict[str, Callable[[str], None]] = {signals.ESCAPE: lambda _: _leave(scenario)}
    if not scenario.saved_run:
        handlers[signals.LEFT] = lambda _: sidebar.step_budget(scenario, -1)
        handlers[signals.RIGHT] = lambda _: sidebar.step_budget(scenario, 1)
    return handlers


def show(session: Session, comparison: PlayedComparison) -> None:
    """Draw the headline and the maps, with buttons that do what the keys do."""
    scenario = session.scenario
    st.html(Path(__file__).with_name("presenting.css"))
    with st.container(horizontal=True, key="remote", width="content", gap="xsmall"):
        if not scenario.saved_run:
            st.button("← Less money", on_click=sidebar.step_budget, args=(scenario, -1))
            st.button("More money →", on_click=sidebar.step_budget, args=(scenario, 1))
        st.button("Leave (Esc)", on_click=_leave, args=(scenario,))
    messages.headline(headline(comparison))
    scenes = map_panels.method_scenes(session, comparison)
    show_legend(scenes)
    show_map_grid(scenes, "presented", columns=_column_count(len(scenes)))
    messages.caption(f"{caption(comparison)} {COUNT_NOTE}")


def _column_count(map_count: int) -> int:
    """Enough columns for the maps to fit in one row or, if there are many, in two."""
    if map_count <= _MAX_MAPS_IN_ONE_ROW:
        return max(map_count, 1)
    return (map_count + 1) // 2


def _leave(scenario: ScenarioState) -> None:
    scenario.change_view(present=False)
