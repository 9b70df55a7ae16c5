"""Make the same plan for each of the last few days, from the days before it."""

from dataclasses import replace

import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.model.user_lists import Kind, UserLists, Volunteer
from hytasker_core.planning.call_planner import recruit_and_forecast
from hytasker_core.planning.planner import Planner
from hytasker_core.scenario.calendar import full_days

_DAYS = 5
_LEAST_HISTORY = 2


def backtest(planner: Planner, progress: Progress = silent) -> pd.DataFrame:
    """Give a row for each day: the forecast beside the outcome."""
    if not planner.trial.dataset.towers:
        raise HyTaskerError(
            Issue(
                "backtest-without-calls",
                "A backtest replays the calls of earlier days, and there are none. Do without it",
                Remedy.naming("backtest"),
                ".",
            )
        )
    base = replace(planner.trial, user_lists=_with_the_plans_people(planner))
    days = [day for day in full_days(base.dataset, base.settings, _LEAST_HISTORY, 1_000) if day < planner.day][:_DAYS]
    if not days:
        raise HyTaskerError(f"A backtest needs a full day after {_LEAST_HISTORY} days of history. Load more days.")
    rows = []
    for number, day in enumerate(reversed(days)):
        step = part_of(progress, number / len(days), (number + 1) / len(days), f"{day}: ")
        trial = replace(base, settings=replace(base.settings, test_day=day))
        outcome = trial.outcome(planner.method, step)
        forecast = outcome.forecast or recruit_and_forecast(trial.scenario.briefing, planner.method, step)[1]
        inside = forecast.low <= outcome.completed <= forecast.high
        history = len(trial.scenario.briefing.history.days)
        rows.append((day, history, forecast.mean, forecast.low, forecast.high, outcome.completed, inside))
    return pd.DataFrame(rows, columns=["day", "history days", "forecast", "low", "high", "completed", "inside"])


def _with_the_plans_people(planner: Planner) -> UserLists:
    """Drawn workers would differ from day to day, so fix them as a roster."""
    user_lists, campaign = planner.trial.user_lists, planner.briefing().campaign
    sent = campaign.participatory
    drawn = (
        *(Volunteer(user, Kind.OPPORTUNISTIC) for user in campaign.opportunistic.ids),
        *(
            Volunteer(user, Kind.PARTICIPATORY, int(limit), float(rate))
            for user, limit, rate in zip(sent.ids, sent.task_limit, sent.acceptance_rate, strict=True)
        ),
    )
    return replace(user_lists, roster=user_lists.roster or drawn)
