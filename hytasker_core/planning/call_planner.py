"""Plan from call records: recruits are chosen now, and routes on the day."""

import numpy as np

from hytasker_core.base.progress import Progress, part_of
from hytasker_core.methods.table import Peeking, Strategy
from hytasker_core.model.decisions import Forecast, Recruitment
from hytasker_core.planning.chances import task_chances
from hytasker_core.planning.pass_chances import chances_by_task
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import Planner
from hytasker_core.planning.unreachable import advice_for_unreachable
from hytasker_core.recruiting.forecast import forecast_from, held_out_days
from hytasker_core.recruiting.prediction import learned_chances
from hytasker_core.scenario.scenario import Briefing
from hytasker_core.simulation.day import play
from hytasker_core.simulation.warm_up import warm_up

_WORTH_NAMING = 0.05


class CallPlanner(Planner):
    """Plans with all the calls before its day as history."""

    def _recruit(self, progress: Progress) -> tuple[Recruitment, Forecast]:
        return recruit_and_forecast(self.briefing(), self.method, progress)

    def _make_plan(self, progress: Progress) -> Plan:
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
            tuple(chances_by_task(campaign.tasks, by_tower) for by_tower in covers),
            forecast,
            recruitment.late_chances,
            task_chances(campaign, chances, recruitment, self.method.dispatch, part_of(progress, 0.8, 1)),
            advice_for_unreachable(self.trial.dataset, briefing, recruitment.recruits, self.trial.user_lists),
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
