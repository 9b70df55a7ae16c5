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

from hytasker_core.base.text import listed
from hytasker_core.experiments.statistics import Estimate, gaps_to, means
from hytasker_core.experiments.sweep import CEILING, Sweep
from hytasker_core.figures.charts.style import as_label, new_chart
from hytasker_core.figures.palette import GREY, method_colour, method_numbers
from hytasker_core.figures.picture import ChartPicture
from hytasker_core.methods.table import label_of, title_of
from hytasker_core.model.settings import FIELDS
from hytasker_core.reports.claims import reference_method

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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


@dataclass(frozen=True, kw_only=True, eq=False)
class SweepPicture(ChartPicture):
    """The tasks completed, and beside them the reference method's lead over each other one on the same scenarios.

    Only those paired gaps tell whether a lead is luck, so they are left out with one method or one seed.
    """

    sweep: Sweep
    results: pd.DataFrame

    @property
    def panel_count(self) -> int:
        if self.results["method"].nunique() > 1 and self.results["seed"].nunique() > 1:
            return 2
        return 1

    @property
    def slide_key(self) -> str:
        seed_count = self.results["seed"].nunique()
        if seed_count == 1:
            return ""
        return f"Means of {seed_count:,} seeds, with 95% intervals."

    @property
    def alt_text(self) -> str:
        methods = [series.style.label for series in _all_series(self.sweep, self.results, "completed")]
        return f"Chart of the tasks completed by {listed(methods, len(methods))}. {self.title}".strip()

    def draw(self, panels: list["Axes"]) -> None:
        tasks_axes, *gap_panels = panels
        _plot_series(tasks_axes, self.sweep, _all_series(self.sweep, self.results, "completed"))
        tasks_axes.set_title(_MEASURE_TITLES["completed"])
        lowest, _ = tasks_axes.get_ylim()
        tasks_axes.set_ylim(bottom=max(lowest, 0))  # With few seeds, an interval may reach below no tasks.
        for axes in gap_panels:
            reference = reference_method(self.results)
            with_gaps = self.results.assign(gap=gaps_to(self.results, reference))
            _plot_series(axes, self.sweep, _all_series(self.sweep, with_gaps, "gap"))
            axes.axhline(0, color=GREY, linewidth=1)
            axes.set_title(f"Lead of {label_of(reference)}")


def _plot_series(axes: "Axes", sweep: Sweep, all_series: list[_Series]) -> None:
    from hytasker_core.figures.layout.legend import legend_label  # Matplotlib is slow to import.

    for series in all_series:
        axes.errorbar(
            series.x,
            series.y,
            series.margins,
            label=legend_label(series.style.label),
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
