"""The gain map: a grid of what mixing recruits and sent workers gains, over the values of two settings.

A click on a cell leads to that cell's scenario on the Compare page.
"""

from dataclasses import replace

import streamlit as st

from hytasker_core.figures.charts.gain_map import gain_map_html
from hytasker_core.services.sweep_choices import MAP_EXPERIMENT, sweep_of
from hytasker_core.services.sweeps import GainMap
from pages.parts import signals
from pages.parts.navigation import page_file
from pages.state.session import Session
from pages.state.trials import current_trial


def show(gain_map: GainMap) -> None:
    """Draw the grid."""
    st.markdown(gain_map_html(gain_map, gain_map.sweep.base.settings), unsafe_allow_html=True)


def follow_click(session: Session) -> None:
    """If a cell was clicked since the last run, take its settings and go to Compare."""
    cell = _clicked_cell()
    choice = session.sweep.choice
    if cell is None or choice.experiment != MAP_EXPERIMENT:
        return
    scenario = session.scenario
    settings = scenario.settings()
    settings_by_cell = sweep_of(choice, current_trial(session)).variations
    if cell >= len(settings_by_cell):
        return
    # The grid's default values depend on the settings, which change below. Fix them, so that the grid stays the same.
    session.sweep.choice = replace(
        choice, values=choice.values_text(settings), by_values=choice.by_values_text(settings)
    )
    if scenario.saved_run:
        scenario.saved_run = None
        st.toast("That is another scenario, so the saved run is closed.")
    scenario.change_settings(**settings_by_cell[cell])
    st.switch_page(page_file("compare"))


def _clicked_cell() -> int | None:
    """The index of the last cell that was clicked since the last run, if any."""
    clicks: list[str] = []
    signals.listen({signals.CELL: clicks.append})
    if clicks and clicks[-1].isdecimal():
        return int(clicks[-1])
    return None
