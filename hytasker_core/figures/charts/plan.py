"""The charts of a plan: expected tasks against budget, and the backtest."""

import pandas as pd
import plotly.graph_objects as go

from hytasker_core.figures.charts.style import new_chart
from hytasker_core.figures.palette import BLUE, GREY, VERMILION
from hytasker_core.model.settings import Settings
from hytasker_core.planning.budget_curve import BudgetCurve

_BAND = "rgba(0, 114, 178, 0.18)"


def budget_curve_chart(curve: BudgetCurve, settings: Settings) -> go.Figure:
    budgets, forecasts = list(curve.forecasts), curve.forecasts.values()
    chart = new_chart("How much money do I need?", height=380, x=f"Budget, {settings.currency}".strip(", "), y="Tasks")
    edge = {"x": budgets, "mode": "lines", "line_width": 0, "hoverinfo": "skip"}
    chart.add_scatter(y=[forecast.low for forecast in forecasts], showlegend=False, **edge)
    chart.add_scatter(y=[f.high for f in forecasts], name="8 days in 10", fill="tonexty", fillcolor=_BAND, **edge)
    chart.add_scatter(x=budgets, y=[f.mean for f in forecasts], name="Expected", mode="lines+markers", line_color=BLUE)
    chart.add_hline(curve.wanted_tasks, line_dash="dot", line_color=GREY, name="Your goal", showlegend=True)
    if settings.budget <= max(budgets):
        chart.add_vline(settings.budget, line_color=GREY, line_width=1, name="Your budget", showlegend=True)
    if curve.least_budget is not None:
        chart.add_vline(
            curve.least_budget, line_dash="dash", line_color=VERMILION, name="Least budget", showlegend=True
        )
    return chart


def backtest_chart(backtest: pd.DataFrame) -> go.Figure:
    days, mean = backtest["day"].astype(str), backtest["forecast"]
    chart = new_chart("Forecast beside outcome", height=320, y="Tasks")
    interval = {"array": backtest["high"] - mean, "arrayminus": mean - backtest["low"], "width": 8}
    chart.add_scatter(x=days, y=mean, error_y=interval, name="Forecast", mode="markers", marker_color=BLUE)
    outcome = {"color": VERMILION, "symbol": "diamond", "size": 12}
    chart.add_scatter(x=days, y=backtest["completed"], name="Outcome", mode="markers", marker=outcome)
    return chart.update_xaxes(type="category")
