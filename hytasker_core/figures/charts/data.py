"""When a dataset's calls were made."""

from collections.abc import Sequence
from datetime import date, time
from typing import TYPE_CHECKING

import numpy as np
import plotly.graph_objects as go

from hytasker_core.base.arrays import Ints
from hytasker_core.figures.charts.style import new_chart
from hytasker_core.figures.palette import BLUE, GREY, ORANGE
from hytasker_core.model.dataset import Dataset, seconds_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_HEIGHT = 235
_DAY_MS = 86_400_000


def _by_day(dataset: Dataset) -> dict[date, int]:
    return dict(zip(dataset.days, np.unique(dataset.calls.day, return_counts=True)[1].tolist(), strict=True))


def _by_hour(dataset: Dataset) -> Ints:
    return np.bincount(dataset.calls.second // 3600, minlength=24)


def days_chart(dataset: Dataset, history: Sequence[date], test_day: date | None) -> go.Figure:
    calls = _by_day(dataset)
    groups = [
        ("History", BLUE, [day for day in calls if day in history]),
        ("Test day", ORANGE, [day for day in calls if day == test_day]),
        ("Other days", GREY, [day for day in calls if day != test_day and day not in history]),
    ]
    chart = new_chart("Calls by day", height=_HEIGHT)
    for name, colour, days in groups:
        chart.add_bar(
            name=name,
            x=days,
            y=[calls[day] for day in days],
            width=0.85 * _DAY_MS,
            marker={"color": colour, "line": {"color": colour, "width": 0.5}},
            hovertemplate="%{x|%a %Y-%m-%d}: %{y:,} calls<extra></extra>",
        )
    return chart.update_layout(barmode="overlay").update_xaxes(type="date")


def hours_chart(dataset: Dataset, start: time, end: time) -> go.Figure:
    calls = _by_hour(dataset)
    hours = np.arange(24)
    sensing = ((hours + 1) * 3600 > seconds_of(start)) & (hours * 3600 < seconds_of(end))
    chart = new_chart("Calls by hour, local time", height=_HEIGHT)
    for name, colour, shown in [("Sensing hours", BLUE, sensing), ("Other hours", GREY, ~sensing)]:
        chart.add_bar(
            name=name,
            x=hours[shown],
            y=calls[shown],
            width=0.85,
            offset=0.075,
            marker_color=colour,
            hovertemplate="From %{x}:00: %{y:,} calls<extra></extra>",
        )
    return chart.update_layout(barmode="overlay").update_xaxes(range=[0, 24], dtick=3, ticksuffix=":00")


def calls_figure(dataset: Dataset) -> "Figure":
    """Both charts, for print."""
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
    from matplotlib.figure import Figure

    from hytasker_core.figures.printing import WIDTH_INCHES, plain_panel

    figure, calls = Figure(figsize=(WIDTH_INCHES, 1.9), layout="constrained"), _by_day(dataset)
    days, hours = figure.subplots(1, 2)
    days.bar(list(calls), list(calls.values()), color=BLUE, edgecolor=BLUE, linewidth=0.3)
    days.xaxis.set_major_locator(locator := AutoDateLocator(minticks=2, maxticks=7))
    days.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))
    hours.bar(np.arange(24) + 0.5, _by_hour(dataset), color=BLUE)
    hours.set_xticks(range(0, 25, 6), [f"{hour}:00" for hour in range(0, 25, 6)])
    plain_panel(days, "Calls by day")
    plain_panel(hours, "Calls by hour, local time")
    return figure
