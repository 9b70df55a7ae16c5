"""Choose the planner that suits the inputs, and the day to plan for."""

from dataclasses import replace
from datetime import date, timedelta

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.methods.table import Strategy, peeks, strategy_of
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import MOST_HISTORY_DAYS
from hytasker_core.model.user_lists import UserLists
from hytasker_core.planning.call_planner import CallPlanner
from hytasker_core.planning.planner import DEFAULT_METHOD, Planner
from hytasker_core.planning.roster_planner import RosterPlanner
from hytasker_core.simulation.comparison import Trial


def planner_for(trial: Trial, day: date | None = None, method: str | Strategy = DEFAULT_METHOD) -> Planner:
    """The planner from calls, or the one from a roster if the trial's data holds none."""
    method = strategy_of(method)
    if peeks(method.id):
        raise HyTaskerError(f"{method.id} needs to see the day first, so it cannot plan. Use {DEFAULT_METHOD}.")
    settings = replace(trial.settings, test_day=None, history_days=MOST_HISTORY_DAYS)
    trial = replace(trial, settings=settings)
    day = day or next_day(trial.dataset, settings.weekdays_only)
    if trial.dataset.has_calls:
        return CallPlanner(trial, day, method)
    _require_both(trial.user_lists)
    return RosterPlanner(trial, day, method)


def _require_both(lists: UserLists) -> None:
    cause = "With no calls, a plan is made from your two lists."
    if not lists.tasks:
        raise HyTaskerError(Issue("no-tasks", f"{cause} Give a list of tasks", Remedy.naming("task_file"), "."))
    if not lists.roster:
        raise HyTaskerError(Issue("no-roster", f"{cause} Give a roster", Remedy.naming("roster"), "."))


def next_day(dataset: Dataset, weekdays_only: bool) -> date:
    """The day after the data ends; the next weekday if only weekdays count, or a week of data has no others."""
    if not dataset.days:
        return date.today() + timedelta(days=1)
    day = dataset.days[-1] + timedelta(days=1)
    weekdays = weekdays_only or (len(dataset.days) > 5 and all(seen.weekday() < 5 for seen in dataset.days))
    return day + timedelta(days=7 - day.weekday()) if weekdays and day.weekday() > 4 else day
