"""The chart of a plan on made-up people: the tasks to expect at each budget, with residents and with app users."""

import plotly.graph_objects as go

from hytasker_core.figures.charts.plan import budget_curve_chart
from hytasker_core.figures.palette import PURPLE, VERMILION
from hytasker_core.model.settings import Settings
from hytasker_core.planning.plans.budget_range import BudgetRange


def budget_range_chart(money_range: BudgetRange, settings: Settings) -> go.Figure:
    """Chart the budget curve of the plan's own people, and beside it that of the other crowding."""
    own = money_range.crowding
    other_curve = money_range.curves[own.other]
    chart = budget_curve_chart(money_range.curves[own], settings)
    chart.update_traces(name=own.label.capitalize(), selector={"name": "Expected"})
    chart.add_scatter(
        x=list(other_curve.forecasts),
        y=[forecast.mean for forecast in other_curve.forecasts.values()],
        name=own.other.label.capitalize(),
        mode="lines+markers",
        line_color=PURPLE,
        marker_symbol="diamond",
    )
    if other_curve.least_budget is not None:
        chart.add_vline(other_curve.least_budget, line_dash="dash", line_color=VERMILION)
    return chart
