"""The sidebar of a plan with no calls. Unstated settings are defaults, with the hours fitted to the visitor's lists."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.model.settings import DEFAULTS, Settings
from pages.parts.setting_inputs import SettingsStore, setting_input, travel_mode_input
from pages.parts.widgets import bind, lazy_expander
from pages.state.plan import RosterInputs

_KEY_PREFIX = "lists"
_PAY_LABELS = {"budget": "Budget", "reward_per_km": "Pay per km", "task_fee": "Pay per task"}
_RARE_SETTINGS = ("recruit_reward", "currency", "speed_kmh", "near_metres", "seed")


def show_main(inputs: RosterInputs) -> None:
    """Draw the pay, the way of travelling, the hours, and how work is shared."""
    try:
        fitted_settings = inputs.settings()
    except HyTaskerError:  # The page itself says what is wrong.
        fitted_settings = DEFAULTS
    store = _store(inputs, fitted_settings)
    with st.sidebar:
        binding = bind("lists.unpaid", inputs.is_unpaid, inputs.set_unpaid)
        st.toggle("Volunteers are unpaid", help="Then only their distances and hours are limits.", **binding)
        if not inputs.is_unpaid:
            for name, label in _PAY_LABELS.items():
                setting_input(store, name, label)
        travel_mode_input(store)
        with st.container(horizontal=True, wrap=False):
            setting_input(store, "day_start", "From")
            setting_input(store, "day_end", "Until")
        for name in ("minutes_per_task", "share_evenly", "pass_chance"):
            setting_input(store, name)


def show_more(inputs: RosterInputs) -> None:
    """Draw an expander with the settings that are seldom changed, and a button that resets all."""
    expander = lazy_expander("More", "lists.more", st.sidebar)
    if not expander:
        return
    store = _store(inputs, DEFAULTS)

    def choose_straight_lines(is_on: bool) -> None:
        distance = "straight" if is_on else None
        store.update({"distance": distance})

    with expander:
        for name in _RARE_SETTINGS:
            setting_input(store, name)
        binding = bind("lists.straight", store.values["distance"] == "straight", choose_straight_lines)
        st.toggle("Measure in a straight line", help="In place of the streets, or without streets the grid.", **binding)
        st.button("Reset the settings", on_click=inputs.stated_settings.clear)


def _store(inputs: RosterInputs, fallback: Settings) -> SettingsStore:
    """A store that shows the stated settings, and for the others those of `fallback`."""
    return SettingsStore(_KEY_PREFIX, vars(fallback) | inputs.stated_settings, inputs.stated_settings.update)
