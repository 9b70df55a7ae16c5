"""The two plotly charts of a plan: the tasks to expect at each budget, and how forecasts fared on past days.

A forecast has a mean number of tasks done, and an 80% interval from `low` to `high`.
"""

import pandas as pd
import plotly.graph_objects as go

from hytasker_core.figures.charts.style import new_chart
from hytasker_core.figures.palette import BLUE, GREY, VERMILION
from hytasker_core.model.settings import Settings
from hytasker_core.planning.plans.budget_curve import BudgetCurve

_PALE_BLUE = "rgba(0, 114, 178, 0.18)"


def budget_curve_chart(curve: BudgetCurve, settings: Settings) -> go.Figure:
    """Chart the forecast by budget, with lines at the user's goal, their budget and the least budget for that goal."""
    budgets = list(curve.forecasts)
    lows = [forecast.low for forecast in curve.forecasts.values()]
    means = [forecast.mean for forecast in curve.forecasts.values()]
    highs = [forecast.high for forecast in curve.forecasts.values()]
    budget_title = f"Budget, {settings.currency}".strip(", ")  # The currency may be empty.
    chart = new_chart("How much money do I need?", height=380, x_title=budget_title, y_title="Tasks")
    band_edge = {"x": budgets, "mode": "lines", "line_width": 0, "hoverinfo": "skip"}
    chart.add_scatter(y=lows, showlegend=False, **band_edge)
    chart.add_scatter(y=highs, name="8 days in 10", fill="tonexty", fillcolor=_PALE_BLUE, **band_edge)
    chart.add_scatter(x=budgets, y=means, name="Expected", mode="lines+markers", line_color=BLUE)
    chart.add_hline(curve.wanted_tasks, line_dash="dot", line_color=GREY, name="Your goal", showlegend=True)
    if settings.budget <= max(budgets):
        chart.add_vline(settings.budget, line_color=GREY, line_width=1, name="Your budget", showlegend=True)
    if curve.least_budget is not None:
        chart.add_vline(
            curve.least_budget, line_dash="dash", line_color=VERMILION, name="Least budget", showlegend=True
        )
    return chart


def backtest_chart(backtest: pd.DataFrame) -> go.Figure:
    """Chart each past day's forecast beside the tasks that were completed on it. The table has a row for each day."""
    days = backtest["day"].astype(str)
    means = backtest["forecast"]
    chart = new_chart("Forecast beside outcome", height=320, y_title="Tasks")
    error_bars = {"array": backtest["high"] - means, "arrayminus": means - backtest["low"], "width": 8}
    chart.add_scatter(x=days, y=means, error_y=error_bars, name="Forecast", mode="markers", marker_color=BLUE)
    outcome_marker = {"color": VERMILION, "symbol": "diamond", "size": 12}
    chart.add_scatter(x=days, y=backtest["completed"], name="Outcome", mode="markers", marker=outcome_marker)
    return chart.update_xaxes(type="category")
