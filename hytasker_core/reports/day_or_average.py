"""Explain why the Compare page and the Plan page give different numbers for the same settings.

Compare plays one past day, the test day. Plan gives the mean of the days that may come. It often uses another method,
and unless there is a roster, other workers: they are drawn from the people in the history, which is not the same.
"""

from hytasker_core.base.text import counted
from hytasker_core.methods.table import label_of
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Forecast
from hytasker_core.model.outcome import Outcome
from hytasker_core.planning.plans.plan import Plan
from hytasker_core.reports.phrases import joined
from hytasker_core.simulation.comparison import PlayedComparison


def why_they_differ(comparison: PlayedComparison, shown: Outcome, planned: Outcome, plan: Plan) -> str:
    """Account for the gap between a played day and a plan's forecast. Empty if both give the same number of tasks.

    `shown` is the outcome that Compare shows, and `planned` that of the plan's method on the same test day.
    """
    expected = round(plan.forecast.mean)
    if shown.completed == expected:
        return ""
    sentences = [
        f"Why {counted(shown.completed, 'task')} on Compare and {expected:,} on Plan? "
        f"Compare plays one past day, {comparison.test_day}, and Plan gives the average for a coming one."
    ]
    if planned.method != shown.method:
        sentences.append(
            f"Plan also has another method: {label_of(planned.method)} did {planned.completed:,} on that day, "
            f"where {label_of(shown.method)} did {shown.completed:,}."
        )
    if planned.completed == expected:
        return " ".join(sentences)
    if _workers(comparison.campaign) == _workers(plan.campaign):
        sentences.append(_how_usual(planned.completed, plan.forecast))
    else:
        # Only a forecast for Compare's own workers can tell whether the day was a usual one.
        sentences.append(_how_usual(planned.completed, planned.forecast))
        sentences.append("And Plan draws other workers at random, since it learns from other days.")
    return joined(" ", sentences)


def _workers(campaign: Campaign) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return campaign.opportunistic.ids, campaign.participatory.ids


def _how_usual(completed: int, forecast: Forecast | None) -> str:
    if forecast is None:
        return ""
    usual_range = f"With those workers, 8 days in 10 should bring {forecast.low:,} to {forecast.high:,}"
    if completed < forecast.low:
        return f"{usual_range}, so it was a poor day, or the forecast is too hopeful."
    if completed > forecast.high:
        return f"{usual_range}, so it was a good day, or the forecast is too careful."
    return f"{usual_range}, so it was an ordinary day."
