"""What is left of a campaign, planned as a smaller campaign of its own."""

from dataclasses import dataclass, replace
from datetime import time

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.progress import Progress
from hytasker_core.model.campaign import Campaign, OpportunisticWorkers, ParticipatoryWorkers
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.model.settings import Settings
from hytasker_core.model.tasks import Tasks
from hytasker_core.model.user_lists import ListedTask
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import Planner
from hytasker_core.planning.roster_planner import plan_from_lists
from hytasker_core.planning.rounds import free_workers
from hytasker_core.scenario.daily_ways import stated_chances
from hytasker_core.scenario.history import History, Visits
from hytasker_core.scenario.scenario import Briefing


@dataclass(frozen=True, eq=False)
class Remainder:
    day: CampaignDay
    tasks: Ints
    """Those that are neither done nor on a route."""
    settings: Settings
    """With the money that is left as the budget, and the rewards of the recruits who stay on top."""
    staying: frozenset[str]
    """The recruits who are still at work. The new plan must count on them."""
    unavailable: frozenset[str]
    """Those who have a route, have finished or dropped out, or whose hours are over."""

    @classmethod
    def of(cls, day: CampaignDay, at: time) -> "Remainder":
        campaign = day.campaign
        taken = [*day.ticked, *day.seen, *day.holders]
        tasks = np.setdiff1d(np.arange(len(campaign.tasks)), taken)
        budget_cents = day.money_left_cents + campaign.recruiting_cents(day.awaited_recruits)
        staying = frozenset(campaign.opportunistic.ids[recruit] for recruit in day.awaited_recruits)
        busy = {day.worker_id(worker) for worker in np.flatnonzero(~free_workers(day)).tolist()}
        gone = {one.user for one in day.plan.user_lists.roster if one.limits.free_until and one.limits.free_until <= at}
        unavailable = frozenset({*busy, *gone, *day.declined, *day.recruit_with_id}) - staying
        settings = replace(campaign.settings, budget=budget_cents / 100, dispatch_time=at)
        return cls(day, tasks, settings, staying, unavailable)


def plan_from_history(remainder: Remainder, planner: Planner, progress: Progress) -> Plan:
    """With calls. The planner has the history, which the campaign lacks."""
    campaign = remainder.day.campaign
    user_lists = remainder.day.plan.user_lists
    tasks = user_lists.tasks or [ListedTask(campaign.tower_id(tower)) for tower in campaign.tasks.tower]
    rest = replace(
        user_lists,
        tasks=tuple(tasks[task] for task in remainder.tasks),
        pinned=(user_lists.pinned | remainder.staying) - remainder.unavailable,
        excluded=user_lists.excluded | remainder.unavailable,
    )
    return replace(planner, trial=replace(planner.trial, settings=remainder.settings, user_lists=rest)).plan(progress)


def plan_from_the_campaign(remainder: Remainder, progress: Progress) -> Plan:
    """With no calls, a campaign holds all that planning needs, down to the ways between its places."""
    plan = remainder.day.plan
    campaign = _smaller(plan.campaign, remainder)
    history = History((), _no_visits(len(campaign.opportunistic)), _no_visits(len(campaign.participatory)))
    briefing = Briefing(campaign, history, plan.day, stated_chances(campaign, plan.user_lists))
    return plan_from_lists(briefing, plan.user_lists, plan.method, NO_CALLS, progress)


def _smaller(campaign: Campaign, remainder: Remainder) -> Campaign:
    """The campaign with only the tasks and people that are left. Its places keep their numbers."""
    tasks = campaign.tasks
    left = remainder.tasks
    passing = campaign.opportunistic
    recruitable = _available(passing.ids, remainder)
    sent = campaign.participatory
    free = _available(sent.ids, remainder)
    is_staying = np.array([person in remainder.staying for person in passing.ids], dtype=bool)
    return replace(
        campaign,
        settings=remainder.settings,
        tasks=Tasks(
            tasks.place[left],
            tasks.tower[left],
            tuple(tasks.names[task] for task in left),
            tuple(tasks.terms[task] for task in left),
            tasks.prefix,
        ),
        opportunistic=OpportunisticWorkers(
            tuple(passing.ids[one] for one in recruitable),
            passing.home[recruitable],
            passing.reward_cents[recruitable],
            (passing.pinned | is_staying)[recruitable],
        ),
        participatory=ParticipatoryWorkers(
            tuple(sent.ids[one] for one in free),
            sent.start[free],
            sent.task_limit[free],
            sent.acceptance_rate[free],
            sent.region[free],
            sent.end[free],
            tuple(sent.limits[one] for one in free),
        ),
    )


def _available(ids: tuple[str, ...], remainder: Remainder) -> Ints:
    return np.flatnonzero([person not in remainder.unavailable for person in ids])


def _no_visits(workers: int) -> Visits:
    return Visits.of(np.full(workers, -1), NO_CALLS.calls, ())
