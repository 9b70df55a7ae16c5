"""Forecast from days that the choice never saw. Scoring a choice on the days that chose it would flatter it."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import stdtrit

from hytasker_core.model.days import looks_cut_off
from hytasker_core.model.decisions import Forecast
from hytasker_core.model.tasks import Tasks
from hytasker_core.scenario.draws import RandomStream, spread_evenly
from hytasker_core.scenario.scenario import NEVER, Briefing, PlayedDay, Scenario, first_calls

MOST_HELD_OUT = 9
# Whole tasks and whole routes move a result by about this much, however steady the people are.
_LEAST_SPREAD = 0.5


def held_out_days(briefing: Briefing) -> Iterator[Scenario]:
    """Give each recent full day of history as a test day, with the other days as its history."""
    campaign, history = briefing.campaign, briefing.history
    visits, sites = history.opportunistic, campaign.visit_columns
    days = _days_to_hold_out(briefing)
    random = RandomStream.FORECAST.of(campaign.settings.seed)
    accepting = spread_evenly(random, campaign.participatory.acceptance_rate, max(len(days), 2))
    if len(history.days) == 1:
        # Nothing can be held out, so bracket the truth: the day repeats itself, or no recruit is seen.
        calls = first_calls(visits, sites)
        for first_call, accepts in zip((calls, np.full_like(calls, NEVER)), accepting, strict=True):
            yield Scenario(briefing, PlayedDay(first_call, accepts))
        return
    for day, accepts in zip(days, accepting, strict=True):
        # Someone seen on this day alone would not have been a candidate without it.
        known = np.isin(visits.worker, visits.worker[visits.day != day])
        played = PlayedDay(first_calls(visits.where(known & (visits.day == day)), sites), accepts)
        yield Scenario(Briefing(campaign, history.without(day), history.days[day]), played)


def _days_to_hold_out(briefing: Briefing) -> list[int]:
    visits = briefing.history.opportunistic
    recent = list(range(len(briefing.history.days)))[-2 * MOST_HELD_OUT :]
    seconds = [visits.second[visits.day == day] for day in recent]
    full = [day for day, user_lists in zip(recent, seconds, strict=True) if not looks_cut_off(user_lists, seconds)]
    return (full if len(full) > 1 else recent)[-MOST_HELD_OUT:]


def forecast_from(
    completed: Sequence[float], tasks: Tasks, spent_cents: Sequence[float], worths: Sequence[float]
) -> Forecast:
    """Student's 80% interval for one more day."""
    count, mean = len(completed), float(np.mean(completed))
    spread = max(float(np.std(completed, ddof=1)), _LEAST_SPREAD)
    margin = stdtrit(count - 1, 0.9) * spread * np.sqrt(1 + 1 / count)
    low, high = max(round(mean - margin), 0), min(round(mean + margin), len(tasks))
    worth = round(float(np.mean(worths)), 2) if tasks.has_worth else None
    return Forecast(round(mean, 1), low, high, round(np.mean(spent_cents)), worth)
