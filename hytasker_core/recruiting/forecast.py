"""Forecast a campaign's result by cross-validation: hold out a day of history, choose without it, and replay it.

Scoring a choice of recruits on the days used to choose it overestimates the result. A *briefing* is what is known
before a day, and a *scenario* adds what happens on it. Days are indices into the history.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import stdtrit

from hytasker_core.model.days import looks_cut_off
from hytasker_core.model.decisions import Forecast
from hytasker_core.model.tasks import Tasks
from hytasker_core.scenario.draws import RandomStream, stratified_draws
from hytasker_core.scenario.scenario import NEVER, Briefing, PlayedDay, Scenario, first_calls

MAX_HELD_OUT = 9
"""The most days that are held out, one at a time."""
_MIN_DEVIATION = 0.5
"""A floor on the standard deviation, in tasks. Tasks and routes are whole, so results always vary about this much."""
_UPPER_QUANTILE = 0.9
"""The upper end of an 80% interval."""


def held_out_scenarios(briefing: Briefing) -> Iterator[Scenario]:
    """A scenario for each recent full day of history, with that day as its test day and the others as its history."""
    campaign = briefing.campaign
    history = briefing.history
    visits = history.opportunistic
    days = _days_to_hold_out(briefing)
    random = RandomStream.FORECAST.of(campaign.settings.seed)
    accepts_by_day = stratified_draws(random, campaign.participatory.acceptance_rate, max(len(days), 2))
    if len(history.days) == 1:
        # Nothing can be held out, so bracket the truth: the day repeats itself, or no recruit is seen.
        first_call = first_calls(visits, campaign.visit_columns)
        yield Scenario(briefing, PlayedDay(first_call, accepts_by_day[0]))
        yield Scenario(briefing, PlayedDay(np.full_like(first_call, NEVER), accepts_by_day[1]))
        return
    for day, accepts in zip(days, accepts_by_day, strict=True):
        # Someone seen on this day alone would not have been a candidate without it.
        is_by_a_candidate = np.isin(visits.worker, visits.worker[visits.day != day])
        first_call = first_calls(visits.where(is_by_a_candidate & (visits.day == day)), campaign.visit_columns)
        yield Scenario(Briefing(campaign, history.without_day(day), history.days[day]), PlayedDay(first_call, accepts))


def _days_to_hold_out(briefing: Briefing) -> list[int]:
    """The latest days whose record does not look cut off. If fewer than two qualify, simply the latest days."""
    visits = briefing.history.opportunistic
    recent_days = list(range(len(briefing.history.days)))[-2 * MAX_HELD_OUT :]
    call_times = [visits.second[visits.day == day] for day in recent_days]
    full_days = [
        day for day, times in zip(recent_days, call_times, strict=True) if not looks_cut_off(times, call_times)
    ]
    if len(full_days) < 2:
        return recent_days[-MAX_HELD_OUT:]
    return full_days[-MAX_HELD_OUT:]


def forecast_from(
    completed: Sequence[float], tasks: Tasks, spent_cents: Sequence[float], worths: Sequence[float]
) -> Forecast:
    """The forecast from each replayed day's tasks completed, pay, and worth done.

    Its interval is Student's 80% prediction interval for one more day.
    """
    day_count = len(completed)
    mean = float(np.mean(completed))
    deviation = max(float(np.std(completed, ddof=1)), _MIN_DEVIATION)
    margin = stdtrit(day_count - 1, _UPPER_QUANTILE) * deviation * np.sqrt(1 + 1 / day_count)
    worth = None
    if tasks.has_worth:
        worth = round(float(np.mean(worths)), 2)
    return Forecast(
        mean=round(mean, 1),
        low=max(round(mean - margin), 0),
        high=min(round(mean + margin), len(tasks)),
        spend_cents=round(np.mean(spent_cents)),
        worth=worth,
    )
