"""The maps alone, filling the screen, for a talk."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from hytasker_core.figures.export import COUNT_NOTE
from hytasker_core.reports.caption import caption
from hytasker_core.reports.headline import headline
from hytasker_core.simulation.comparison import PlayedComparison
from pages.parts import say, sidebar, signals, visit
from pages.parts.compare import map_panels
from pages.parts.maps import show_legend, show_panels


def keys() -> dict[str, Callable[[str], None]]:
    """A saved run has only the one budget."""
    leaving: dict[str, Callable[[str], None]] = {signals.ESCAPE: lambda _: _leave()}
    if visit.current().saved_run:
        return leaving
    return leaving | {signals.LEFT: lambda _: sidebar.step_budget(-1), signals.RIGHT: lambda _: sidebar.step_budget(1)}


def show(comparison: PlayedComparison) -> None:
    """In at most two rows."""
    st.html(Path(__file__).with_name("presenting.css"))
    with st.container(horizontal=True, key="remote", width="content", gap="xsmall"):
        if not visit.current().saved_run:
            st.button("← Less money", on_click=sidebar.step_budget, args=(-1,))
            st.button("More money →", on_click=sidebar.step_budget, args=(1,))
        st.button("Leave (Esc)", on_click=_leave)
    say.headline(headline(comparison))
    scenes = map_panels.scenes_of(comparison)
    show_legend(scenes)
    show_panels(scenes, "presented", columns=max(len(scenes), 1) if len(scenes) <= 3 else len(scenes[::2]))
    say.caption(f"{caption(comparison)} {COUNT_NOTE}")


def _leave() -> None:
    visit.change_view(present=False)
