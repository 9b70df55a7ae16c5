"""Choose a sweep."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from hytasker_core.campaign.settings import FIELDS
from hytasker_core.experiments.sweep import PRESETS, REPEATS, SWEEPABLE, Sweep, read_values, rolling_days, values_around
from hytasker_core.methods import METHODS, PAPER_METHODS, label_of
from pages.parts import visit
from pages.parts.widgets import showing

_LUCK, _OWN = "luck", "own"
_TITLES = {**{name: preset.title for name, preset in PRESETS.items()}, _LUCK: "Is this luck?", _OWN: "Your own"}
_LUCK_REPEATS = 20
_FORM = "sweep.form"
START = "sweep.start"


@dataclass(frozen=True)
class _Form:
    experiment: str = "budget"
    setting: str = "dispatch_time"
    values: str | None = None
    methods: tuple[str, ...] = PAPER_METHODS
    repeats: int = 5
    roll_days: bool = False
    ceiling: bool = False


def ask_if_it_is_luck() -> None:
    """Set the form to repeat the Compare page's scenario over many seeds, and start on arrival."""
    _change(experiment=_LUCK, methods=visit.view().methods, repeats=_LUCK_REPEATS, roll_days=False, ceiling=False)
    st.session_state[START] = True


def chosen_sweep() -> Sweep:
    form, trial = _form(), visit.trial()
    kept = showing("sweep.experiment", form.experiment, _choose_experiment)
    st.segmented_control("What varies", list(_TITLES), format_func=_TITLES.__getitem__, required=True, **kept)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        setting, values = _setting_and_values(form)
        kept = showing("sweep.methods", list(form.methods), lambda methods: _change(methods=tuple(methods)))
        st.multiselect("Methods", list(METHODS), format_func=label_of, **kept)
        limits = int(REPEATS.least), int(REPEATS.most)
        st.number_input(REPEATS.label, *limits, help=REPEATS.help, width=130, **_kept("repeats"))
    can_roll = len(rolling_days(trial)) > 1
    with st.container(horizontal=True, gap="medium"):
        st.toggle("Show the ceiling", help="The most that any method could do, knowing the day.", **_kept("ceiling"))
        hint = "Each repeat plays an earlier day. It needs more days of data than the history and one test day."
        st.toggle("Roll over test days", help=hint, disabled=not can_roll, **_kept("roll_days"))
    methods = tuple(method for method in METHODS if method in form.methods)
    roll = form.roll_days and can_roll
    return Sweep(trial, setting, read_values(setting, values), methods, form.repeats, roll, form.ceiling)


def _setting_and_values(form: _Form) -> tuple[str, str]:
    if form.experiment == _LUCK:
        return "budget", str(visit.settings().budget)
    if form.experiment == _OWN:
        setting = form.setting
        kept = showing("sweep.setting", setting, lambda name: _change(setting=name, values=None))
        st.selectbox("Setting", SWEEPABLE, format_func=lambda name: FIELDS[name].label, width=230, **kept)
        usual = values_around(visit.settings(), setting)
    else:
        setting, usual = PRESETS[form.experiment].setting, PRESETS[form.experiment].values
    values = usual if form.values is None else form.values
    kept = showing("sweep.values", values, lambda text: _change(values=text))
    st.text_input("Values", help=f"With commas between them. Each is {FIELDS[setting].range}.", width=270, **kept)
    return setting, values


def _choose_experiment(name: str) -> None:
    before = _form().experiment
    _change(experiment=name, values=None)
    if "weights" in (name, before):
        _change(methods=PRESETS[name].methods if name in PRESETS else PAPER_METHODS)
    if _LUCK in (name, before):
        _change(repeats=_LUCK_REPEATS if name == _LUCK else _Form.repeats)


def _form() -> _Form:
    return st.session_state.get(_FORM, _Form())


def _change(**values: Any) -> None:
    st.session_state[_FORM] = replace(_form(), **values)


def _kept(name: str) -> dict[str, Any]:
    return showing(f"sweep.{name}", getattr(_form(), name), lambda value: _change(**{name: value}))
