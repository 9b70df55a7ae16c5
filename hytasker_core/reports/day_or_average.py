"""Explain why the Compare page and the Plan page give different numbers for the same settings.

Compare plays one past day, the test day. Plan gives the mean of the days that may come, and often by another method.
"""

from hytasker_core.base.text import counted
from hytasker_core.methods.table import label_of
from hytasker_core.model.decisions import Forecast
from hytasker_core.model.outcome import Outcome
from hytasker_core.simulation.comparison import PlayedComparison


def why_they_differ(comparison: PlayedComparison, shown: Outcome, planned: Outcome, forecast: Forecast) -> str:
    """Account for the gap between a played day and a plan's forecast. Empty if both give the same number of tasks.

    `shown` is the outcome that Compare shows, and `planned` that of the plan's method on the same test day.
    """
    expected = round(forecast.mean)
    if shown.completed == expected:
        return ""
    sentences = [
        f"Why {counted(shown.completed, 'task')} on Compare and {expected:,} on Plan? "
        f"Compare plays one past day, {comparison.test_day}. Plan gives the average for a coming day."
    ]
    if planned.method != shown.method:
        sentences.append(
            f"Plan also uses {label_of(planned.method)} and not {label_of(shown.method)}, "
            f"and on that day it did {planned.completed:,}."
        )
    if planned.completed != expected:
        sentences.append(_how_unusual(planned.completed, forecast))
    return " ".join(sentences)


def _how_unusual(completed: int, forecast: Forecast) -> str:
    usual_range = f"Plan expects {forecast.low:,} to {forecast.high:,} on 8 days in 10"
    if completed < forecast.low:
        return f"{usual_range}, so that was a poor day, or the plan is too hopeful."
    if completed > forecast.high:
        return f"{usual_range}, so that was a good day, or the plan is too careful."
    return f"{usual_range}, so that was an ordinary day."
