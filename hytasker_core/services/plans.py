"""Plan a real campaign for a day that has not happened yet, and write its campaign file.

There are two planners, and both give a `Plan`. The one from calls chooses recruits, and leaves the routes to the day.
The one from a roster needs only a task list and volunteers, and lays out the routes too.
"""

from collections.abc import Mapping
from pathlib import Path

from hytasker_core.base.output import locked, refuse_replacing, write_files
from hytasker_core.planning.backtest import backtest
from hytasker_core.planning.budget_curve import TARGET, BudgetCurve, budget_curve, is_quick
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import DEFAULT_METHOD, PLANNING_METHODS, UNUSED_SETTINGS, Planner
from hytasker_core.planning.planners import next_day, planner_for
from hytasker_core.planning.roster_planner import trial_without_calls
from hytasker_core.planning.rounds import dispatched
from hytasker_core.scenario.roster_settings import settings_without_calls
from hytasker_core.storage.campaign_file import campaign_file
from hytasker_core.storage.replacing import make_way

__all__ = [
    "DEFAULT_METHOD",
    "PLANNING_METHODS",
    "TARGET",
    "UNUSED_SETTINGS",
    "BudgetCurve",
    "Plan",
    "Planner",
    "backtest",
    "budget_curve",
    "day_as_planned",
    "is_quick",
    "next_day",
    "plan_file",
    "planner_for",
    "save_plan",
    "settings_without_calls",
    "trial_without_calls",
]


def day_as_planned(plan: Plan) -> CampaignDay:
    """The plan's day with any routes that it has laid out already sent."""
    day = CampaignDay(plan)
    if plan.preplanned:
        return dispatched(day)
    return day


def plan_file(plan: Plan) -> bytes:
    """The campaign file of a plan whose day has not begun."""
    return campaign_file(CampaignDay(plan))


def save_plan(
    plan: Plan, path: Path, *, replace: bool, how_to_replace: str, other_files: Mapping[Path, bytes] | None = None
) -> list[str]:
    """Write a plan's campaign file and any other files, all of them or none, and give the warnings.

    An existing file is refused unless `replace` is set, and the refusal says `how_to_replace`. If a campaign that has
    begun is replaced, a copy of it is kept beside the new file.
    """
    with locked(path):
        if not replace:
            refuse_replacing(path, how_to_replace)
        backup, warnings = make_way(path)
        write_files({**backup, path: plan_file(plan), **(other_files or {})}, campaign=path)
    return warnings
