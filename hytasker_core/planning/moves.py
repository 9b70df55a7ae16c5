"""Move a task by hand, and say what that costs."""

from dataclasses import dataclass, replace
from datetime import time

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import listed
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY
from hytasker_core.model.dataset import clock_text
from hytasker_core.model.decisions import Route
from hytasker_core.model.itinerary import Itinerary
from hytasker_core.model.outcome import Reason
from hytasker_core.planning.advice import lacking
from hytasker_core.planning.assignment import Assignment
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import ORGANIZER, Answer, Channel, Entry, FieldReport
from hytasker_core.planning.lookup import participant_called, task_called
from hytasker_core.routing.unserved import RouteState, diagnose_for_worker


@dataclass(frozen=True)
class Move:
    task: str
    to: str | None
    """None takes the task off its route."""
    beyond_limits: bool = False
    """Whether the worker has agreed to more than the roster says. The budget holds in any case."""


def moved(day: CampaignDay, move: Move, now: time | None = None) -> CampaignDay:
    """Without `now`, it is the time of the last round."""
    day.require_a_round("move a task")
    task = task_called(day.campaign.tasks, move.task)
    label = day.campaign.tasks.label(task)
    holder = day.holders.get(task)
    worker = None if move.to is None else _worker_called(day, move.to)
    if worker == holder:
        raise HyTaskerError(f"{label} is already on {'no route' if worker is None else 'that route'}.")
    did_it = worker is not None and _counts_as_doer(day, worker, task)
    if worker is not None:
        _require_willing(day, worker, task, is_done=did_it)
    if holder is None and not did_it and (task in day.seen or task in day.ticked):
        raise HyTaskerError(f"{label} was done by {_other_doer(day, task)}, so nobody need go there.")

    after = day.with_pay_fixed()
    if holder is not None:
        after = _without(after, holder, task)
    if worker is not None:
        after = _with(after, worker, task, move.beyond_limits, now or day.usual_time, is_done=did_it)
    if worker is not None and did_it:
        after = _ticked_for(after, day.worker_id(worker), task)
    elif task in day.ticked and task not in after.ticked:
        after = _ticked_for(after, ORGANIZER, task)

    if after.money_left_cents < 0:
        raise HyTaskerError(
            Issue(
                "move-over-budget",
                f"Moving {label} would go {day.campaign.money(-after.money_left_cents)} over the budget. "
                "Take a task off a route first",
                Remedy.naming("take_off"),
                ".",
            )
        )
    return replace(after, is_proven=None)


def cost_of(before: CampaignDay, after: CampaignDay) -> str:
    """What has changed for each worker, and in all."""
    old = before.credit.routes
    new = after.credit.routes
    pairs = [(old.get(one, Route.empty(one)), new.get(one, Route.empty(one))) for one in sorted(old | new)]
    changed = [(was, now) for was, now in pairs if was != now]
    changed.sort(key=lambda pair: len(pair[1].tasks) - len(pair[0].tasks))

    parts = []
    if credited := {task for task in before.ticked if before.holders.get(task) != after.holders.get(task)}:
        parts.append(f"{before.task_list(credited)} is already done, so this changes who is paid for it.")
    for was, now in changed:
        difference = _difference(before, now.length_cm - was.length_cm, now.pay_cents - was.pay_cents)
        parts.append(f"{before.worker_label(now.worker)}: {difference}{_timing(before, after, now.worker)}.")
    if len(changed) > 1:
        extra_cm = sum(now.length_cm - was.length_cm for was, now in changed)
        extra_cents = sum(now.pay_cents - was.pay_cents for was, now in changed)
        parts.append(f"In all: {_difference(before, extra_cm, extra_cents)}.")
    return " ".join(parts)


def _difference(day: CampaignDay, extra_cm: int, extra_cents: int) -> str:
    parts = []
    if km := round(extra_cm / CM_PER_KM, 2):
        parts.append(f"{abs(km):,.2f} km {'less' if km < 0 else 'more'}")
    if extra_cents:
        parts.append(f"{day.campaign.money(abs(extra_cents))} {'less' if extra_cents < 0 else 'more'}")
    return listed(parts) or "as far as before"


def _timing(before: CampaignDay, after: CampaignDay, worker: int) -> str:
    if worker not in after.under_way or not after.campaign.is_timed:
        return ""
    walk = after.itinerary(worker)
    ending = f", ending at {clock_text(walk.ends)}"
    if worker in before.under_way and before.itinerary(worker).leaves // 60 == walk.leaves // 60:
        return ending
    return f", leaving at {clock_text(walk.leaves)}{ending}"


def _worker_called(day: CampaignDay, text: str) -> int:
    person = participant_called(day.plan, text)
    if person in day.recruit_with_id:
        raise HyTaskerError(
            f"{day.plan.user_lists.label(person)} is a recruit, and only a sent worker can be given a task."
        )
    return day.campaign.participatory.ids.index(person)


def _counts_as_doer(day: CampaignDay, worker: int, task: int) -> bool:
    """Whether a move to this worker credits them with work that is done, rather than sends them there."""
    answer = day.testimony.statement(day.worker_id(worker), task).answer
    if answer is not Answer.NONE and answer is not Answer.WITHDRAWN:
        return answer is Answer.YES
    return any(doer not in day.recruit_with_id for doer in day.doers.get(task, ()))


def _other_doer(day: CampaignDay, task: int) -> str:
    doers = [doer for doer in day.doers.get(task, ()) if doer in day.given and doer not in day.recruit_with_id]
    if doers:
        return day.people_list(doers)
    return "somebody else" if day.doers.get(task) == [ORGANIZER] else "a recruit"


def _ticked_for(day: CampaignDay, person: str, task: int) -> CampaignDay:
    return day.with_report(FieldReport(person, Channel.HAND, (Entry(task, Answer.YES),)))


def _without(day: CampaignDay, worker: int, task: int) -> CampaignDay:
    assignment = day.assignment_of[worker]
    route = Route.of(day.campaign, worker, [other for other in assignment.route.tasks if other != task])
    if route.length_cm >= NO_WAY:
        raise HyTaskerError(f"Without that stop, {day.worker_label(worker)} has no way on. Move their next stop first.")
    is_within = Itinerary.of(day.leaving_at(assignment.at), worker, route.tasks).keeps_the_rules
    shorter = replace(assignment.rerouted(route), is_agreed=not is_within)
    if task in day.claims(day.worker_id(worker)):
        # The organizer knows of this claim and overrules it, so it must not come back as a late one.
        shorter = replace(shorter, taken_off=shorter.taken_off - {task})
    return _promising(day, shorter, set(assignment.promised.tasks) - {task})


def _with(day: CampaignDay, worker: int, task: int, beyond_limits: bool, now: time, *, is_done: bool) -> CampaignDay:
    who = day.worker_label(worker)
    label = day.campaign.tasks.label(task)
    assignment = day.assignment_of.get(worker, Assignment.of(Route.empty(worker), day.rounds, now))
    if not assignment.route.tasks:
        assignment = replace(assignment, round=day.rounds, at=day.usual_time if is_done else now)
    promised = {*assignment.promised.tasks, task}
    if task in assignment.route.tasks:  # It was freed when they finished.
        return _promising(day, assignment, promised)

    campaign = day.leaving_at(assignment.at)
    is_under_way = worker in day.under_way and not is_done
    standing = day.standing(worker, now) if is_under_way else RouteState(campaign.shift(worker), assignment.route)
    ((_, miss),) = diagnose_for_worker(campaign, standing, np.array([task]), day.money_left_cents)
    if miss.reason is Reason.NO_WAY:
        raise HyTaskerError(f"No way leads {who} to {label} and on. Choose another worker.")
    needs = list(filter(None, [lacking(campaign, miss)]))
    if not campaign.reach[worker, campaign.tasks.site[task]]:
        needs.append("to leave their region")
    if is_under_way and day.is_overdue(worker, now):
        needs.append("to go on after their route was due to end")
    if needs and not beyond_limits:
        raise HyTaskerError(
            Issue(
                "move-beyond-limits",
                f"For {label}, {who} would need {listed(needs)}, beyond their limits. "
                "Ask them first, and move it if they agree",
                Remedy.naming("beyond_limits"),
                ".",
            )
        )
    stops = assignment.route.tasks
    route = Route.of(campaign, worker, (*stops[: miss.position], task, *stops[miss.position :]))
    return _promising(day, replace(assignment.rerouted(route), is_agreed=bool(needs)), promised)


def _require_willing(day: CampaignDay, worker: int, task: int, *, is_done: bool) -> None:
    person = day.worker_id(worker)
    who = day.worker_label(worker)
    label = day.campaign.tasks.label(task)
    if person in day.declined and not day.has_finished(person):
        raise HyTaskerError(f"{who} has declined. Choose another worker, or undo the decline.")
    if not day.has_finished(person) or is_done:
        return
    if day.testimony.statement(person, task).answer is Answer.NO:
        raise HyTaskerError(f"{who} has finished, and says no to {label}. If they did it, take in a corrected sheet.")
    raise HyTaskerError(f"{who} has finished. If they did {label}, tick it off first. If not, choose another worker.")


def _promising(day: CampaignDay, assignment: Assignment, tasks: set[int]) -> CampaignDay:
    """Give the worker this assignment, with money set aside for these of its tasks."""
    whole = replace(assignment, promised=assignment.route)
    return day.with_assignment(replace(assignment, promised=whole.part(day.campaign, tasks)))
