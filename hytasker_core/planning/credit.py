"""Who is paid for what. It follows from the assignments and the reports, whatever order those came in.

1. A recruit gets their flat reward, unless they dropped out.
2. A worker keeps what was promised to them. Once they have finished, that is only what they reported as done.
3. A late claim is work that is reported after its money was freed. It is paid if nobody else is paid for the task,
   and as far as the budget goes.

So no task is paid twice, the budget holds, and no late claim takes away what was promised to another.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route, pay_of, tasks_on
from hytasker_core.planning.assignment import Assignment
from hytasker_core.planning.field_reports import Testimony
from hytasker_core.planning.plan import Plan


@dataclass(frozen=True)
class Credit:
    recruits: tuple[int, ...]
    """Those who get their reward."""
    routes: dict[int, Route]
    """By worker, the route or the part of it that is paid. A worker who is paid for no task has none."""
    money_left_cents: int


def credit_for(
    plan: Plan, assignments: Sequence[Assignment], testimony: Testimony, declined: Collection[str]
) -> Credit:
    campaign = plan.campaign
    recruit_ids = campaign.opportunistic.ids
    rewarded = {recruit for recruit in plan.recruits if recruit_ids[recruit] not in declined}
    routes = {one.worker: _kept(campaign, one, testimony, declined) for one in assignments}
    money_cents = campaign.money_after(rewarded) - pay_of(routes.values())

    for recruit in plan.recruits:
        reward_cents = campaign.recruiting_cents([recruit])
        if recruit not in rewarded and testimony.claimed_by(recruit_ids[recruit]) and reward_cents <= money_cents:
            rewarded.add(recruit)
            money_cents -= reward_cents

    # Of two late claims to one task, that of the worker who was sent last wins.
    for assignment in sorted(assignments, key=lambda one: (-one.round, one.worker)):
        person = campaign.participatory.ids[assignment.worker]
        if person in testimony.finished:
            late = (testimony.claimed_by(person) & assignment.ever_given).difference(tasks_on(routes.values()))
            kept = routes[assignment.worker]
            routes[assignment.worker] = _with_late_claims(campaign, assignment, kept, late, money_cents)
            money_cents -= routes[assignment.worker].pay_cents - kept.pay_cents

    return Credit(
        tuple(recruit for recruit in plan.recruits if recruit in rewarded),
        {worker: route for worker, route in routes.items() if route.tasks},
        money_cents,
    )


def _kept(campaign: Campaign, assignment: Assignment, testimony: Testimony, declined: Collection[str]) -> Route:
    """What a worker keeps of that which was promised to them."""
    person = campaign.participatory.ids[assignment.worker]
    if person in testimony.finished:
        return assignment.part(campaign, testimony.claimed_by(person).intersection(assignment.promised.tasks))
    if person in declined:
        return Route.empty(assignment.worker)
    return assignment.promised


def _with_late_claims(
    campaign: Campaign, assignment: Assignment, kept: Route, late: set[int], money_cents: int
) -> Route:
    """Add all of the late tasks if the money allows, and else one by one those that it does."""
    if not late:
        return kept
    most_cents = kept.pay_cents + money_cents
    everything = assignment.part(campaign, late.union(kept.tasks))
    if everything.pay_cents <= most_cents:
        return everything
    for task in sorted(late):
        longer = assignment.part(campaign, {*kept.tasks, task})
        if longer.pay_cents <= most_cents:
            kept = longer
    return kept
