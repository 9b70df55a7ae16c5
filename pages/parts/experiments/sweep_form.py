"""The form for choosing a sweep, which plays methods on many seeds while settings vary.

The experiment `MAP_EXPERIMENT` varies two settings, `CUSTOM_EXPERIMENT` one of the visitor's choice, and
`LUCK_EXPERIMENT` only the seed. Each of the others varies one predefined setting. In a `SweepChoice`, `setting` varies
over `values`, and a second setting, `by`, over `by_values`.
"""

from typing import Any

import streamlit as st

from hytasker_core.model.settings import FIELDS, Settings
from hytasker_core.services import host_methods
from hytasker_core.services.methods import title_of
from hytasker_core.services.sweep_choices import (
    CUSTOM_EXPERIMENT,
    EXPERIMENTS,
    LUCK_EXPERIMENT,
    MAP_EXPERIMENT,
    can_roll_days,
    sweep_of,
    usual_choice,
)
from hytasker_core.services.sweeps import REPEATS, SWEEPABLE, Sweep, require_mixing_method
from pages.parts.widgets import bind, inside_popover
from pages.state.session import Session
from pages.state.sweep import SweepState
from pages.state.trials import current_trial

_BOX_PIXELS = 270


def ask_for_sweep(session: Session) -> Sweep:
    """Draw the form, and return the sweep that it describes. An invalid choice raises a `HyTaskerError`."""
    state = session.sweep
    choice = state.choice
    trial = current_trial(session)

    def switch_experiment(experiment: str) -> None:
        state.choose(state.choice.switched_to(usual_choice(experiment)))

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.segmented_control(
            "What varies",
            list(EXPERIMENTS),
            format_func=EXPERIMENTS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **bind("sweep.experiment", choice.experiment, switch_experiment),
        )
        options_popover = st.popover("Options", type="tertiary")
    if choice.experiment == CUSTOM_EXPERIMENT:
        with st.container(horizontal=True):
            _show_varied_settings(state, trial.settings)
    else:
        with inside_popover(options_popover):
            _show_varied_settings(state, trial.settings)
    with inside_popover(options_popover):
        _show_options(state, can_roll=can_roll_days(trial))
    if choice.experiment == MAP_EXPERIMENT:
        require_mixing_method(choice.methods)
    return sweep_of(choice, trial)


def _show_varied_settings(state: SweepState, settings: Settings) -> None:
    choice = state.choice
    if choice.experiment == LUCK_EXPERIMENT:
        return
    if choice.experiment == MAP_EXPERIMENT:
        _show_setting_box(state, "Across", "setting", "values")
    elif choice.experiment == CUSTOM_EXPERIMENT:
        _show_setting_box(state, "Setting", "setting", "values")
    _show_values_box(state, "Values", "values", choice.varied, choice.values_text(settings))
    if choice.experiment == MAP_EXPERIMENT:
        _show_setting_box(state, "Up", "by", "by_values")
        _show_values_box(state, "Its values", "by_values", choice.by, choice.by_values_text(settings))


def _show_setting_box(state: SweepState, label: str, setting_field: str, values_field: str) -> None:
    """Draw the choice of a setting to vary. Choosing another resets the values to its defaults."""

    def choose_setting(setting: str) -> None:
        state.change(**{setting_field: setting, values_field: None})

    binding = bind(f"sweep.{setting_field}", getattr(state.choice, setting_field), choose_setting)
    st.selectbox(label, SWEEPABLE, format_func=lambda setting: FIELDS[setting].label, width=_BOX_PIXELS, **binding)


def _show_values_box(state: SweepState, label: str, values_field: str, setting: str, text: str) -> None:
    hint = f"With commas between them. Each is {FIELDS[setting].range}."
    st.text_input(label, help=hint, width=_BOX_PIXELS, **_bind_field(state, values_field, text))


def _show_options(state: SweepState, *, can_roll: bool) -> None:
    choice = state.choice
    binding = bind("sweep.methods", list(choice.methods), lambda ids: state.change(methods=tuple(ids)))
    st.multiselect("Methods", list(host_methods.offered_methods()), format_func=title_of, **binding)
    binding = _bind_field(state, "repeats", choice.repeats)
    st.number_input(REPEATS.label, int(REPEATS.least), int(REPEATS.most), help=REPEATS.help, **binding)
    if choice.experiment != MAP_EXPERIMENT:
        hint = "The ceiling: the most that any method could do, even knowing the day."
        st.toggle("Show the most possible", help=hint, **_bind_field(state, "ceiling", choice.ceiling))
    hint = "Each repeat plays an earlier day. It needs more days of data than the history and one test day."
    binding = _bind_field(state, "roll_days", choice.roll_days)
    st.toggle("Roll over test days", help=hint, disabled=not can_roll, **binding)


def _bind_field(state: SweepState, field_name: str, shown_value: object) -> dict[str, Any]:
    """The keyword arguments that tie a widget to one field of the choice."""
    return bind(f"sweep.{field_name}", shown_value, lambda value: state.change(**{field_name: value}))
