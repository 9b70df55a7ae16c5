"""Run a sweep, and draw its points as they finish."""

import time
from contextlib import closing
from functools import partial

import streamlit as st

from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.campaign.settings import FIELDS
from hytasker_core.experiments.statistics import results_table
from hytasker_core.experiments.sweep import Point, Sweep
from hytasker_core.figures.charts.sweep import MEASURES, sweep_chart, sweep_file
from hytasker_core.figures.export import PRINT_FORMATS
from hytasker_core.sheets import claims
from pages.parts import say, visit
from pages.parts.experiments.sweep_form import START
from pages.parts.widgets import chart, download

_REDRAW_SECONDS = 1.0


def run_and_show(sweep: Sweep) -> None:
    """A sweep runs only within the page's own run, so any click, or leaving, stops it. Its points stay."""
    kept: dict[tuple[int, int], Point] = visit.current().sweeps.get(sweep.key, dict)
    cells = sweep.cells

    def finished() -> list[Point]:
        return [kept[cell] for cell in cells if cell in kept]

    to_do = len(finished()) < len(cells)
    running = st.session_state.pop(START, False) and to_do
    with st.container(horizontal=True, vertical_alignment="center"):
        label = "Continue" if to_do and finished() else "Run"
        st.button(label, type="primary", icon=":material/play_arrow:", disabled=running or not to_do, on_click=_start)
        st.button("Stop", icon=":material/stop:", disabled=not running)
        count = st.empty()
    if finished() and not running:
        say.headline(claims.headline(results_table(finished())))
    places = [column.empty() for column in st.columns(2, gap="medium")]

    def draw(key: str) -> None:
        count.caption(f"{len(finished())} of {len(cells)} scenarios played")
        for place, measure in zip(places, MEASURES if finished() else (), strict=False):
            with place:
                chart(sweep_chart(sweep, results_table(finished()), measure), f"{measure}.{key}")

    draw("kept")
    if running:
        drawn = 0.0
        with say.progress_bar() as progress, closing(sweep.run(kept, progress)) as points:
            for point in points:
                kept[point.cell] = point
                if time.monotonic() - drawn > _REDRAW_SECONDS:
                    draw(str(len(kept)))
                    drawn = time.monotonic()
        st.rerun()
    if finished():
        _findings(sweep, finished())


def _start() -> None:
    st.session_state[START] = True


def _findings(sweep: Sweep, points: list[Point]) -> None:
    results = results_table(points)
    caption = claims.sweep_caption(sweep, results)
    for column, claim in zip(st.columns(2, gap="medium"), (claims.tasks_claim, claims.time_claim), strict=True):
        with column:
            say.plain(claim(results))
    say.caption(caption)
    with st.container(horizontal=True):
        download("Results as CSV", "hytasker-sweep.csv", partial(as_spreadsheet, claims.named_results(sweep, results)))
        for ending in PRINT_FORMATS:
            build = partial(sweep_file, sweep, results, caption, ending)
            download(f"Figure as {ending.upper()}", f"hytasker-sweep.{ending}", build)
    if not (pairs := claims.pairs_table(results)).empty:
        st.subheader("Gaps in tasks, on the same scenarios", anchor=False)
        st.dataframe(pairs.rename(index=str).rename_axis(FIELDS[sweep.setting].label))
