"""When a dataset's calls were made."""

from collections.abc import Sequence
from datetime import date, time

import numpy as np
import plotly.graph_objects as go

from hytasker_core.city.dataset import Dataset, seconds_of
from hytasker_core.figures.charts.style import new_chart
from hytasker_core.figures.palette import BLUE, GREY, ORANGE

_HEIGHT = 235
_DAY_MS = 86_400_000


def days_chart(dataset: Dataset, history: Sequence[date], test_day: date | None) -> go.Figure:
    calls = dict(zip(dataset.days, np.unique(dataset.calls.day, return_counts=True)[1].tolist(), strict=True))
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
    calls = np.bincount(dataset.calls.second // 3600, minlength=24)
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
