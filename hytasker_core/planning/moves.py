"""Move a task by hand, and say what that costs."""

from dataclasses import dataclass, replace
from datetime import time

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import listed
from hytasker_core.campaign.decisions import Route
from hytasker_core.campaign.itinerary import Itinerary
from hytasker_core.city.dataset import clock_text
from hytasker_core.city.travel import CM_PER_KM, NO_WAY
from hytasker_core.planning.day import CampaignDay, Sending
from hytasker_core.planning.left_out import lacking
from hytasker_core.play.misses import Standing, misses_of
from hytasker_core.play.outcome import Reason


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
    (task,) = day.tasks_called([move.task])
    label, holder = day.campaign.tasks.label(task), day.holders.get(task)
    worker = None if move.to is None else min(day.workers_called([move.to], "be given a task"))
    if worker == holder:
        raise HyTaskerError(f"{label} is already on {'no route' if worker is None else 'that route'}.")
    if holder is None and (task in day.seen or task in day.ticked_by):
        raise HyTaskerError(f"{label} was done by a recruit, so nobody need go there.")
    after = day if holder is None else _without(day, holder, task)
    after = after if worker is None else _with(after, worker, task, move.beyond_limits, now or day.usual_time)
    after.require_money(f"Moving {label}")
    return replace(after, is_proven=None)


def cost_of(before: CampaignDay, after: CampaignDay) -> str:
    """What has changed for each worker, and in all."""
    campaign = before.campaign
    old, new = ({route.worker: route for route in day.routes} for day in (before, after))

    def change(cm: int, cents: int) -> str:
        amounts = (round(cm / CM_PER_KM, 2), f"{abs(cm) / CM_PER_KM:,.2f} km"), (cents, campaign.money(abs(cents)))
        return (
            listed([f"{text} {'less' if size < 0 else 'more'}" for size, text in amounts if size]) or "as far as before"
        )

    def timing(worker: int) -> str:
        if worker not in new or worker in after.ended or not campaign.is_timed:
            return ""
        walk = after.itinerary(worker)
        leaves_anew = worker not in old or before.itinerary(worker).leaves // 60 != walk.leaves // 60
        return f", leaving at {clock_text(walk.leaves)}" * leaves_anew + f", ending at {clock_text(walk.ends)}"

    pairs = [
        (old.get(worker, Route.empty(worker)), new.get(worker, Route.empty(worker))) for worker in sorted(old | new)
    ]
    pairs = sorted(
        (pair for pair in pairs if pair[0] != pair[1]), key=lambda pair: len(pair[1].tasks) - len(pair[0].tasks)
    )
    steps = [(now.length_cm - was.length_cm, now.pay_cents - was.pay_cents) for was, now in pairs]
    parts = [
        f"{before.worker_label(now.worker)}: {change(*step)}{timing(now.worker)}."
        for (_, now), step in zip(pairs, steps, strict=True)
    ]
    if len(parts) > 1:
        parts.append(f"In all: {change(*map(sum, zip(*steps, strict=True)))}.")
    if credited := {task for task in before.ticked if before.holders.get(task) != after.holders.get(task)}:
        parts.insert(0, f"{before.task_list(credited)} is already done, so this changes who is paid for it.")
    return " ".join(parts)


def _without(day: CampaignDay, worker: int, task: int) -> CampaignDay:
    sent = day.as_given[worker]
    route = Route.of(day.campaign, worker, [other for other in sent.route.tasks if other != task])
    if route.length_cm >= NO_WAY:
        raise HyTaskerError(f"Without that stop, {day.worker_label(worker)} has no way on. Move their next stop first.")
    is_within = Itinerary.of(day.leaving_at(sent.at), worker, route.tasks).keeps_the_rules
    return day.with_sending(replace(sent, route=route, is_agreed=not is_within))


def _with(day: CampaignDay, worker: int, task: int, beyond_limits: bool, now: time) -> CampaignDay:
    who, label, is_done = day.worker_label(worker), day.campaign.tasks.label(task), task in day.ticked
    if worker in day.declined:
        raise HyTaskerError(f"{who} has declined. Choose another worker, or undo the decline.")
    if worker in day.ended and not is_done:
        raise HyTaskerError(
            f"{who} has finished. If they did {label}, tick it off first. If not, choose another worker."
        )
    sent = day.as_given.get(worker) or Sending(Route.empty(worker), day.rounds, now)
    if task in sent.route.tasks:  # It was freed when they finished.
        return day.with_ends([worker])
    campaign = day.leaving_at(sent.at)
    is_under_way = sent.route.tasks and not is_done
    standing = day.standing(worker, now) if is_under_way else Standing(campaign.shift(worker), sent.route)
    ((_, miss),) = misses_of(campaign, standing, np.array([task]), day.money_left_cents)
    if miss.reason is Reason.NO_WAY:
        raise HyTaskerError(f"No way leads {who} to {label} and on. Choose another worker.")
    is_outside = not campaign.reach[worker, campaign.tasks.site[task]]
    is_over = bool(is_under_way) and day.is_overdue(worker, now)
    others = ["to leave their region"] * is_outside + ["to go on after their route was due to end"] * is_over
    needs = listed([*filter(None, [lacking(campaign, miss)]), *others])
    if needs and not beyond_limits:
        raise HyTaskerError(
            f"For {label}, {who} would need {needs}, beyond their limits. "
            "Ask them first, and move it if they agree (--beyond-limits)."
        )
    tasks = (*sent.route.tasks[: miss.position], task, *sent.route.tasks[miss.position :])
    return day.with_sending(replace(sent, route=Route.of(campaign, worker, tasks), is_agreed=bool(needs)), [task])
