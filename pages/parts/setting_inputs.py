"""An input widget for any setting. `FIELDS` describes each setting: its kind, label, help and range."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import streamlit as st

from hytasker_core.base.fields import Clock, Day, Number, Switch
from hytasker_core.geo.travel import Mode
from hytasker_core.model.settings import FIELDS
from pages.parts.widgets import bind
from pages.state.session import Session


@dataclass(frozen=True)
class SettingsStore:
    """Where a group of widgets finds its settings, and puts their changes."""

    key_prefix: str
    values: Mapping[str, Any]
    update: Callable[[dict[str, Any]], None]
    """Takes new values, by the settings' names."""
    test_days: Sequence[date] = ()
    """The days to offer for a setting that is a day."""

    def bind(
        self, name: str, shown_value: object, parse: Callable[[Any], object] = lambda value: value
    ) -> dict[str, Any]:
        """The keyword arguments that tie a widget to a setting. `parse` turns the widget's value into the setting's."""
        return bind(f"{self.key_prefix}.{name}", shown_value, lambda value: self.update({name: parse(value)}))


def scenario_store(session: Session) -> SettingsStore:
    """The store of the settings that all pages with calls share."""
    scenario = session.scenario
    return SettingsStore(
        key_prefix="input",
        values=scenario.values,
        update=lambda values: scenario.change_settings(**values),
        test_days=session.data.dataset.days[1:],  # The first day has no history to learn from.
    )


def setting_input(store: SettingsStore, name: str, label: str = "") -> None:
    """Draw the widget that suits a setting's kind, with its usual label or another."""
    spec = FIELDS[name]
    label = label or spec.label
    value = store.values[name]
    help_with_range = f"{spec.help} It is {spec.range}."
    if isinstance(spec, Number):
        _number_input(store, name, label, spec, help_with_range)
    elif isinstance(spec, Clock):
        st.time_input(label, help=spec.help, **store.bind(name, value))
    elif isinstance(spec, Switch):
        st.toggle(label, help=spec.help, **store.bind(name, value))
    elif isinstance(spec, Day):
        _day_input(store, name, label, spec)
    else:
        st.text_input(label, max_chars=8, help=help_with_range, **store.bind(name, value))


def travel_mode_input(store: SettingsStore) -> None:
    """Draw the choice of how workers travel."""
    modes = [str(mode) for mode in Mode]
    binding = store.bind("travel", str(store.values["travel"]))
    st.segmented_control("Travel", modes, format_func=str.title, required=True, label_visibility="collapsed", **binding)


def _number_input(store: SettingsStore, name: str, label: str, spec: Number, hint: str) -> None:
    # Streamlit wants the limits, the step and the value to be all ints or all floats.
    as_number: Callable[[float], Any] = float
    number_format = "%.10g"
    if spec.decimals == 0:
        as_number = int
        number_format = "%d"
    step = 0.05 if spec.decimals is None else 1
    st.number_input(
        label,
        min_value=as_number(spec.least),
        max_value=as_number(spec.most),
        step=as_number(step),
        format=number_format,
        help=hint,
        **store.bind(name, as_number(store.values[name])),
    )


def _day_input(store: SettingsStore, name: str, label: str, spec: Day) -> None:
    """Offer the days as ISO dates, latest first. The empty string leaves the choice to the engine."""
    chosen_day = store.values[name]
    days = {day.isoformat() for day in (*store.test_days, chosen_day) if day}
    options = ["", *sorted(days, reverse=True)]
    binding = store.bind(name, spec.write(chosen_day) or "", parse=lambda text: spec.read(text or None))
    st.selectbox(label, options, format_func=lambda text: text or "Last full day", help=spec.help, **binding)
