"""Choose a sweep."""

from dataclasses import replace
from typing import Any

import streamlit as st

from hytasker_core.experiments.choice import EXPERIMENTS, LUCK, MAP, OWN, SweepChoice
from hytasker_core.experiments.gain import require_a_gain
from hytasker_core.experiments.sweep import REPEATS, SWEEPABLE, Sweep, rolling_days
from hytasker_core.methods.table import title_of
from hytasker_core.model.settings import FIELDS
from pages.parts import methods, visit
from pages.parts.widgets import inside, showing


def chosen_sweep() -> Sweep:
    choice = visit.current().sweep
    trial = visit.trial()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.segmented_control(
            "What varies",
            list(EXPERIMENTS),
            format_func=EXPERIMENTS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **showing("sweep.experiment", choice.experiment, _choose_experiment),
        )
        options = st.popover("Options", type="tertiary")
    with st.container(horizontal=True) if choice.experiment == OWN else inside(options):
        _settings_and_values(choice)
    with inside(options):
        _options(choice, can_roll=len(rolling_days(trial)) > 1)
    if choice.experiment == MAP:
        require_a_gain(choice.methods)
    return choice.sweep(trial, methods.among(choice.methods))


def _settings_and_values(choice: SweepChoice) -> None:
    settings = visit.settings()
    if choice.experiment in (MAP, OWN):
        _setting_box("Across" if choice.experiment == MAP else "Setting", "setting", "values")
    if choice.experiment != LUCK:
        _values_box("Values", "values", choice.varied, choice.values_text(settings))
    if choice.experiment == MAP:
        _setting_box("Up", "by", "by_values")
        _values_box("Its values", "by_values", choice.by, choice.by_values_text(settings))


def _setting_box(label: str, name: str, its_values: str) -> None:
    """`name` and `its_values` are fields of the choice."""
    kept = showing(
        f"sweep.{name}", getattr(visit.current().sweep, name), lambda new: _change(**{name: new, its_values: None})
    )
    st.selectbox(label, SWEEPABLE, format_func=lambda setting: FIELDS[setting].label, width=270, **kept)


def _values_box(label: str, name: str, setting: str, text: str) -> None:
    kept = showing(f"sweep.{name}", text, lambda new: _change(**{name: new}))
    st.text_input(label, help=f"With commas between them. Each is {FIELDS[setting].range}.", width=270, **kept)


def _options(choice: SweepChoice, *, can_roll: bool) -> None:
    kept = showing("sweep.methods", list(choice.methods), lambda ids: _change(methods=tuple(ids)))
    st.multiselect("Methods", list(methods.offered()), format_func=title_of, **kept)
    st.number_input(REPEATS.label, int(REPEATS.least), int(REPEATS.most), help=REPEATS.help, **_kept("repeats"))
    if choice.experiment != MAP:
        hint = "The ceiling: the most that any method could do, even knowing the day."
        st.toggle("Show the most possible", help=hint, **_kept("ceiling"))
    hint = "Each repeat plays an earlier day. It needs more days of data than the history and one test day."
    st.toggle("Roll over test days", help=hint, disabled=not can_roll, **_kept("roll_days"))


def _choose_experiment(name: str) -> None:
    _use(visit.current().sweep.switched_to(visit.usual_sweep(name)))


def _change(**values: Any) -> None:
    _use(replace(visit.current().sweep, **values))


def _use(choice: SweepChoice) -> None:
    state = visit.current()
    state.sweep = choice
    state.sweep_refusals = ()


def _kept(name: str) -> dict[str, Any]:
    return showing(f"sweep.{name}", getattr(visit.current().sweep, name), lambda value: _change(**{name: value}))
