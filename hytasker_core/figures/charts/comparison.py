"""The two bar charts of a comparison."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from hytasker_core.figures.charts.style import FAINT, as_label, chart_layout
from hytasker_core.figures.palette import BLUE, ORANGE
from hytasker_core.methods import label_of
from hytasker_core.play.comparison import PlayedComparison
from hytasker_core.play.outcome import Status


def tasks_chart(comparison: PlayedComparison) -> go.Figure:
    outcomes = comparison.outcomes.values()
    parts = {
        name: [outcome.count(status) for outcome in outcomes]
        for name, status in zip(("Opportunistic", "Participatory", "Not done"), Status, strict=True)
    }
    chart = _stacked("Tasks done, by kind of worker", comparison, parts, [f"{o.completed:,}" for o in outcomes])
    if comparison.ceiling is not None:
        chart.add_vline(comparison.ceiling, line_dash="dot", line_color="grey", name="Ceiling", showlegend=True)
    return chart


def budget_chart(comparison: PlayedComparison) -> go.Figure:
    campaign, outcomes = comparison.campaign, comparison.outcomes.values()
    parts = {
        "Recruits": [outcome.recruiting_cents / 100 for outcome in outcomes],
        "Routes": [outcome.dispatch.pay_cents / 100 for outcome in outcomes],
        "Not spent": [(campaign.budget_cents - outcome.spent_cents) / 100 for outcome in outcomes],
    }
    return _stacked("Where the budget went", comparison, parts, [campaign.money(o.spent_cents) for o in outcomes])


def _stacked(
    title: str, comparison: PlayedComparison, parts: Mapping[str, Sequence[float]], totals: list[str]
) -> go.Figure:
    """Built in one go from plain data, since it is drawn at every click and plotly's `add_…` is slow."""
    methods = [as_label(label_of(method)) for method in comparison.outcomes]
    bars = [
        {
            "type": "bar",
            "name": name,
            "y": methods,
            "x": values,
            "orientation": "h",
            "marker": {"color": colour},
            "text": [f"{value:,.0f}" if value and ink else "" for value in values],
            "textposition": "inside",
            "textangle": 0,
            "insidetextanchor": "middle",
            "textfont": {"color": ink},
            "hovertemplate": "%{y}: %{x:,}<extra>" + name + "</extra>",
        }
        for (name, values), colour, ink in zip(
            parts.items(), (BLUE, ORANGE, FAINT), ("white", "black", None), strict=True
        )
    ]
    layout = chart_layout(title, height=75 + 27 * max(len(methods), 5))
    layout["margin"]["r"] = 8 * max(map(len, totals)) + 12
    layout["xaxis"] |= {"visible": False}
    layout["yaxis"] |= {"autorange": "reversed", "type": "category"}
    at_the_end = {"x": 1, "xref": "paper", "xanchor": "left", "showarrow": False}
    layout["annotations"] = [
        {"text": f"<b>{as_label(total)}</b>", "y": method, **at_the_end}
        for method, total in zip(methods, totals, strict=True)
    ]
    return go.Figure(bars, layout | {"barmode": "stack", "uniformtext": {"minsize": 11, "mode": "hide"}})
