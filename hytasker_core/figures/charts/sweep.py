"""Charts of a sweep, which plays methods at several values of one setting: with plotly, and with matplotlib for print.

The `results` have a row for each value, seed and method, and a measure is one of their columns. Charts show its means
over the seeds, with 95% intervals. One "method" may be the ceiling: the most tasks that any could complete.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd
import plotly.graph_objects as go

from hytasker_core.base.text import shortened
from hytasker_core.experiments.statistics import Estimate, gaps_to, means
from hytasker_core.experiments.sweep import CEILING, Sweep
from hytasker_core.figures.charts.style import as_label, new_chart
from hytasker_core.figures.palette import GREY, method_colour, method_numbers
from hytasker_core.methods.table import label_of, title_of
from hytasker_core.model.settings import FIELDS
from hytasker_core.reports.claims import reference_method

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class _StyleName(NamedTuple):
    """What each of the two libraries calls the same marker or dash."""

    plotly: str
    matplotlib: str


_MEASURE_TITLES = {"completed": "Tasks completed", "offline_seconds": "Recruiting time, s"}
_MARKERS = (
    _StyleName("circle", "o"),
    _StyleName("square", "s"),
    _StyleName("triangle-up", "^"),
    _StyleName("diamond", "D"),
    _StyleName("triangle-down", "v"),
    _StyleName("cross", "P"),
    _StyleName("x", "X"),
    _StyleName("star", "*"),
)
_CEILING_MARKER = _StyleName("line-ew-open", "_")
_DASHES = (_StyleName("dot", ":"), _StyleName("dash", "--"), _StyleName("dashdot", "-."), _StyleName("solid", "-"))


class _LineStyle(NamedTuple):
    """How one method is shown."""

    label: str
    colour: str
    marker: _StyleName
    dash: _StyleName


@dataclass(frozen=True)
class _Series:
    """One method's line in a chart."""

    style: _LineStyle
    x: list[Any]
    y: list[float]
    margins: list[float]
    """Half the width of each interval."""


def _all_series(sweep: Sweep, results: pd.DataFrame, measure: str) -> list[_Series]:
    """Give a series for each method. If the sweep has only one value, the x axis lists the methods instead."""
    numbers = method_numbers([method for method in results["method"].unique() if method != CEILING])
    all_series = []
    for method, estimate_by_value in means(results, measure).items():
        style = _line_style(method, numbers)
        x = list(estimate_by_value)
        if len(sweep.values) == 1:
            x = [style.label]
        y = [estimate.mean for estimate in estimate_by_value.values()]
        margins = [_drawn_margin(estimate) for estimate in estimate_by_value.values()]
        all_series.append(_Series(style, x, y, margins))
    return all_series


def _line_style(method: str, numbers: Mapping[str, int]) -> _LineStyle:
    if method == CEILING:
        return _LineStyle("The most possible", GREY, _CEILING_MARKER, _DASHES[0])
    number = numbers[method]
    # Colours repeat when markers do. Shifting the markers in each cycle keeps the combinations distinct.
    times_round, position = divmod(number, len(_MARKERS))
    marker = _MARKERS[(times_round + position) % len(_MARKERS)]
    return _LineStyle(title_of(method), method_colour(number), marker, _DASHES[number % len(_DASHES)])


def _drawn_margin(estimate: Estimate) -> float:
    """Give an estimate's margin of error, or 0 if it is infinite, as it is with a single seed."""
    if math.isfinite(estimate.margin):
        return estimate.margin
    return 0


def _x_title(sweep: Sweep) -> str:
    if len(sweep.values) == 1:
        return ""
    return FIELDS[sweep.setting].label


def sweep_chart(sweep: Sweep, results: pd.DataFrame, measure: str, height: int) -> go.Figure:
    """Chart a measure, "completed" or "offline_seconds", with the data's name in a corner. `height` is in pixels."""
    has_several_values = len(sweep.values) > 1
    chart = new_chart(_MEASURE_TITLES[measure], height=height, x_title=_x_title(sweep))
    lower_right = {"xref": "paper", "yref": "paper", "x": 1, "y": 0}
    chart.add_annotation(text=as_label(sweep.base.dataset.title), showarrow=False, opacity=0.7, **lower_right)
    for series in _all_series(sweep, results, measure):
        chart.add_scatter(
            name=as_label(series.style.label),
            x=series.x,
            y=series.y,
            error_y={"array": series.margins, "thickness": 1, "width": 3},
            mode="lines+markers",
            line={"color": series.style.colour, "dash": series.style.dash.plotly},
            marker={"symbol": series.style.marker.plotly, "size": 9},
            hovertemplate="%{y:.3~f} ± %{error_y.array:.2~f}",
        )
    chart.update_layout(
        hovermode="x unified", showlegend=has_several_values, margin_t=56, legend={"y": 0.91, "yanchor": "top"}
    )
    if has_several_values:
        chart.update_layout(scattermode="group", scattergap=0.8)  # Side by side, so that close methods all show.
        ticks = [FIELDS[sweep.setting].write(value) for value in sweep.values]
        chart.update_xaxes(tickvals=ticks, categoryorder="category ascending")
    return chart


def sweep_file(sweep: Sweep, results: pd.DataFrame, caption: str, file_format: str) -> bytes:
    """Chart the tasks completed and the recruiting time, as a "png", "svg" or "pdf" file."""
    from hytasker_core.figures.printing import render_figure  # Matplotlib is slow to import.

    return render_figure(lambda: _two_panel_figure(sweep, results, caption, _MEASURE_TITLES), file_format)


def gaps_figure(sweep: Sweep, results: pd.DataFrame, caption: str = "") -> "Figure":
    """Chart the tasks completed, and the reference method's lead over each of the others on the same scenarios.

    Only those paired gaps tell whether a lead is luck. With one method, the second panel has the recruiting time.
    """
    if results["method"].nunique() == 1:
        return _two_panel_figure(sweep, results, caption, _MEASURE_TITLES)
    reference = reference_method(results)
    titles = {"completed": _MEASURE_TITLES["completed"], "gap": f"Lead of {shortened(label_of(reference), 18)}"}
    figure = _two_panel_figure(sweep, results.assign(gap=gaps_to(results, reference)), caption, titles)
    figure.axes[1].axhline(0, color=GREY, linewidth=1)
    return figure


def _two_panel_figure(sweep: Sweep, results: pd.DataFrame, caption: str, titles: Mapping[str, str]) -> "Figure":
    """Draw a panel for each of the two measures in `titles`. The first is "completed", which all methods have."""
    from hytasker_core.figures.printing import captioned_page, legend_label, style_panel

    legend_inches = 0.22 * math.ceil(results["method"].nunique() / 2) + 0.1
    figure, caption_inches = captioned_page(2.9 + legend_inches, caption)
    page_inches = figure.get_figheight()
    grid = {
        "left": 0.09,
        "right": 0.98,
        "wspace": 0.28,
        "top": 1 - 0.32 / page_inches,
        "bottom": (caption_inches + legend_inches + 0.5) / page_inches,
    }
    panels = figure.subplots(1, 2, gridspec_kw=grid)
    series_by_measure = {measure: _all_series(sweep, results, measure) for measure in titles}
    for axes, letter, measure in zip(panels, "ab", titles, strict=True):
        _plot_series(axes, sweep, series_by_measure[measure])
        style_panel(axes, f"({letter}) {titles[measure]}")
    figure.legend(
        panels[0].containers,
        [legend_label(series.style.label) for series in series_by_measure["completed"]],
        ncols=2,
        frameon=False,
        fontsize=10,
        loc="lower center",
        bbox_to_anchor=(0.5, caption_inches / page_inches),
    )
    return figure


def _plot_series(axes: "Axes", sweep: Sweep, all_series: list[_Series]) -> None:
    for series in all_series:
        axes.errorbar(
            series.x,
            series.y,
            series.margins,
            capsize=2,
            elinewidth=0.7,
            color=series.style.colour,
            marker=series.style.marker.matplotlib,
            linestyle=series.style.dash.matplotlib,
        )
    axes.set_xlabel(_x_title(sweep))
    if len(sweep.values) > 1:
        axes.set_xmargin(0.05)
    else:
        axes.set_xmargin(0.4)
        axes.tick_params(bottom=False, labelbottom=False)  # The legend names the methods.
