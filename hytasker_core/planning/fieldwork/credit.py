"""Who is paid for what on a campaign's day.

That follows from the *assignments*, which are the routes that workers were given, and the *testimony*, which is each
person's latest statement on each task. The order in which reports came in does not matter.

1. A recruit, who does tasks in passing, gets their flat reward, unless they dropped out.
2. A worker keeps what was promised to them. Once they have finished, that is only what they reported as done.
3. A late claim is work that is reported after its money was freed. It is paid if nobody else is paid for the task,
   and as far as the budget goes.

So no task is paid twice, the budget holds, and no late claim takes away what was promised to another.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route, pay_of, tasks_on
from hytasker_core.planning.fieldwork.assignment import Assignment
from hytasker_core.planning.fieldwork.field_reports import Testimony
from hytasker_core.planning.plans.plan import Plan


@dataclass(frozen=True)
class Credit:
    """The rewards and routes that are paid. People are indices into the campaign's lists."""

    recruits: tuple[int, ...]
    """The recruits who get their reward."""
    routes: dict[int, Route]
    """By worker, the route or the part of it that is paid. A worker who is paid for no task has none."""
    money_left_cents: int


def credit_for(
    plan: Plan, assignments: Sequence[Assignment], testimony: Testimony, declined: Collection[str]
) -> Credit:
    """Apply the three rules of pay. `declined` holds the ids of those who dropped out."""
    campaign = plan.campaign
    recruit_ids = campaign.opportunistic.ids
    rewarded = {recruit for recruit in plan.recruits if recruit_ids[recruit] not in declined}
    routes = {}
    for assignment in assignments:
        routes[assignment.worker] = _promise_kept(campaign, assignment, testimony, declined)
    money_cents = campaign.cents_left_after(rewarded) - pay_of(routes.values())

    # A recruit who dropped out, but has reported a task as done, makes a late claim to their reward.
    for recruit in plan.recruits:
        reward_cents = campaign.recruiting_cents([recruit])
        if recruit not in rewarded and testimony.claimed_by(recruit_ids[recruit]) and reward_cents <= money_cents:
            rewarded.add(recruit)
            money_cents -= reward_cents

    # Of two late claims to one task, that of the worker who was sent last wins.
    for assignment in sorted(assignments, key=lambda assignment: (-assignment.round, assignment.worker)):
        person = campaign.participatory.ids[assignment.worker]
        if person in testimony.finished:
            claims = testimony.claimed_by(person) & assignment.ever_given
            late_claims = claims.difference(tasks_on(routes.values()))
            paid = routes[assignment.worker]
            routes[assignment.worker] = _with_late_claims(campaign, assignment, paid, late_claims, money_cents)
            money_cents -= routes[assignment.worker].pay_cents - paid.pay_cents

    return Credit(
        recruits=tuple(recruit for recruit in plan.recruits if recruit in rewarded),
        routes={worker: route for worker, route in routes.items() if route.tasks},
        money_left_cents=money_cents,
    )


def _promise_kept(campaign: Campaign, assignment: Assignment, testimony: Testimony, declined: Collection[str]) -> Route:
    """The part of their promised route that a worker is still paid for."""
    person = campaign.participatory.ids[assignment.worker]
    if person in testimony.finished:
        return assignment.part(campaign, testimony.claimed_by(person).intersection(assignment.promised.tasks))
    if person in declined:
        return Route.empty(assignment.worker)
    return assignment.promised


def _with_late_claims(
    campaign: Campaign, assignment: Assignment, paid: Route, late_claims: set[int], money_cents: int
) -> Route:
    """Add all late claims to a worker's paid route if `money_cents` covers them, or else each one that still fits."""
    if not late_claims:
        return paid
    most_cents = paid.pay_cents + money_cents
    everything = assignment.part(campaign, late_claims.union(paid.tasks))
    if everything.pay_cents <= most_cents:
        return everything
    for task in sorted(late_claims):
        longer = assignment.part(campaign, {*paid.tasks, task})
        if longer.pay_cents <= most_cents:
            paid = longer
    return paid
