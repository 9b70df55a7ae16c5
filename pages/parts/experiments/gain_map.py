"""The map of when mixing pays, on which a click leads to that scenario's maps."""

from dataclasses import replace

import streamlit as st

from hytasker_core.experiments.choice import MAP
from hytasker_core.experiments.gain import GainMap
from hytasker_core.figures.charts.gain_map import gain_map_html
from pages.parts import methods, signals, visit
from pages.parts.navigation import page_file


def draw(gains: GainMap) -> None:
    st.markdown(gain_map_html(gains, gains.sweep.base.settings), unsafe_allow_html=True)


def follow_click() -> None:
    clicked: list[str] = []
    signals.listen({signals.CELL: clicked.append})
    state = visit.current()
    choice = state.sweep
    if not clicked or not clicked[-1].isdecimal() or choice.experiment != MAP:
        return
    settings = visit.settings()
    variations = choice.sweep(visit.trial(), methods.among(choice.methods)).variations
    if (position := int(clicked[-1])) < len(variations):
        # The usual values follow the settings. They are fixed now, so that the same map is there to come back to.
        state.sweep = replace(choice, values=choice.values_text(settings), by_values=choice.by_values_text(settings))
        if state.saved_run:
            state.saved_run = None
            st.toast("That is another scenario, so the saved run is closed.")
        visit.change_settings(**variations[position])
        st.switch_page(page_file("compare"))
