"""The day of a campaign: what is done, who was sent where, and who declined.

Every step gives a new `CampaignDay`, so a refused step changes nothing.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import time
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import listed, shortened
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.campaign.decisions import DispatchJob, Route, pay_of
from hytasker_core.campaign.history import Visits
from hytasker_core.campaign.itinerary import Itinerary
from hytasker_core.campaign.scenario import first_calls
from hytasker_core.city.dataset import Dataset, seconds_of
from hytasker_core.dispatch.paper_rule import dispatch_by_paper_rule
from hytasker_core.loading.values.ids import respelled
from hytasker_core.loading.values.text import folded
from hytasker_core.planning.plan import Plan
from hytasker_core.play.misses import Miss, Standing, misses, standings
from hytasker_core.play.outcome import Status, TaskResult
from hytasker_core.play.referee import results_of_recruits, results_of_route, settle


@dataclass(frozen=True)
class Sending:
    route: Route
    round: int
    at: time
    is_agreed: bool = False
    """Whether the worker has agreed to go beyond their limits for it."""


def part_walked(campaign: Campaign, whole: Route, tasks: Sequence[int]) -> Route:
    """The pay rule for a part: the way through the tasks done, and their fees, but never more than the whole."""
    part = Route.of(campaign, whole.worker, tasks)
    length = min(part.length_cm, whole.length_cm)
    return replace(part, length_cm=length, pay_cents=campaign.tariff.pay_cents(length, len(tasks)))


@dataclass(frozen=True, eq=False)
class Change:
    what: str
    before: "CampaignDay"
    """How things stood, without the changes that led there."""


@dataclass(frozen=True, eq=False)
class CampaignDay:
    plan: Plan
    seen: dict[int, TaskResult] = field(default_factory=dict)
    """The tasks that the day's calls show as done."""
    ticked: frozenset[int] = frozenset()
    """The tasks that the organizer marked as done."""
    sendings: tuple[Sending, ...] = ()
    """The routes that stand. A route stands until its worker declines, or is cut to what they did."""
    declined: frozenset[int] = frozenset()
    rounds: int = 0
    last_sent_at: time | None = None
    changes: tuple[Change, ...] = ()
    """All that can be taken back, the oldest first."""
    ended: dict[int, Sending] = field(default_factory=dict)
    """By worker, the routes of those who have finished, as they were given."""
    ticked_by: dict[int, str] = field(default_factory=dict)
    """The recruits who reported ticked tasks."""
    is_proven: bool | None = None
    """As in `Dispatch`, for the last round."""

    @property
    def campaign(self) -> Campaign:
        return self.plan.campaign

    @property
    def has_begun(self) -> bool:
        return bool(self.seen or self.ticked or self.declined or self.rounds)

    @property
    def routes(self) -> list[Route]:
        return [sending.route for sending in self.sendings]

    @cached_property
    def sending_of(self) -> dict[int, Sending]:
        return {sending.route.worker: sending for sending in self.sendings}

    @cached_property
    def as_given(self) -> dict[int, Sending]:
        """By worker, the whole route, also of those who have finished with a part of it."""
        return self.sending_of | self.ended

    @cached_property
    def holders(self) -> dict[int, int]:
        """For each task on a route that stands, its worker."""
        return {task: route.worker for route in self.routes for task in route.tasks}

    @cached_property
    def given(self) -> dict[str, set[int]]:
        """By id, the tasks that each was sent to, or as a recruit is likely to pass."""
        sent, passing = self.campaign.participatory.ids, self.campaign.opportunistic.ids
        given = {sent[worker]: set(one.route.tasks) for worker, one in self.as_given.items()}
        given |= {passing[recruit]: set(self.plan.tasks_passed_by(recruit)) for recruit in self.plan.recruits}
        return {person: tasks for person, tasks in given.items() if tasks}

    @cached_property
    def left_to_recruits(self) -> set[int]:
        """With no calls, the open tasks on the daily ways of recruits who have not reported."""
        ids = self.campaign.opportunistic.ids
        awaited = [one for one in self.plan.recruits if ids[one] not in self.ticked_by.values()]
        on_ways = {task for one in awaited for task in self.plan.tasks_passed_by(one) if not self.campaign.has_calls}
        return on_ways - self.ticked - self.holders.keys()

    def standing(self, worker: int, now: time) -> Standing:
        """A worker's route, and the stops that lie behind them: up to the last that is ticked off or was due."""
        sent, walk = self.sending_of[worker], self.itinerary(worker)
        stops = enumerate(zip(sent.route.tasks, walk.begins, strict=True), 1)
        behind = [stop for stop, (task, due) in stops if task in self.ticked or due < seconds_of(now)]
        return Standing(walk.shift, sent.route, max(behind, default=0))

    def is_overdue(self, worker: int, now: time) -> bool:
        """Whether their route should have ended. Nobody knows where they are then."""
        return self.campaign.is_timed and worker in self.sending_of and self.itinerary(worker).ends < seconds_of(now)

    def itinerary(self, worker: int) -> Itinerary:
        """Of their route as it was given."""
        sending = self.as_given[worker]
        return Itinerary.of(self.leaving_at(sending.at), worker, sending.route.tasks)

    def worker_label(self, worker: int) -> str:
        return self.plan.own.label(self.campaign.participatory.ids[worker])

    def task_list(self, tasks: Iterable[int]) -> str:
        return listed([self.campaign.tasks.ids[task] for task in sorted(tasks)], 5)

    def require_a_round(self, to: str) -> None:
        if not self.rounds:
            raise HyTaskerError(f"Cannot {to} before anybody is sent. Dispatch first.")

    def require_money(self, what: str) -> None:
        if self.money_left_cents < 0:
            raise HyTaskerError(
                f"{what} would go {self.campaign.money(-self.money_left_cents)} over the budget. "
                "Take a task off a route first (--take-off ID)."
            )

    @property
    def money_left_cents(self) -> int:
        return self.plan.reserve_cents - pay_of(self.routes)

    @property
    def usual_time(self) -> time:
        """When the next round goes out, unless the organizer says otherwise."""
        return self.campaign.settings.dispatch_time if self.last_sent_at is None else self.last_sent_at

    def leaving_at(self, at: time) -> Campaign:
        if at == self.campaign.settings.dispatch_time:
            return self.campaign
        return replace(self.campaign, settings=replace(self.campaign.settings, dispatch_time=at))

    def recorded(self, what: str, before: "CampaignDay") -> "CampaignDay":
        """Make all steps since `before` one change."""
        return replace(self, changes=(*before.changes, Change(what, replace(before, changes=()))))

    def undone(self) -> "CampaignDay":
        return replace(self.changes[-1].before, changes=self.changes[:-1]) if self.changes else self

    def users_in(self, calls: Dataset) -> Ints:
        """Where each opportunistic worker stands among the users of the calls, or -1."""
        user = {name: position for position, name in enumerate(calls.user_ids)}
        return np.array([user.get(name, -1) for name in self.campaign.opportunistic.ids], dtype=np.int64)

    def shown_by(self, calls: Dataset) -> dict[int, TaskResult]:
        """The tasks that these calls alone show as done."""
        campaign, settings = self.campaign, self.campaign.settings
        today = calls.calls.on([self.plan.day], settings.day_start, settings.day_end)
        ours = np.array([campaign.towers.index.get(tower, -1) for tower in calls.towers.ids])[today.tower]
        visits = Visits.of(self.users_in(calls), replace(today, tower=ours)[ours >= 0], (self.plan.day,))
        first_call = first_calls(visits.within_hours(campaign), campaign.lookouts)
        return results_of_recruits(campaign, self.plan.recruits, first_call)

    def with_calls(self, calls: Dataset) -> "CampaignDay":
        """Add what these calls show to what is known. The same calls twice change nothing."""
        seen = dict(self.seen)
        for task, result in self.shown_by(calls).items():
            seen[task] = min(seen.get(task, result), result, key=lambda one: one.second or 0)
        return replace(self, seen=seen)

    def tasks_called(self, typed: Iterable[str]) -> frozenset[int]:
        tasks = self.campaign.tasks
        return _positions(typed, tasks.ids, tasks.names, "task")

    def workers_called(self, typed: Iterable[str], to: str = "decline a route") -> frozenset[int]:
        ids, own = self.campaign.participatory.ids, self.plan.own
        typed = respelled(typed, self.plan.people)
        recruits = {self.campaign.opportunistic.ids[worker] for worker in self.plan.recruits}
        if recruit := min(recruits.intersection(typed), default=None):
            raise HyTaskerError(
                f"{own.label(recruit)} is a recruit, and only a participatory worker can {to}. "
                "To leave a recruit out, plan again with them excluded."
            )
        return _positions(typed, ids, [own.names.get(user, "") for user in ids], "participatory worker")

    def with_ticks(self, task_ids: Iterable[str], *, done: bool = True) -> "CampaignDay":
        tasks = self.tasks_called(task_ids)
        if done:
            return replace(self, ticked=self.ticked | tasks)
        ticked_by = {task: person for task, person in self.ticked_by.items() if task not in tasks}
        day = replace(self, ticked=self.ticked - tasks, ticked_by=ticked_by)
        for worker in sorted(self.ended.keys() & map(self.holders.get, tasks)):
            day = day.with_sending(self.ended[worker])
        return day

    def with_ends(self, workers: Iterable[int]) -> "CampaignDay":
        """These workers have finished. What is ticked off on their routes is paid, and the rest is freed."""
        day = self
        for worker in workers:
            if (sent := day.as_given.get(worker)) is None:
                raise HyTaskerError(f"{day.worker_label(worker)} has no route to finish. Check who is meant.")
            unclaimed = {task for task in sent.route.tasks if task not in day.holders and task not in day.ticked_by}
            day = replace(day, ended=day.ended | {worker: sent}).with_sending(sent, unclaimed)
            day.require_money(f"Paying {day.worker_label(worker)} for the tasks that were freed")
        return day

    def with_sending(self, sent: Sending, gained: Collection[int] = ()) -> "CampaignDay":
        """Give a worker another route. One who has finished keeps of it the ticked tasks that they had or gain."""
        worker, ended, standing = sent.route.worker, dict(self.ended), sent
        if worker in ended:
            ended[worker] = sent
            theirs = (task for task in sent.route.tasks if self.holders.get(task) == worker or task in gained)
            done = [task for task in theirs if task in self.ticked]
            standing = replace(sent, route=part_walked(self.campaign, sent.route, done))
        sendings = (self.sending_of | {worker: standing}).values()
        return replace(self, ended=ended, sendings=tuple(one for one in sendings if one.route.tasks))

    def with_declines(self, worker_ids: Iterable[str]) -> "CampaignDay":
        """Free their tasks and their pay. They are not asked again."""
        declined = self.declined | self.workers_called(worker_ids)
        standing = tuple(sending for sending in self.sendings if sending.route.worker not in declined)
        ended = {worker: sent for worker, sent in self.ended.items() if worker not in declined}
        return replace(self, declined=declined, sendings=standing, ended=ended)

    def done_by(self, at: time) -> set[int]:
        """The tasks that are ticked off, or that the calls show as done before that time."""
        return {task for task, result in self.seen.items() if (result.second or 0) < seconds_of(at)} | self.ticked

    def job_at(self, at: time) -> DispatchJob:
        campaign, workers = self.leaving_at(at), self.campaign.participatory
        taken = [*self.done_by(at), *self.holders]
        # Routes that are planned ahead count on the recruits. Later in the day, what is open is open.
        counts_on_recruits = campaign.has_calls or at <= self.campaign.settings.dispatch_time
        busy = [*self.declined, *self.ended, *(route.worker for route in self.routes)]
        return DispatchJob(
            campaign,
            ~np.isin(np.arange(len(campaign.tasks)), taken),
            self.money_left_cents,
            ~np.isin(np.arange(len(workers)), busy) & (workers.acceptance_rate > 0),
            self.plan.late_chances if counts_on_recruits else None,
        )

    def dispatched(self, at: time | None = None, progress: Progress = silent) -> "CampaignDay":
        """Send free workers to the tasks still open at that time, with the money left."""
        at = self.usual_time if at is None else at
        is_as_planned = not self.has_begun and at == self.campaign.settings.dispatch_time
        # A plan that meant to send nobody can still spend what is left.
        dispatcher = self.plan.method.dispatch or dispatch_by_paper_rule
        dispatch = self.plan.ahead if is_as_planned and self.plan.ahead else dispatcher(self.job_at(at), progress)
        sendings = self.sendings + tuple(Sending(route, self.rounds + 1, at) for route in dispatch.routes)
        return replace(self, sendings=sendings, rounds=self.rounds + 1, last_sent_at=at, is_proven=dispatch.is_proven)

    def results(self) -> tuple[TaskResult, ...]:
        """What becomes of each task if every route that stands is walked."""
        passing = {task: TaskResult(Status.OPPORTUNISTIC, self.ticked_by.get(task)) for task in self.ticked}
        results = passing | self.seen
        for sending in self.sendings:
            due = results_of_route(self.leaving_at(sending.at), self.as_given[sending.route.worker].route)
            results |= {task: due[task] for task in sending.route.tasks}
        if self.rounds and not (self.campaign.has_calls and self.campaign.has_short_routes):
            results |= {task: TaskResult(Status.UNDONE, reason=miss.reason) for task, miss in self.misses.items()}
        campaign, asked = self.leaving_at(self.usual_time), self._askable if self.rounds else None
        return settle(campaign, results, self.routes, asked, self.money_left_cents)

    @cached_property
    def misses(self) -> dict[int, Miss]:
        """For each task that is neither done nor on a route, who is nearest to doing it."""
        workers = standings(self.leaving_at(self.usual_time), (), self._askable)
        for worker in workers.keys() & self.sending_of.keys():
            workers[worker] = self.standing(worker, self.usual_time)
            if self.is_overdue(worker, self.usual_time):
                del workers[worker]
        left = sorted({*range(len(self.campaign.tasks))} - self.ticked - self.seen.keys() - self.holders.keys())
        return misses(self.campaign, left, workers, self.money_left_cents)

    @property
    def _askable(self) -> Bools:
        workers = self.campaign.participatory
        return ~np.isin(np.arange(len(workers)), [*self.declined, *self.ended]) & (workers.acceptance_rate > 0)


def _positions(typed: Iterable[str], ids: Sequence[str], names: Sequence[str], noun: str) -> frozenset[int]:
    """By id, or by a name that only one has."""
    positions = set()
    for text in typed:
        found = (
            [ids.index(text)]
            if text in ids
            else [at for at, name in enumerate(names) if name and folded(name) == folded(text)]
        )
        if len(found) > 1:
            choices = listed([ids[at] for at in found])
            raise HyTaskerError(f'"{shortened(text)}" is the name of {choices}. Give the ids that you mean.')
        if not found:
            mend = " Give an id or a name as the sheets have it." if ids else ""
            raise HyTaskerError(f'This campaign has no {noun} "{shortened(text)}".{mend}')
        positions.update(found)
    return frozenset(positions)
