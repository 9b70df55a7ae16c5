"""Plan from a task list and a roster alone: recruits and routes are both chosen beforehand."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hytasker_core.base.progress import Progress, part_of
from hytasker_core.base.source import Source
from hytasker_core.base.text import sentence
from hytasker_core.ingest.load import without_calls
from hytasker_core.methods.table import Strategy
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.decisions import Forecast, Recruitment, pay_of
from hytasker_core.model.outcome import Reason
from hytasker_core.model.user_lists import UserLists
from hytasker_core.planning.advice import advice_for
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import Planner
from hytasker_core.planning.preplanning import preplan
from hytasker_core.routing.unserved import Diagnosis, diagnose_unserved, route_states
from hytasker_core.scenario.roster_settings import settings_without_calls
from hytasker_core.scenario.scenario import Briefing
from hytasker_core.simulation.comparison import Trial

_ROUGH_EFFORT = 0.1


class RosterPlanner(Planner):
    """Plans for an organizer who has no call records."""

    def _recruit(self, progress: Progress) -> tuple[Recruitment, Forecast]:
        outlook = preplan(self.briefing(), self.method, progress, _ROUGH_EFFORT)
        return outlook.recruitment, outlook.forecast

    def _make_plan(self, progress: Progress) -> Plan:
        briefing = self.briefing(part_of(progress, 0, 0.15))
        return plan_from_lists(
            briefing, self.trial.user_lists, self.method, self.trial.dataset, part_of(progress, 0.15, 1)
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
