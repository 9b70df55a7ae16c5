"""Run a sweep, and draw its points as they finish."""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.api.sweeps import SweepResult, result_of
from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.experiments.gain import GainMap
from hytasker_core.experiments.sweep import Point, Sweep
from hytasker_core.figures.charts.sweep import sweep_chart
from hytasker_core.figures.export import PRINT_FORMATS
from hytasker_core.methods.user.faults import MethodError
from hytasker_core.model.settings import FIELDS
from hytasker_core.reports import claims
from hytasker_core.reports.effects import map_key, sweep_headline
from pages.parts import say, visit
from pages.parts.experiments import gain_map
from pages.parts.widgets import chart, download, folded

_Points = dict[tuple[int, int], Point]
_CHART_REDRAW_SECONDS = 1.0
_MAP_REDRAW_SECONDS = 0.3
_CHART_HEIGHT = 420
_UNDER_WAY = "One scenario can be luck, so every method plays many while one setting varies."
_MAP_UNDER_WAY = "When does mixing beat both pure ways? Each cell is played on several scenarios."


def run_and_show(sweep: Sweep, headline: DeltaGenerator) -> None:
    """A sweep runs only within the page's own run, so leaving stops it. Its points stay."""
    state = visit.current()
    played: _Points = state.sweeps.get(sweep.key, dict)
    is_finished = played.keys() >= set(sweep.cells)
    is_paused = not is_finished and state.stopped_sweep == sweep.key
    result = _snapshot(sweep, played)
    with headline:
        for why in state.sweep_refusals:
            say.error(why)
        if result and (is_finished or is_paused):
            say.headline(sweep_headline(sweep, result._results))
        else:
            say.headline(_MAP_UNDER_WAY if sweep.by else _UNDER_WAY)
    picture = st.container(height="content" if sweep.by else _CHART_HEIGHT, border=False).empty()
    with st.container(horizontal=True, vertical_alignment="center"):
        key = st.container().empty()
        if is_paused:
            st.button("Continue", on_click=setattr, args=(state, "stopped_sweep", None))

    _draw(sweep, result, picture, key)
    if not (is_finished or is_paused):
        _play(sweep, played, lambda: _draw(sweep, _snapshot(sweep, played), picture, key, len(played)))
        st.rerun()
    if result:
        _findings(result)


def _snapshot(sweep: Sweep, played: _Points) -> SweepResult | None:
    """All that the page shows and saves comes from this one result."""
    points = sweep.even_points(played)
    return result_of(sweep, points) if points else None


def _draw(
    sweep: Sweep, result: SweepResult | None, picture: DeltaGenerator, key: DeltaGenerator, turn: int = 0
) -> None:
    """`turn` tells apart the charts that one run of the page draws in the same place."""
    results = result._results if result else None
    how_to_read = "Bars are 95% intervals."
    with picture:
        if sweep.by:
            gains = GainMap.of(sweep, results)
            gain_map.draw(gains)
            how_to_read = f"{map_key(gains)} Click a cell to see the first of its scenarios."
        elif results is not None:
            chart(sweep_chart(sweep, results, "completed", _CHART_HEIGHT - 10), f"sweep.{turn}")
    shown = 0 if results is None else claims.scenarios_in(results)
    with key:
        say.caption(f"{shown:,} of {len(sweep.cells):,} scenarios played. {how_to_read}")


def _play(sweep: Sweep, played: _Points, redraw: Callable[[], None]) -> None:
    state = visit.current()
    # Below the chart, the progress bar would cover the button.
    foot = st.bottom.container(horizontal=True, vertical_alignment="center")
    foot.button("Pause", on_click=setattr, args=(state, "stopped_sweep", sweep.key))
    drawn_at = 0.0
    try:
        with say.progress_bar(foot) as progress, closing(sweep.run(played, progress)) as points:
            for point in points:
                played[point.cell] = point
                if time.monotonic() - drawn_at > (_MAP_REDRAW_SECONDS if sweep.by else _CHART_REDRAW_SECONDS):
                    redraw()
                    drawn_at = time.monotonic()
    except MethodError as fault:
        if len(sweep.methods) == 1:
            raise
        state.sweep = replace(state.sweep, methods=tuple(one for one in state.sweep.methods if one != fault.method))
        state.sweep_refusals += (f"{fault} It is left out of this sweep.",)


def _findings(swept: SweepResult) -> None:
    sweep = swept._sweep
    results = swept._results
    if not sweep.by:
        say.plain(claims.tasks_claim(results))
    say.caption(swept._caption)
    stem = "hytasker-sweep-unfinished" if claims.unfinished_note(sweep, results) else "hytasker-sweep"
    with st.container(horizontal=True):
        download("Results as CSV", f"{stem}.csv", partial(as_spreadsheet, swept.table()))
        for ending in PRINT_FORMATS:
            download(f"Figure as {ending.upper()}", f"{stem}.{ending}", partial(swept._figure, ending))
    if sweep.by:
        return
    if not (pairs := claims.pairs_table(results)).empty:
        st.subheader("Gaps in tasks, on the same scenarios", anchor=False)
        st.dataframe(pairs.rename(index=str).rename_axis(FIELDS[sweep.setting].label))
    if panel := folded("How long recruiting took", "sweep.times"):
        with panel:
            chart(sweep_chart(sweep, results, "offline_seconds", 340), "sweep.seconds")
            say.plain(claims.time_claim(results))
