"""The look that all plotly charts share, and the two bar charts of a comparison."""

import html
from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from hytasker_core.campaign.outcome import Status
from hytasker_core.experiments.comparison import Comparison
from hytasker_core.figures.palette import BLUE, ORANGE
from hytasker_core.methods import label_of

FAINT = "rgba(138, 143, 152, 0.25)"


def as_label(text: str) -> str:
    """Escape text for plotly, which reads HTML tags, `%{...}` and `$...$`."""
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def new_chart(title: str, *, height: int, x: str = "", y: str = "") -> go.Figure:
    return go.Figure(
        layout={
            "title": {"text": as_label(title), "font": {"size": 16}, "y": 1, "yanchor": "top", "pad": {"t": 6}},
            "height": height,
            "margin": {"l": 0, "r": 8, "t": 32, "b": 0},
            "legend": {"orientation": "h", "traceorder": "normal", "yref": "container", "y": 0, "yanchor": "bottom"},
            "xaxis": {"title": {"text": as_label(x)}, "fixedrange": True},
            "yaxis": {"title": {"text": as_label(y)}, "fixedrange": True},
        }
    )


def tasks_chart(comparison: Comparison) -> go.Figure:
    outcomes = comparison.outcomes.values()
    parts = {
        name: [outcome.count(status) for outcome in outcomes]
        for name, status in zip(("Opportunistic", "Participatory", "Not done"), Status, strict=True)
    }
    chart = _stacked("Tasks done, by kind of worker", comparison, parts, [f"{o.completed:,}" for o in outcomes])
    if comparison.ceiling is not None:
        chart.add_vline(comparison.ceiling, line_dash="dot", line_color="grey", name="Ceiling", showlegend=True)
    return chart


def budget_chart(comparison: Comparison) -> go.Figure:
    campaign, outcomes = comparison.campaign, comparison.outcomes.values()
    parts = {
        "Recruits": [outcome.recruiting_cents / 100 for outcome in outcomes],
        "Routes": [outcome.dispatch.pay_cents / 100 for outcome in outcomes],
        "Not spent": [(campaign.budget_cents - outcome.spent_cents) / 100 for outcome in outcomes],
    }
    return _stacked("Where the budget went", comparison, parts, [campaign.money(o.spent_cents) for o in outcomes])


def _stacked(title: str, comparison: Comparison, parts: Mapping[str, Sequence[float]], totals: list[str]) -> go.Figure:
    methods = [as_label(label_of(method)) for method in comparison.outcomes]
    chart = new_chart(title, height=75 + 27 * max(len(methods), 5))
    for (name, values), colour, ink in zip(parts.items(), (BLUE, ORANGE, FAINT), ("white", "black", None), strict=True):
        chart.add_bar(
            name=name,
            y=methods,
            x=values,
            orientation="h",
            marker_color=colour,
            text=[f"{value:,.0f}" if value and ink else "" for value in values],
            textposition="inside",
            textangle=0,
            insidetextanchor="middle",
            textfont_color=ink,
            hovertemplate="%{y}: %{x:,}<extra>" + name + "</extra>",
        )
    for method, total in zip(methods, totals, strict=True):
        chart.add_annotation(
            text=f"<b>{as_label(total)}</b>", x=1, xref="paper", xanchor="left", y=method, showarrow=False
        )
    chart.update_layout(
        barmode="stack", uniformtext={"minsize": 11, "mode": "hide"}, margin_r=8 * max(map(len, totals)) + 12
    )
    return chart.update_xaxes(visible=False).update_yaxes(autorange="reversed", type="category")
