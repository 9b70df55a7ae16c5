"""Run a sweep, and draw its points as they finish."""

import time
from contextlib import closing
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.campaign.settings import FIELDS
from hytasker_core.experiments.statistics import results_table
from hytasker_core.experiments.sweep import Point, Sweep
from hytasker_core.figures.charts.sweep import sweep_chart, sweep_file
from hytasker_core.figures.export import PRINT_FORMATS
from hytasker_core.sheets import claims
from pages.parts import say, visit
from pages.parts.widgets import chart, download

_REDRAW_SECONDS = 1.0
_CHART_HEIGHT = 420
_UNDERWAY = "One scenario can be luck, so every method plays many while one setting varies."


def run_and_show(sweep: Sweep, headline: DeltaGenerator) -> None:
    """A sweep runs only within the page's own run, so leaving stops it. Its points stay."""
    state = visit.current()
    kept: dict[tuple[int, int], Point] = state.sweeps.get(sweep.key, dict)
    cells = sweep.cells

    def finished() -> list[Point]:
        return [kept[cell] for cell in cells if cell in kept]

    to_do = len(finished()) < len(cells)
    running = to_do and state.stopped_sweep != sweep.key
    with headline:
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
        drawn = 0.0
        # Below the chart, the progress bar would cover the button.
        foot = st.bottom.container(horizontal=True, vertical_alignment="center")
        foot.button("Pause", on_click=setattr, args=(state, "stopped_sweep", sweep.key))
        with say.progress_bar(foot) as progress, closing(sweep.run(kept, progress)) as points:
            for point in points:
                kept[point.cell] = point
                if time.monotonic() - drawn > _REDRAW_SECONDS:
                    draw(str(len(kept)))
                    drawn = time.monotonic()
        st.rerun()
    if finished():
        _findings(sweep, finished())


def _findings(sweep: Sweep, points: list[Point]) -> None:
    results = results_table(points)
    caption = claims.sweep_caption(sweep, results)
    say.plain(claims.tasks_claim(results))
    say.caption(caption)
    with st.container(horizontal=True):
        download("Results as CSV", "hytasker-sweep.csv", partial(as_spreadsheet, claims.named_results(sweep, results)))
        for ending in PRINT_FORMATS:
            build = partial(sweep_file, sweep, results, caption, ending)
            download(f"Figure as {ending.upper()}", f"hytasker-sweep.{ending}", build)
    if not (pairs := claims.pairs_table(results)).empty:
        st.subheader("Gaps in tasks, on the same scenarios", anchor=False)
        st.dataframe(pairs.rename(index=str).rename_axis(FIELDS[sweep.setting].label))
    chart(sweep_chart(sweep, results, "offline_seconds", 340), "sweep.seconds")
    say.plain(claims.time_claim(results))
