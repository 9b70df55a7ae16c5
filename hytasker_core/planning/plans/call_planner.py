"""Plan from call records: recruits are chosen now, and routes on the day.

A *recruit* does a task by happening to call at its tower. A *site* is a group of tasks with one place and the same
terms. The *briefing* holds the campaign and its history of calls, and the planner's *trial* holds the inputs.
"""

from datetime import date

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.progress import Progress, part_of
from hytasker_core.base.text import counted
from hytasker_core.methods.table import Peeking, Strategy
from hytasker_core.model.decisions import Forecast, Recruitment
from hytasker_core.model.tasks import Tasks
from hytasker_core.model.user_lists import MAX_MONEY
from hytasker_core.planning.plans.pass_chances import chances_by_task
from hytasker_core.planning.plans.plan import Plan
from hytasker_core.planning.plans.planner import Planner
from hytasker_core.planning.plans.task_chances import task_chances
from hytasker_core.planning.plans.unreachable import advice_for_unreachable
from hytasker_core.recruiting.forecast import forecast_from, held_out_scenarios
from hytasker_core.recruiting.prediction import learned_chances
from hytasker_core.scenario.calendar import full_days
from hytasker_core.scenario.scenario import Briefing
from hytasker_core.simulation.day import play
from hytasker_core.simulation.warm_up import warm_up

_MIN_PASS_CHANCE = 0.05
"""A plan lists a task for a recruit only if their chance of passing it is at least this."""
_MAX_DAYS_SEARCHED = 1_000


class CallPlanner(Planner):
    """Plans with all the calls before its day as history."""

    def _recruit(self, progress: Progress) -> tuple[Recruitment, Forecast]:
        return recruit_and_forecast(self.briefing(), self.method, progress)

    def _make_plan(self, progress: Progress) -> Plan:
        dataset = self.trial.dataset
        user_lists = self.trial.user_lists
        briefing = self.briefing(part_of(progress, 0, 0))
        campaign = briefing.campaign
        recruitment, forecast = self.recruitment(part_of(progress, 0, 0.8))
        recruits = recruitment.recruits
        call_chances = learned_chances(briefing)
        chances_done = task_chances(
            campaign, call_chances, recruitment, self.method.dispatch, part_of(progress, 0.8, 1)
        )
        return Plan(
            data_name=dataset.title,
            clock=dataset.clock,
            campaign=campaign,
            user_lists=user_lists,
            history_days=briefing.history.days,
            day=self.day,
            method=self.method,
            recruits=recruits,
            pass_chances=tuple(_likely_tasks(campaign.tasks, call_chances.whole_day[recruit]) for recruit in recruits),
            forecast=forecast,
            late_chances=recruitment.late_chances,
            task_chances=chances_done,
            advice=advice_for_unreachable(dataset, briefing, recruits, user_lists),
        )

    def replayable_days(self, least_history: int) -> list[date]:
        days = full_days(self.trial.dataset, self.trial.settings, least_history, _MAX_DAYS_SEARCHED)
        return [day for day in days if day < self.day]

    def explain_shortfall(self) -> str:
        unreachable = len(self.with_budget(MAX_MONEY).plan().advice)
        subject = "The missing tasks"
        if unreachable:
            subject = f"{counted(unreachable, 'task is', 'tasks are')} out of everyone's reach, and the rest"
        return (
            f"{subject} depend on a recruit passing by or on workers who are full, out of time or decline. "
            "More volunteers or higher task limits would help."
        )


def recruit_and_forecast(briefing: Briefing, method: Strategy, progress: Progress) -> tuple[Recruitment, Forecast]:
    """Choose the recruits, and forecast the day.

    A method that makes no forecast of its own is played on days of the history, each held out from the rest in turn.
    """
    assert not isinstance(method.recruit, Peeking), "A method that must see the day first cannot plan."
    warm_up(method, progress)
    recruitment = method.recruit(briefing, progress)
    if recruitment.forecast:
        return recruitment, recruitment.forecast
    tasks = briefing.campaign.tasks
    outcomes = [play(scenario, method, progress) for scenario in held_out_scenarios(briefing)]
    completed = [outcome.completed for outcome in outcomes]
    spent_cents = [outcome.spent_cents for outcome in outcomes]
    worth_done = [outcome.worth(tasks) for outcome in outcomes]
    return recruitment, forecast_from(completed, tasks, spent_cents, worth_done)


def _likely_tasks(tasks: Tasks, site_chances: Floats) -> dict[int, float]:
    """By task, one recruit's chances of at least `_MIN_PASS_CHANCE`, the likeliest tower first."""
    by_tower = {}
    for site in np.argsort(-site_chances, kind="stable"):
        if site_chances[site] >= _MIN_PASS_CHANCE:
            by_tower[int(tasks.site_towers[site])] = round(float(site_chances[site]), 3)
    return chances_by_task(tasks, by_tower)
