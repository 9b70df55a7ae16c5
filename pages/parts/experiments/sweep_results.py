"""Run a sweep, and draw its points as they finish."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import hytasker_core
from hytasker_core.api.sweeps import SweepResult
from hytasker_core.base.progress import Progress
from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.campaign.settings import FIELDS
from hytasker_core.experiments.statistics import results_table
from hytasker_core.experiments.sweep import Point, Sweep
from hytasker_core.figures.charts.sweep import sweep_chart
from hytasker_core.figures.export import PRINT_FORMATS
from hytasker_core.own_methods.faults import MethodError
from hytasker_core.sheets import claims
from pages.parts import say, visit
from pages.parts.widgets import chart, download

_Points = dict[tuple[int, int], Point]
_REDRAW_SECONDS = 1.0
_CHART_HEIGHT = 420
_UNDERWAY = "One scenario can be luck, so every method plays many while one setting varies."


def run_and_show(sweep: Sweep, headline: DeltaGenerator) -> None:
    """A sweep runs only within the page's own run, so leaving stops it. Its points stay."""
    state = visit.current()
    kept: _Points = state.sweeps.get(sweep.key, dict)
    cells = sweep.cells

    def finished() -> list[Point]:
        return [kept[cell] for cell in cells if cell in kept]

    to_do = len(finished()) < len(cells)
    running = to_do and state.stopped_sweep != sweep.key
    with headline:
        for why in state.sweep.refusals:
            say.error(why)
        say.headline(_UNDERWAY if to_do else claims.headline(results_table(finished())))
    place = st.container(height=_CHART_HEIGHT, border=False).empty()
    with st.container(horizontal=True, vertical_alignment="center"):
        count = st.container(width="content").empty()
        if to_do and not running:
            st.button("Continue", on_click=setattr, args=(state, "stopped_sweep", None))

    def draw(key: str) -> None:
        count.caption(f"{len(finished())} of {len(cells)} scenarios played. Bars are 95% intervals.")
        if finished():
            with place:
                chart(sweep_chart(sweep, results_table(finished()), "completed", _CHART_HEIGHT - 10), f"sweep.{key}")

    draw("kept")
    if running:
        # Below the chart, the progress bar would cover the button.
        foot = st.bottom.container(horizontal=True, vertical_alignment="center")
        foot.button("Pause", on_click=setattr, args=(state, "stopped_sweep", sweep.key))
        with say.progress_bar(foot) as progress:
            try:
                _play(sweep, kept, _redrawing(progress, kept, draw))
            except MethodError as fault:
                if len(sweep.methods) == 1:
                    raise
                state.sweep = state.sweep.without(fault.method, str(fault))
        st.rerun()
    if finished():
        _findings(SweepResult(sweep, results_table(finished())))


def _play(sweep: Sweep, kept: _Points, progress: Progress) -> None:
    options: dict[str, Any] = {"repeats": sweep.repeats, "roll_days": sweep.roll_days, "ceiling": sweep.with_ceiling}
    hytasker_core.sweep(
        sweep.base,
        methods=sweep.methods,
        vary=sweep.setting,
        values=sweep.values,
        progress=progress,
        _played=kept,
        **options,
    )


def _redrawing(progress: Progress, kept: _Points, draw: Callable[[str], None]) -> Progress:
    drawn_at, drawn = 0.0, len(kept)

    def report(share: float, doing: str) -> None:
        nonlocal drawn_at, drawn
        progress(share, doing)
        if len(kept) > drawn and time.monotonic() - drawn_at > _REDRAW_SECONDS:
            draw(str(len(kept)))
            drawn_at, drawn = time.monotonic(), len(kept)

    return report


def _findings(swept: SweepResult) -> None:
    sweep, results = swept._sweep, swept._results
    say.plain(claims.tasks_claim(results))
    say.caption(swept._caption)
    with st.container(horizontal=True):
        download("Results as CSV", "hytasker-sweep.csv", partial(as_spreadsheet, swept.table()))
        for ending in PRINT_FORMATS:
            download(f"Figure as {ending.upper()}", f"hytasker-sweep.{ending}", partial(swept._figure, ending))
    if not (pairs := claims.pairs_table(results)).empty:
        st.subheader("Gaps in tasks, on the same scenarios", anchor=False)
        st.dataframe(pairs.rename(index=str).rename_axis(FIELDS[sweep.setting].label))
    chart(sweep_chart(sweep, results, "offline_seconds", 340), "sweep.seconds")
    say.plain(claims.time_claim(results))
