"""The settings, in the sidebar."""

import secrets
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Clock, Day, Number, Switch
from hytasker_core.base.text import as_markdown, counted
from hytasker_core.geo.travel import Distance, Mode
from hytasker_core.model.settings import DEFAULTS, FIELDS, TRAVEL_SETTINGS
from hytasker_core.model.user_lists import NO_LISTS
from hytasker_core.reports.glossary import GLOSSARY
from hytasker_core.scenario.measuring import WITHOUT_STREETS, distance_for
from hytasker_core.simulation.short_budget import RULE, short_budget
from hytasker_core.synthetic.samples import Sample
from pages.parts import saved_run, say, streets, visit
from pages.parts.navigation import page_file
from pages.parts.widgets import folded, showing

# Fine where people work, coarse up to the limit of the range.
_LADDERS: dict[str, list[float]] = {
    "budget": [
        *range(0, 100, 10), *range(100, 1000, 50), *range(1000, 2000, 200), 2000, 3000, 5000, 8000,
        *(10**n for n in range(4, 9)),
    ],
    "tasks": [1, *range(10, 200, 10), 200, 250, 300, 400, 500, 700, 900, 1200, 1500, 2000],
    "gamma": [step / 20 for step in range(21)],
    "mu": [step / 20 for step in range(21)],
    "workers": [1, 10, 25, *range(50, 600, 50), 600, 800, 1000, 1500, 2000, 3000, 5000],
}  # fmt: skip
_SHORTEN = "settings.shorten"
_SAMPLES = {
    Sample.TOWN: ("Show the made-up town", "A sample with streets, which needs no internet."),
    Sample.ABIDJAN: ("Show the Abidjan sample", "A sample of made-up people in the paper's city, without streets."),
}
_DISTANCES: dict[str, str] = {
    Distance.GRID: "On the paper's grid",
    Distance.STRAIGHT: "In a straight line",
    Distance.STREETS: "Along the streets",
}


@dataclass(frozen=True)
class Store:
    """Where a group of widgets finds its settings, and puts their changes."""

    name: str
    values: Mapping[str, Any]
    change: Callable[[dict[str, Any]], None]

    def kept(self, setting: str, value: object) -> dict[str, Any]:
        return showing(f"{self.name}.{setting}", value, lambda new: self.change({setting: new}))


def _usual_store() -> Store:
    return Store("input", visit.current().values, lambda values: visit.change_settings(**values))


def main_settings(typed: Collection[str] = ()) -> None:
    streets.prepare()
    if st.session_state.get(_SHORTEN):
        with suppress(HyTaskerError), say.progress_bar() as progress:  # The page itself says what is wrong.
            visit.change_settings(budget=short_budget(visit.trial(), progress))
    with st.sidebar:
        name = as_markdown(visit.dataset().title)
        st.page_link(page_file("data"), label=f"Data: **{name}**", icon=":material/database:", help="Load your own.")
        if visit.current().uploaded is None:
            other_sample()
        if (upload := visit.current().street_upload) and upload.fault:
            say.warning(f"{upload.source.name} is not in use. The Data page says why.")
        travel_choice()
        for setting in _LADDERS:
            (setting_input if setting in typed or st.session_state.get("exact") else _slider)(setting)
            if setting == "budget":
                st.button("Pick a tight budget", help=RULE, icon=":material/savings:", type="tertiary", key=_SHORTEN)
        with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
            setting_input("seed")
            st.button(
                "New",
                icon=":material/casino:",
                help="A new scenario, with other tasks and workers.",
                on_click=_new_seed,
            )


def for_one_scenario(own_folds: Callable[[], None] = lambda: None) -> None:
    """The whole sidebar of Compare, Experiments and How it works. A saved run fixes the settings."""
    if visit.current().saved_run:
        saved_run.closer()
    else:
        main_settings()
        own_folds()
        more_settings()
        own_inputs_note()
    if panel := folded("Glossary", "glossary", st.sidebar):
        panel.markdown("\n\n".join(f"**{word}**: {as_markdown(meaning)}" for word, meaning in GLOSSARY.items()))


def step_budget(by: int) -> None:
    """To the slider's next stop, down or up."""
    budget = visit.current().values["budget"]
    stops = sorted({*_LADDERS["budget"], budget})
    visit.change_settings(budget=stops[min(max(stops.index(budget) + by, 0), len(stops) - 1)])


def other_sample() -> None:
    other = next(sample for sample in Sample if sample is not visit.current().sample)
    label, hint = _SAMPLES[other]
    st.button(label, help=hint, icon=":material/swap_horiz:", type="tertiary", on_click=visit.use_sample, args=(other,))


def travel_choice() -> None:
    """Shown only where it changes something."""
    if distance_for(visit.dataset(), visit.current().values["distance"]) is Distance.STREETS:
        mode_choice(_usual_store())


def mode_choice(store: Store) -> None:
    kept, modes = store.kept("travel", str(store.values["travel"])), list(map(str, Mode))
    st.segmented_control("Travel", modes, format_func=str.title, required=True, label_visibility="collapsed", **kept)


def _distance_choice() -> None:
    dataset, kind = visit.dataset(), FIELDS["distance"]
    usual, chosen = distance_for(dataset, None), distance_for(dataset, visit.current().values["distance"])
    offered = [str(distance) for distance in Distance if distance in (*WITHOUT_STREETS, usual, chosen)]
    kept = showing("input.distance", str(chosen), lambda new: _change("distance", None if new == usual else new))
    hint = "How ways are measured and paid. The paper's grid adds north–south to east–west."
    mend = " To follow streets, add a street file on the Data page." * (dataset.streets is None)
    st.selectbox(kind.label, offered, format_func=_DISTANCES.__getitem__, help=hint + mend, **kept)


def more_settings(without: Collection[str] = ()) -> None:
    if not (panel := folded("More", "settings.more", st.sidebar)):
        return
    with panel:
        _distance_choice()
        for name in FIELDS:
            if name not in (*_LADDERS, "seed", "pass_chance", *TRAVEL_SETTINGS, *without):
                setting_input(name)
        st.toggle("Type exact values", key="exact", persist_state="session", help="Boxes in place of the sliders.")
        st.button("Reset to the paper's settings", on_click=lambda: visit.change_settings(**vars(DEFAULTS)))


def setting_input(name: str, store: Store | None = None, label: str = "") -> None:
    kind, store = replace(FIELDS[name], label=label or FIELDS[name].label), store or _usual_store()
    value, hint = store.values[name], f"{kind.help} It is {kind.range}."
    if isinstance(kind, Number):
        number = int if kind.decimals == 0 else float
        step: Any = number(0.05 if kind.decimals is None else 1)
        limits: Any = (number(kind.least), number(kind.most))
        digits = "%d" if kind.decimals == 0 else "%.10g"
        st.number_input(kind.label, *limits, step=step, format=digits, help=hint, **store.kept(name, number(value)))
    elif isinstance(kind, Clock):
        st.time_input(kind.label, help=kind.help, **store.kept(name, value))
    elif isinstance(kind, Switch):
        st.toggle(kind.label, help=kind.help, **store.kept(name, value))
    elif isinstance(kind, Day):
        days = ["", *sorted({day.isoformat() for day in (*visit.dataset().days[1:], value) if day}, reverse=True)]
        kept = showing(f"input.{name}", kind.write(value) or "", lambda day: _change(name, kind.read(day or None)))
        st.selectbox(kind.label, days, format_func=lambda day: day or "Last full day", help=kind.help, **kept)
    else:
        st.text_input(kind.label, max_chars=8, help=hint, **store.kept(name, value))


def _slider(name: str) -> None:
    user_lists = visit.current().user_lists
    kind, value = FIELDS[name], visit.current().values[name]
    st.select_slider(
        kind.label,
        sorted({*map(float, _LADDERS[name]), float(value)}),
        format_func=lambda step: f"{step:,.10g}",
        help=kind.help,
        disabled=bool({"tasks": user_lists.tasks, "workers": user_lists.roster}.get(name)),
        **showing(f"slider.{name}", float(value), lambda step: _change(name, kind.read(step))),
    )


def _change(name: str, value: object) -> None:
    visit.change_settings(**{name: value})


def _new_seed() -> None:
    visit.change_settings(seed=(visit.current().values["seed"] + 1 + secrets.randbelow(9_999)) % 10_000)


def own_inputs_note() -> None:
    user_lists = visit.current().user_lists
    if user_lists != NO_LISTS:
        counts = {
            "own task": user_lists.tasks,
            "volunteer": user_lists.roster,
            "pin": user_lists.pinned,
            "exclusion": user_lists.excluded,
        }
        with st.sidebar:
            say.note(f"From the Plan page: {', '.join(counted(len(v), noun) for noun, v in counts.items() if v)}.")
            st.button("Use random draws again", on_click=visit.forget_own_inputs)
