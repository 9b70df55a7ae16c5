"""A plan for a day that has not happened yet."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.base.text import sentence
from hytasker_core.ingest.load import without_calls
from hytasker_core.methods.table import METHODS, Peeking, Strategy, peeks, strategy_of
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import Dataset, StatedClock
from hytasker_core.model.decisions import Dispatch, Forecast, Recruitment, Route, pay_of
from hytasker_core.model.outcome import Reason
from hytasker_core.model.settings import MOST_HISTORY_DAYS
from hytasker_core.model.user_lists import UserLists
from hytasker_core.planning.advice import advice_for
from hytasker_core.planning.chances import task_chances
from hytasker_core.planning.preplanning import preplan
from hytasker_core.planning.unreachable import advice_for_unreachable
from hytasker_core.recruiting.forecast import forecast_from, held_out_days
from hytasker_core.recruiting.prediction import learned_chances
from hytasker_core.routing.unserved import Diagnosis, diagnose_unserved, route_states
from hytasker_core.scenario.roster_settings import settings_without_calls
from hytasker_core.scenario.scenario import Briefing, build_briefing
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.day import play
from hytasker_core.simulation.warm_up import warm_up

DEFAULT_METHOD = "hytasker-plus"
PLANNING_METHODS = tuple(method for method in METHODS if not peeks(method))
UNUSED_SETTINGS = ("test_day", "history_days")
_MOST_OFFERED = 5_000
_WORTH_NAMING = 0.05
_ROUGH_EFFORT = 0.1


@dataclass(frozen=True, eq=False)
class Plan:
    """All that the day needs, and no calls."""

    data_name: str
    clock: StatedClock
    campaign: Campaign
    user_lists: UserLists
    history_days: tuple[date, ...]
    day: date
    method: Strategy
    recruits: tuple[int, ...]
    covers: tuple[dict[int, float], ...]
    """For each recruit, the towers with tasks, or with no calls the tasks, that they may pass, and the chance."""
    forecast: Forecast
    late_chances: Floats | None
    task_chances: Floats
    advice: dict[int, str]
    """For each task that nobody can reach, what would help. With no calls, for each that is left out."""
    preplanned: Dispatch | None = None
    """With no calls, the routes to hand out."""

    @property
    def routes(self) -> tuple[Route, ...]:
        return self.preplanned.routes if self.preplanned else ()

    @property
    def reserve_cents(self) -> int:
        """The money to keep back for dispatch."""
        return self.campaign.money_after(self.recruits)

    @property
    def people(self) -> tuple[str, ...]:
        """The id of everyone whom the plan knows."""
        listed = (person.user for person in self.user_lists.roster)
        return tuple(dict.fromkeys([*self.campaign.opportunistic.ids, *self.campaign.participatory.ids, *listed]))

    def chance_in_passing(self, task: int, recruits: Collection[int]) -> float:
        """That any of these recruits passes the task."""
        covers = [passed for recruit, passed in zip(self.recruits, self.covers, strict=True) if recruit in recruits]
        return 1 - math.prod(1 - passed.get(self._passed_at(task), 0) for passed in covers)

    def tasks_passed_by(self, recruit: int) -> list[int]:
        passed = self.covers[self.recruits.index(recruit)]
        return [task for task in range(len(self.campaign.tasks)) if self._passed_at(task) in passed]

    def _passed_at(self, task: int) -> int:
        return int(self.campaign.tasks.tower[task]) if self.campaign.has_calls else task


@dataclass(frozen=True, eq=False)
class Planner:
    """Plans for one set of inputs, with all the data before `day` as history."""

    trial: Trial
    day: date
    method: Strategy

    @classmethod
    def of(cls, trial: Trial, day: date | None = None, method: str | Strategy = DEFAULT_METHOD) -> "Planner":
        if peeks((method := strategy_of(method)).id):
            raise HyTaskerError(f"{method.id} needs to see the day first, so it cannot plan. Use {DEFAULT_METHOD}.")
        if not trial.dataset.towers and not (trial.user_lists.tasks and trial.user_lists.roster):
            lacking = "a roster (--roster FILE)" if trial.user_lists.tasks else "a list of tasks (--task-file FILE)"
            raise HyTaskerError(f"With no calls, a plan is made from your two lists. Give {lacking}.")
        settings = replace(trial.settings, test_day=None, history_days=MOST_HISTORY_DAYS)
        return cls(replace(trial, settings=settings), day or next_day(trial.dataset, settings.weekdays_only), method)

    def with_budget(self, budget: float) -> "Planner":
        return replace(self, trial=replace(self.trial, settings=replace(self.trial.settings, budget=budget)))

    def key(self, what: str) -> tuple[object, ...]:
        return *self.trial.key(what), self.day, self.method

    def briefing(self, progress: Progress = silent) -> Briefing:
        trial = self.trial
        return build_briefing(trial.dataset, trial.settings, self.day, trial.user_lists, trial.memo, progress)

    def people(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Those who could be pinned, and all who could be excluded."""
        user_lists = replace(self.trial.user_lists, pinned=frozenset(), excluded=frozenset())
        campaign = build_briefing(
            self.trial.dataset, self.trial.settings, self.day, user_lists, self.trial.memo
        ).campaign
        can_pin = (
            campaign.opportunistic.ids
            if user_lists.roster
            else self.trial.dataset.user_ids[:_MOST_OFFERED] + campaign.opportunistic.ids
        )
        return can_pin, campaign.opportunistic.ids + campaign.participatory.ids

    def recruitment(self, progress: Progress = silent) -> tuple[Recruitment, Forecast]:
        def recruit() -> tuple[Recruitment, Forecast]:
            if self.trial.dataset.towers:
                return recruit_and_forecast(self.briefing(), self.method, progress)
            outlook = preplan(self.briefing(), self.method, progress, _ROUGH_EFFORT)
            return outlook.recruitment, outlook.forecast

        return self.trial.memo.get(self.key("recruits"), recruit, progress)

    def plan(self, progress: Progress = silent) -> Plan:
        return self.trial.memo.get(
            (*self.key("plan"), self.trial.dataset.name, self.trial.dataset.clock),
            lambda: self._plan(progress) if self.trial.dataset.towers else self._plan_ahead(progress),
            progress,
        )

    def _plan_ahead(self, progress: Progress) -> Plan:
        briefing = self.briefing(part_of(progress, 0, 0.15))
        return plan_from_lists(
            briefing, self.trial.user_lists, self.method, self.trial.dataset, part_of(progress, 0.15, 1)
        )

    def _plan(self, progress: Progress) -> Plan:
        briefing = self.briefing(part_of(progress, 0, 0))
        campaign, sites = briefing.campaign, briefing.campaign.tasks.site_towers
        recruitment, forecast = self.recruitment(part_of(progress, 0, 0.8))
        chances = learned_chances(briefing)
        covers = tuple(
            {int(sites[n]): round(float(row[n]), 3) for n in np.argsort(-row, kind="stable") if row[n] >= _WORTH_NAMING}
            for row in chances.whole_day[list(recruitment.recruits)]
        )
        return Plan(
            self.trial.dataset.title,
            self.trial.dataset.clock,
            campaign,
            self.trial.user_lists,
            briefing.history.days,
            self.day,
            self.method,
            recruitment.recruits,
            covers,
            forecast,
            recruitment.late_chances,
            task_chances(campaign, chances, recruitment, self.method.dispatch, part_of(progress, 0.8, 1)),
            advice_for_unreachable(self.trial.dataset, briefing, recruitment.recruits, self.trial.user_lists),
        )


def plan_from_lists(
    briefing: Briefing, user_lists: UserLists, method: Strategy, data: Dataset, progress: Progress
) -> Plan:
    """A plan with no calls, in which the routes are laid out beforehand. Of `data` it takes only the name and clock."""
    campaign = briefing.campaign
    outlook = preplan(briefing, method, progress)
    recruits = outlook.recruitment.recruits
    routes = outlook.dispatch.routes if outlook.dispatch else ()
    by_task = briefing.visit_chances()[list(recruits)][:, campaign.tasks.site]
    standing = route_states(campaign, routes, campaign.participatory.acceptance_rate > 0)
    money = campaign.money_after(recruits) - pay_of(routes)
    left_out = diagnose_unserved(campaign, np.flatnonzero(outlook.task_chances == 0).tolist(), standing, money)
    if not outlook.dispatch:
        left_out = dict.fromkeys(left_out, Diagnosis(Reason.NO_DISPATCH))
    return Plan(
        data.title,
        data.clock,
        campaign,
        user_lists,
        (),
        briefing.date,
        method,
        recruits,
        tuple({int(task): float(row[task]) for task in np.flatnonzero(row)} for row in by_task),
        outlook.forecast,
        outlook.recruitment.late_chances,
        outlook.task_chances,
        {
            task: f"{sentence(m.reason.text)} {sentence(advice_for(campaign, user_lists, m))}"
            for task, m in left_out.items()
        },
        outlook.dispatch,
    )


def trial_without_calls(
    user_lists: UserLists, stated: Mapping[str, Any], street_file: Source | None, progress: Progress
) -> Trial:
    settings = settings_without_calls(user_lists, stated)
    return Trial(
        without_calls(street_file if user_lists.tasks else None, user_lists.places, progress), settings, user_lists
    )


def recruit_and_forecast(briefing: Briefing, method: Strategy, progress: Progress) -> tuple[Recruitment, Forecast]:
    """A method that makes no forecast of its own is played on each held-out day of history."""
    recruit = method.recruit
    assert not isinstance(recruit, Peeking)
    warm_up(method, progress)
    recruitment = recruit(briefing, progress)
    if recruitment.forecast:
        return recruitment, recruitment.forecast
    outcomes = [play(scenario, method, progress) for scenario in held_out_days(briefing)]
    completed, spent = [one.completed for one in outcomes], [one.spent_cents for one in outcomes]
    tasks = briefing.campaign.tasks
    return recruitment, forecast_from(completed, tasks, spent, [one.worth(tasks) for one in outcomes])


def next_day(dataset: Dataset, weekdays_only: bool) -> date:
    """The day after the data ends; the next weekday if only weekdays count, or a week of data has no others."""
    if not dataset.days:
        return date.today() + timedelta(days=1)
    day = dataset.days[-1] + timedelta(days=1)
    weekdays = weekdays_only or (len(dataset.days) > 5 and all(seen.weekday() < 5 for seen in dataset.days))
    return day + timedelta(days=7 - day.weekday()) if weekdays and day.weekday() > 4 else day
