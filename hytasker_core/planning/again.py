"""Plan again in the middle of a campaign: only the tasks that are left, with the money that is left."""

from dataclasses import replace
from datetime import time

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.progress import Progress
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.decisions import Dispatch, Forecast, Route
from hytasker_core.planning.carrying_over import carried_over
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.pass_chances import with_tasks_at_the_same_towers
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import Planner
from hytasker_core.planning.remainder import Remainder, plan_from_history, plan_from_the_campaign
from hytasker_core.planning.rounds import with_round


def planned_again(day: CampaignDay, planner: Planner | None, at: time | None, progress: Progress) -> CampaignDay:
    """Keep all that is done, owed or under way, and choose recruits, and with no calls routes, for the rest.

    A `planner` brings new inputs, such as a longer roster or a larger budget. Without one, the campaign's own serve.
    """
    if day.campaign.has_calls and planner is None:
        raise HyTaskerError(
            Issue(
                "history-needed",
                "Choosing recruits again needs the history of calls, which a campaign file does not hold. "
                "Give it as for the first plan, and plan again from it",
                Remedy.naming("new_plan"),
                ".",
            )
        )
    if planner is not None:
        day = carried_over(day.with_pay_fixed(), planner, progress)
    at = at or max(day.usual_time, day.campaign.settings.dispatch_time)
    day = day.with_pay_fixed()
    if not day.campaign.has_calls:
        day = _with_routes_recalled(day, at)

    remainder = Remainder.of(day, at)
    if not len(remainder.tasks):
        if planner is None:
            raise HyTaskerError("There is nothing left to plan: every task is done, or on a route that is under way.")
        return replace(day, plan=_with_nothing_left(day))
    if planner is not None and day.campaign.has_calls:
        rest = plan_from_history(remainder, planner, progress)
    else:
        rest = plan_from_the_campaign(remainder, progress)
    day = replace(day, plan=_merged(day, rest, remainder.tasks))
    return (
        day if rest.preplanned is None else with_round(day, _routes_in(day, rest.preplanned, rest, remainder.tasks), at)
    )


def _with_routes_recalled(day: CampaignDay, at: time) -> CampaignDay:
    """Free the routes that nobody can have begun. Once anybody has reported, all who were sent may be on their way."""
    if day.ticked or day.testimony.finished:
        return day
    for worker in day.under_way:
        if day.itinerary(worker).leaves >= seconds_of(at):
            day = day.with_assignment(day.assignment_of[worker].rerouted(Route.empty(worker)))
    return day


def _with_nothing_left(day: CampaignDay) -> Plan:
    tasks = day.campaign.tasks
    worth = float(tasks.worth.sum()) if tasks.has_worth else None
    forecast = Forecast(len(tasks), len(tasks), len(tasks), sum(day.owed_cents.values()), worth)
    return replace(day.plan, forecast=forecast, late_chances=None, task_chances=np.ones(len(tasks)), advice={})


def _merged(day: CampaignDay, rest: Plan, left: Ints) -> Plan:
    """The day's plan, with the recruits and the outlook of the plan for its tasks that are `left`."""
    campaign = day.campaign
    recruits = list(day.plan.recruits)
    covers = list(day.plan.pass_chances)
    for recruit, passed in zip(rest.recruits, rest.pass_chances, strict=True):
        person = rest.campaign.opportunistic.ids[recruit]
        if person not in day.recruit_with_id:
            recruits.append(campaign.opportunistic.ids.index(person))
            renumbered = {int(left[task]): chance for task, chance in passed.items()}
            covers.append(with_tasks_at_the_same_towers(campaign.tasks, renumbered))

    task_chances = np.ones(len(campaign.tasks))
    task_chances[left] = rest.task_chances
    settled = len(campaign.tasks) - len(left)
    settled_worth = campaign.tasks.worth.sum() - campaign.tasks.worth[left].sum()
    outlook = rest.forecast
    worth = outlook.mean if outlook.worth is None else outlook.worth
    settled_cents = campaign.budget_cents - rest.campaign.budget_cents
    forecast = replace(
        outlook,
        mean=round(outlook.mean + settled, 1),
        low=outlook.low + settled,
        high=outlook.high + settled,
        spend_cents=None if outlook.spend_cents is None else outlook.spend_cents + settled_cents,
        worth=round(float(worth + settled_worth), 2) if campaign.tasks.has_worth else None,
    )
    return replace(
        day.plan,
        recruits=tuple(recruits),
        pass_chances=tuple(covers),
        forecast=forecast,
        late_chances=_late_chances(day, rest, left),
        task_chances=task_chances,
        advice={int(left[task]): text for task, text in rest.advice.items()},
        preplanned=None,
    )


def _late_chances(day: CampaignDay, rest: Plan, left: Ints) -> Floats | None:
    if rest.late_chances is None:
        return None
    tasks = day.campaign.tasks
    by_site = np.zeros(len(tasks.site_places))
    by_site[tasks.site[left]] = rest.late_chances[rest.campaign.tasks.site]
    return by_site


def _routes_in(day: CampaignDay, dispatch: Dispatch, rest: Plan, left: Ints) -> Dispatch:
    """The routes of the plan for the rest, with the workers and tasks numbered as in the whole campaign."""
    routes = []
    for route in dispatch.routes:
        worker = day.campaign.participatory.ids.index(rest.campaign.participatory.ids[route.worker])
        routes.append(Route.of(day.campaign, worker, left[list(route.tasks)].tolist()))
    return Dispatch(tuple(routes), is_proven=dispatch.is_proven)
