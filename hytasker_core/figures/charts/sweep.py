"""A sweep's means and intervals, as plotly charts and as a print figure."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd
import plotly.graph_objects as go

from hytasker_core.base.text import shortened
from hytasker_core.experiments.statistics import gaps_to, means
from hytasker_core.experiments.sweep import CEILING, Sweep
from hytasker_core.figures.charts.style import as_label, new_chart
from hytasker_core.figures.palette import GREY, method_colour, method_numbers
from hytasker_core.methods.table import label_of, title_of
from hytasker_core.model.settings import FIELDS
from hytasker_core.reports.claims import lead_method

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MEASURES = {"completed": "Tasks completed", "offline_seconds": "Recruiting time, s"}
# The same markers and dashes under plotly's and matplotlib's names.
_MARKERS = (
    ("circle", "o"), ("square", "s"), ("triangle-up", "^"), ("diamond", "D"),
    ("triangle-down", "v"), ("cross", "P"), ("x", "X"), ("star", "*"),
)  # fmt: skip
_DASHES = (("dot", ":"), ("dash", "--"), ("dashdot", "-."), ("solid", "-"))


@dataclass(frozen=True)
class _Series:
    label: str
    colour: str
    marker: tuple[str, str]
    dash: tuple[str, str]
    x: list[Any]
    y: list[float]
    margin: list[float]


def _series(sweep: Sweep, results: pd.DataFrame, measure: str) -> list[_Series]:
    """With one value, the methods stand side by side."""
    series, numbers = [], method_numbers([one for one in results["method"].unique() if one != CEILING])
    for method, by_value in means(results, measure).items():
        bound, number = method == CEILING, numbers.get(method, 0)
        label = "The most possible" if bound else title_of(method)
        series.append(
            _Series(
                label,
                GREY if bound else method_colour(number),
                ("line-ew-open", "_") if bound else _MARKERS[sum(divmod(number, len(_MARKERS))) % len(_MARKERS)],
                _DASHES[number % len(_DASHES)],
                list(by_value) if len(sweep.values) > 1 else [label],
                [one.mean for one in by_value.values()],
                [one.margin if math.isfinite(one.margin) else 0 for one in by_value.values()],
            )
        )
    return series


def _axis_title(sweep: Sweep) -> str:
    return FIELDS[sweep.setting].label if len(sweep.values) > 1 else ""


def sweep_chart(sweep: Sweep, results: pd.DataFrame, measure: str, height: int) -> go.Figure:
    chart = new_chart(MEASURES[measure], height=height, x=_axis_title(sweep))
    corner = {"xref": "paper", "yref": "paper", "x": 1, "y": 0, "showarrow": False, "opacity": 0.7}
    chart.add_annotation(text=as_label(sweep.base.dataset.title), **corner)
    for series in _series(sweep, results, measure):
        chart.add_scatter(
            name=as_label(series.label),
            x=series.x,
            y=series.y,
            error_y={"array": series.margin, "thickness": 1, "width": 3},
            mode="lines+markers",
            line={"color": series.colour, "dash": series.dash[0]},
            marker={"symbol": series.marker[0], "size": 9},
            hovertemplate="%{y:.3~f} ± %{error_y.array:.2~f}",
        )
    chart.update_layout(
        hovermode="x unified", showlegend=len(sweep.values) > 1, margin_t=56, legend={"y": 0.91, "yanchor": "top"}
    )
    if len(sweep.values) > 1:
        chart.update_layout(scattermode="group", scattergap=0.8)  # Side by side, so that close methods all show.
        chart.update_xaxes(
            tickvals=[FIELDS[sweep.setting].write(value) for value in sweep.values], categoryorder="category ascending"
        )
    return chart


def sweep_file(sweep: Sweep, results: pd.DataFrame, caption: str, file_format: str) -> bytes:
    from hytasker_core.figures.printing import printed

    return printed(lambda: sweep_figure(sweep, results, caption, MEASURES), file_format)


def sweep_figure(sweep: Sweep, results: pd.DataFrame, caption: str, titles: Mapping[str, str]) -> "Figure":
    """A panel for each of two columns of the results, the first of which all methods have."""
    from hytasker_core.figures.printing import captioned_page, legend_label, plain_panel

    legend_inches = 0.22 * math.ceil(results["method"].nunique() / 2) + 0.1
    figure, caption_inches = captioned_page(2.9 + legend_inches, caption)
    height = figure.get_figheight()
    margins = {"left": 0.09, "right": 0.98, "wspace": 0.28, "top": 1 - 0.32 / height}
    panels = figure.subplots(1, 2, gridspec_kw={**margins, "bottom": (caption_inches + legend_inches + 0.5) / height})
    series = {measure: _series(sweep, results, measure) for measure in titles}
    for axes, letter, measure in zip(panels, "ab", titles, strict=True):
        for one in series[measure]:
            style = {"color": one.colour, "marker": one.marker[1], "linestyle": one.dash[1]}
            axes.errorbar(one.x, one.y, one.margin, capsize=2, elinewidth=0.7, **style)
        plain_panel(axes, f"({letter}) {titles[measure]}")
        axes.set_xmargin(0.05 if len(sweep.values) > 1 else 0.4)
        axes.set_xlabel(_axis_title(sweep))
        axes.tick_params(bottom=len(sweep.values) > 1, labelbottom=len(sweep.values) > 1)
    place: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, caption_inches / height)}
    labels = [legend_label(one.label) for one in series["completed"]]
    figure.legend(panels[0].containers, labels, ncols=2, frameon=False, fontsize=10, **place)
    return figure


def gaps_figure(sweep: Sweep, results: pd.DataFrame, caption: str = "") -> "Figure":
    """Beside the means, the paired gaps, which alone tell whether a lead is luck."""
    if results["method"].nunique() == 1:
        return sweep_figure(sweep, results, caption, MEASURES)
    lead = lead_method(results)
    titles = {"completed": MEASURES["completed"], "gap": f"Lead of {shortened(label_of(lead), 18)}"}
    figure = sweep_figure(sweep, results.assign(gap=gaps_to(results, lead)), caption, titles)
    figure.axes[1].axhline(0, color=GREY, linewidth=1)
    return figure
