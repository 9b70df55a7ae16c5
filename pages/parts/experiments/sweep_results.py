"""Run a sweep, which plays methods on many scenarios, and draw its results as they come in.

A sweep of one setting is drawn as curves. One that has a second setting, `by`, is drawn as a grid of gains.
"""

import time
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.spreadsheets import as_safe_csv
from hytasker_core.figures.charts.sweep import sweep_chart
from hytasker_core.model.settings import FIELDS
from hytasker_core.reports import claims
from hytasker_core.reports.effects import gain_map_legend_text
from hytasker_core.services.methods import MethodError
from hytasker_core.services.sweeps import GainMap, Point, Sweep, SweepOutcome, outcome_of
from pages.parts import messages, saving
from pages.parts.experiments import gain_map
from pages.parts.widgets import download_button, lazy_expander, show_chart
from pages.state.session import Session
from pages.state.sweep import SweepState

_Points: TypeAlias = dict[tuple[int, int], Point]
"""The results of the scenarios that have been played, by their cell: the indices of the values and of the repeat."""
_CHART_REDRAW_SECONDS = 1.0
_GRID_REDRAW_SECONDS = 0.3
_CHART_PIXELS = 420


@dataclass(frozen=True)
class _Placeholders:
    """Where the results are drawn, again and again while the sweep runs."""

    figure: DeltaGenerator
    caption: DeltaGenerator


def run_and_show(session: Session, sweep: Sweep, headline_container: DeltaGenerator) -> None:
    """Show the results so far, and play the rest unless the visitor has paused the sweep.

    A sweep runs only within the page's own run, so leaving stops it. The scenarios that were played are kept.
    """
    state = session.sweep
    points: _Points = session.results.sweep_points.get(sweep.key, dict)
    is_finished = points.keys() >= set(sweep.cells)
    is_paused = not is_finished and state.paused_key == sweep.key
    is_running = not (is_finished or is_paused)
    outcome = _outcome_so_far(sweep, points)
    with headline_container:
        for refusal in state.refusals:
            messages.error(refusal)
        if outcome and not is_running:
            messages.headline(outcome.headline)
        elif sweep.by:
            messages.headline("When does mixing beat both pure ways? Each cell is played on several scenarios.")
        else:
            messages.headline("One scenario can be luck, so every method plays many while one setting varies.")
    figure_height: int | Literal["content"] = "content" if sweep.by else _CHART_PIXELS
    figure_place = st.container(height=figure_height, border=False)
    if is_running:  # An empty placeholder would also make the page jump at each run of a finished sweep.
        figure_place = figure_place.empty()
    with st.container(horizontal=True, vertical_alignment="center"):
        placeholders = _Placeholders(figure=figure_place, caption=st.container().empty())
        if is_paused:
            st.button("Continue", on_click=state.resume)

    _draw(sweep, outcome, placeholders, chart_key="sweep.0")
    if is_running:
        _play(state, sweep, points, placeholders)
        st.rerun()
    if outcome:
        _show_findings(session, outcome)


def _outcome_so_far(sweep: Sweep, points: _Points) -> SweepOutcome | None:
    """The outcome behind everything that the page shows and saves. None while there is nothing to show."""
    if usable_points := sweep.even_points(points):
        return outcome_of(sweep, usable_points)
    return None


def _draw(sweep: Sweep, outcome: SweepOutcome | None, placeholders: _Placeholders, chart_key: str) -> None:
    """Draw the figure and its caption. Each chart that one run of the page draws needs a key of its own."""
    results = None
    played_count = 0
    if outcome:
        results = outcome.results
        played_count = claims.scenarios_in(results)
    how_to_read = "Bars are 95% intervals."
    with placeholders.figure:
        if sweep.by:
            gains = GainMap.of(sweep, results)
            gain_map.show(gains)
            how_to_read = f"{gain_map_legend_text(gains)} Click a cell to see the first of its scenarios."
        elif results is not None:
            show_chart(sweep_chart(sweep, results, "completed", _CHART_PIXELS - 10), chart_key)
    with placeholders.caption:
        messages.caption(f"{played_count:,} of {len(sweep.cells):,} scenarios played. {how_to_read}")


def _play(state: SweepState, sweep: Sweep, points: _Points, placeholders: _Placeholders) -> None:
    """Play the scenarios that `points` lacks, and add each to it. A failing user method leaves the sweep.

    If it is the sweep's only method, its `MethodError` is raised instead.
    """
    # The button shares the progress bar's row. If it were below the chart, the bar would cover it.
    footer = st.bottom.container(horizontal=True, vertical_alignment="center")
    footer.button("Pause", on_click=state.pause, args=(sweep.key,))
    redraw_seconds = _GRID_REDRAW_SECONDS if sweep.by else _CHART_REDRAW_SECONDS
    drawn_at = 0.0
    try:
        with messages.progress_bar(footer) as progress, closing(sweep.run(points, progress)) as new_points:
            for point in new_points:
                points[point.cell] = point
                if time.monotonic() - drawn_at > redraw_seconds:
                    _draw(sweep, _outcome_so_far(sweep, points), placeholders, chart_key=f"sweep.{len(points)}")
                    drawn_at = time.monotonic()
    except MethodError as error:
        if len(sweep.methods) == 1:
            raise
        state.leave_out(error)


def _show_findings(session: Session, outcome: SweepOutcome) -> None:
    sweep = outcome.sweep
    results = outcome.results
    if sweep.by:
        _show_caption_and_files(session, outcome)
        return
    messages.paragraph(claims.tasks_claim(results))
    _show_caption_and_files(session, outcome)
    gaps = claims.pairs_table(results)
    if not gaps.empty:
        st.subheader("Gaps in tasks, on the same scenarios", anchor=False)
        st.dataframe(gaps.rename(index=str).rename_axis(FIELDS[sweep.setting].label))
    if expander := lazy_expander("How long recruiting took", "sweep.times"):
        with expander:
            show_chart(sweep_chart(sweep, results, "offline_seconds", 340), "sweep.seconds")
            messages.paragraph(claims.time_claim(results))


def _show_caption_and_files(session: Session, outcome: SweepOutcome) -> None:
    messages.caption(outcome.caption)
    file_stem = "hytasker-sweep"
    if claims.unfinished_note(outcome.sweep, outcome.results):
        file_stem += "-unfinished"
    kind = "sweep"
    if outcome.sweep.by:
        kind = "gain-map"
    with st.container(horizontal=True, vertical_alignment="center"):
        download_button("Results as CSV", f"{file_stem}.csv", partial(as_safe_csv, outcome.table()))
        saving.show_menu(session, outcome.picture(), file_stem, "Save chart", kind=kind)
