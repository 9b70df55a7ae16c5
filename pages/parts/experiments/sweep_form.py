"""Choose a sweep."""

from dataclasses import replace
from typing import Any

import streamlit as st

from hytasker_core.campaign.settings import FIELDS
from hytasker_core.experiments.sweep import PRESETS, REPEATS, SWEEPABLE, Sweep, read_values, rolling_days, values_around
from hytasker_core.methods import PAPER_METHODS, label_of
from pages.parts import methods, visit
from pages.parts.sweep_choice import LUCK, LUCK_REPEATS, OWN, SweepForm
from pages.parts.widgets import inside, showing

_TITLES = {**{name: preset.title for name, preset in PRESETS.items()}, LUCK: "Is this luck?", OWN: "Your own"}


def chosen_sweep() -> Sweep:
    form, trial = visit.current().sweep, visit.trial()
    can_roll = len(rolling_days(trial)) > 1
    with st.container(horizontal=True, vertical_alignment="center"):
        kept = showing("sweep.experiment", form.experiment, _choose_experiment)
        st.segmented_control(
            "What varies",
            list(_TITLES),
            format_func=_TITLES.__getitem__,
            required=True,
            label_visibility="collapsed",
            **kept,
        )
        options = st.popover("Options", icon=":material/tune:")
    with st.container(horizontal=True) if form.experiment == OWN else inside(options):
        setting, values = _setting_and_values(form)
    with inside(options):
        kept = showing("sweep.methods", list(form.methods), lambda ids: _change(methods=tuple(ids)))
        st.multiselect("Methods", list(methods.offered()), format_func=label_of, **kept)
        st.number_input(REPEATS.label, int(REPEATS.least), int(REPEATS.most), help=REPEATS.help, **_kept("repeats"))
        st.toggle("Show the ceiling", help="The most that any method could do, knowing the day.", **_kept("ceiling"))
        hint = "Each repeat plays an earlier day. It needs more days of data than the history and one test day."
        st.toggle("Roll over test days", help=hint, disabled=not can_roll, **_kept("roll_days"))
    roll = form.roll_days and can_roll
    return Sweep(
        trial, setting, read_values(setting, values), methods.among(form.methods), form.repeats, roll, form.ceiling
    )


def _setting_and_values(form: SweepForm) -> tuple[str, str]:
    if form.experiment == LUCK:
        return "budget", str(visit.settings().budget)
    if form.experiment == OWN:
        setting = form.setting
        kept = showing("sweep.setting", setting, lambda name: _change(setting=name, values=None))
        st.selectbox("Setting", SWEEPABLE, format_func=lambda name: FIELDS[name].label, width=230, **kept)
        usual = values_around(visit.settings(), setting)
    else:
        setting, usual = PRESETS[form.experiment].setting, PRESETS[form.experiment].values_for(visit.settings())
    values = usual if form.values is None else form.values
    kept = showing("sweep.values", values, lambda text: _change(values=text))
    st.text_input("Values", help=f"With commas between them. Each is {FIELDS[setting].range}.", width=270, **kept)
    return setting, values


def _choose_experiment(name: str) -> None:
    before = visit.current().sweep.experiment
    _change(experiment=name, values=None)
    if "weights" in (name, before):
        _change(methods=methods.with_own(PRESETS[name].methods if name in PRESETS else PAPER_METHODS))
    if LUCK in (name, before):
        _change(repeats=LUCK_REPEATS if name == LUCK else SweepForm.repeats)


def _change(**values: Any) -> None:
    visit.current().sweep = replace(visit.current().sweep, refusals=(), **values)


def _kept(name: str) -> dict[str, Any]:
    return showing(f"sweep.{name}", getattr(visit.current().sweep, name), lambda value: _change(**{name: value}))
