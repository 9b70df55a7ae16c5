"""Charts of a dataset's phone calls by day and by hour: with plotly for the screen, and with matplotlib for print."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time
from typing import TYPE_CHECKING

import numpy as np
import plotly.graph_objects as go

from hytasker_core.base.arrays import Ints
from hytasker_core.figures.charts.style import new_chart
from hytasker_core.figures.palette import BLUE, GREY, ORANGE
from hytasker_core.figures.picture import ChartPicture
from hytasker_core.model.dataset import Dataset, seconds_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_HEIGHT_PIXELS = 235
_MILLISECONDS_PER_DAY = 86_400_000
"""Plotly measures widths on a date axis in milliseconds."""


def _calls_by_day(dataset: Dataset) -> dict[date, int]:
    _, counts = np.unique(dataset.calls.day, return_counts=True)
    return dict(zip(dataset.days, counts.tolist(), strict=True))


def _calls_by_hour(dataset: Dataset) -> Ints:
    return np.bincount(dataset.calls.second // 3600, minlength=24)


def days_chart(dataset: Dataset, history: Sequence[date], test_day: date | None) -> go.Figure:
    """Chart the calls by day. Colours mark the `history` days that methods learn from, and the test day."""
    calls = _calls_by_day(dataset)
    groups = [
        ("History", BLUE, [day for day in calls if day in history]),
        ("Test day", ORANGE, [day for day in calls if day == test_day]),
        ("Other days", GREY, [day for day in calls if day != test_day and day not in history]),
    ]
    chart = new_chart("Calls by day", height=_HEIGHT_PIXELS)
    for name, colour, days in groups:
        chart.add_bar(
            name=name,
            x=days,
            y=[calls[day] for day in days],
            width=0.85 * _MILLISECONDS_PER_DAY,
            marker={"color": colour, "line": {"color": colour, "width": 0.5}},
            hovertemplate="%{x|%a %Y-%m-%d}: %{y:,} calls<extra></extra>",
        )
    return chart.update_layout(barmode="overlay").update_xaxes(type="date")


def hours_chart(dataset: Dataset, start: time, end: time) -> go.Figure:
    """Chart the calls by hour. Colour marks the hours that overlap the sensing period, `start` to `end`."""
    calls = _calls_by_hour(dataset)
    hours = np.arange(24)
    is_sensing_hour = ((hours + 1) * 3600 > seconds_of(start)) & (hours * 3600 < seconds_of(end))
    chart = new_chart("Calls by hour, local time", height=_HEIGHT_PIXELS)
    groups = [("Sensing hours", BLUE, is_sensing_hour), ("Other hours", GREY, ~is_sensing_hour)]
    for name, colour, is_in_group in groups:
        chart.add_bar(
            name=name,
            x=hours[is_in_group],
            y=calls[is_in_group],
            width=0.85,
            offset=0.075,
            marker_color=colour,
            hovertemplate="From %{x}:00: %{y:,} calls<extra></extra>",
        )
    return chart.update_layout(barmode="overlay").update_xaxes(range=[0, 24], dtick=3, ticksuffix=":00")


@dataclass(frozen=True, kw_only=True, eq=False)
class CallsPicture(ChartPicture):
    """The calls by day and by hour, side by side."""

    dataset: Dataset

    @property
    def panel_count(self) -> int:
        return 2

    @property
    def paper_inches(self) -> float:
        return 1.8

    def draw(self, panels: list["Axes"]) -> None:
        from matplotlib.dates import AutoDateLocator, ConciseDateFormatter  # Matplotlib is slow to import.

        day_axes, hour_axes = panels
        calls = _calls_by_day(self.dataset)
        day_axes.bar(np.array(list(calls)), list(calls.values()), color=BLUE, edgecolor=BLUE, linewidth=0.3)
        locator = AutoDateLocator(minticks=2, maxticks=7)
        day_axes.xaxis.set_major_locator(locator)
        day_axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))
        day_axes.set_title("Calls by day")

        hour_axes.bar(np.arange(24) + 0.5, _calls_by_hour(self.dataset), color=BLUE)
        tick_hours = range(0, 25, 6)
        hour_axes.set_xticks(tick_hours, [f"{hour}:00" for hour in tick_hours])
        hour_axes.set_title("Calls by hour, local time")
