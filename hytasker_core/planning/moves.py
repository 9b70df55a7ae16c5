"""Move a task by hand, and say what that costs."""

from dataclasses import dataclass, replace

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


def moved(day: CampaignDay, move: Move) -> CampaignDay:
    day.require_a_round("move a task")
    (task,) = day.tasks_called([move.task])
    label, holder = day.campaign.tasks.label(task), day.holders.get(task)
    worker = None if move.to is None else min(day.workers_called([move.to], "be given a task"))
    if worker == holder:
        raise HyTaskerError(f"{label} is already on {'no route' if worker is None else 'that route'}.")
    if holder is None and (task in day.seen or task in day.ticked_by):
        raise HyTaskerError(f"{label} was done by a recruit, so nobody need go there.")
    after = day if holder is None else _without(day, holder, task)
    after = after if worker is None else _with(after, worker, task, move.beyond_limits)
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

    parts, total = [], np.zeros(2, dtype=np.int64)
    for worker in sorted(
        old.keys() | new.keys(),
        key=lambda one: len(new.get(one, _none(one)).tasks) > len(old.get(one, _none(one)).tasks),
    ):
        was, now = old.get(worker, _none(worker)), new.get(worker, _none(worker))
        if was != now:
            total += (step := (now.length_cm - was.length_cm, now.pay_cents - was.pay_cents))
            ends = f", ending at {clock_text(after.itinerary(worker).ends)}" if now.tasks and campaign.is_timed else ""
            parts.append(f"{before.worker_label(worker)}: {change(*step)}{ends}.")
    return " ".join([*parts, *[f"In all: {change(*total.tolist())}."] * (len(parts) > 1)])


def _none(worker: int) -> Route:
    return Route(worker, (), 0, 0)


def _without(day: CampaignDay, worker: int, task: int) -> CampaignDay:
    sent = day.ended.get(worker) or day.sending_of[worker]
    route = Route.of(day.campaign, worker, [other for other in sent.route.tasks if other != task])
    if route.length_cm >= NO_WAY:
        raise HyTaskerError(f"Without that stop, {day.worker_label(worker)} has no way on. Move their next stop first.")
    is_within = Itinerary.of(day.leaving_at(sent.at), worker, route.tasks).keeps_the_rules
    return day.with_sending(replace(sent, route=route, is_agreed=not is_within))


def _with(day: CampaignDay, worker: int, task: int, beyond_limits: bool) -> CampaignDay:
    who, label, is_done = day.worker_label(worker), day.campaign.tasks.label(task), task in day.ticked
    if worker in day.declined:
        raise HyTaskerError(f"{who} has declined. Choose another worker, or undo the decline.")
    if worker in day.ended and not is_done:
        raise HyTaskerError(
            f"{who} has finished. If they did {label}, tick it off first. If not, choose another worker."
        )
    sent = day.ended.get(worker) or day.sending_of.get(worker) or Sending(_none(worker), day.rounds, day.usual_time)
    if task in sent.route.tasks:  # It was freed when they finished.
        return day.with_ends([worker])
    campaign = day.leaving_at(sent.at)
    standing = Standing(campaign.shift(worker), sent.route, 0 if is_done else day.walked(sent.route))
    ((_, miss),) = misses_of(campaign, standing, np.array([task]), day.money_left_cents)
    if miss.reason is Reason.NO_WAY:
        raise HyTaskerError(f"No way leads {who} to {label} and on. Choose another worker.")
    is_outside = not campaign.reach[worker, campaign.tasks.site[task]]
    needs = listed([*filter(None, [lacking(campaign, miss)]), *["to leave their region"] * is_outside])
    if needs and not beyond_limits:
        raise HyTaskerError(
            f"For {label}, {who} would need {needs}, beyond their limits. "
            "If they agree to that, say so (--beyond-limits)."
        )
    tasks = (*sent.route.tasks[: miss.position], task, *sent.route.tasks[miss.position :])
    return day.with_sending(replace(sent, route=Route.of(campaign, worker, tasks), is_agreed=bool(needs)), [task])
