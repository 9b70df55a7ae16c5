"""The day of a campaign: what is done, who was sent where, and who declined.

Every step gives a new `CampaignDay`, so a refused step changes nothing.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import time

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import listed, shortened
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.campaign.decisions import DispatchJob, Route
from hytasker_core.campaign.history import Visits
from hytasker_core.campaign.scenario import first_calls
from hytasker_core.city.dataset import Dataset, seconds_of
from hytasker_core.dispatch.paper_rule import dispatch_by_paper_rule
from hytasker_core.loading.values.ids import respelled
from hytasker_core.loading.values.text import folded
from hytasker_core.methods import METHODS
from hytasker_core.planning.plan import Plan
from hytasker_core.play.outcome import Status, TaskResult
from hytasker_core.play.referee import results_of_recruits, results_of_route, settle


@dataclass(frozen=True)
class Sending:
    route: Route
    round: int
    at: time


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
    """The routes that stand. A route stands until its worker declines."""
    declined: frozenset[int] = frozenset()
    rounds: int = 0
    last_sent_at: time | None = None
    changes: tuple[Change, ...] = ()
    """All that can be taken back, the oldest first."""

    @property
    def campaign(self) -> Campaign:
        return self.plan.campaign

    @property
    def has_begun(self) -> bool:
        return bool(self.seen or self.ticked or self.declined or self.rounds)

    @property
    def routes(self) -> list[Route]:
        return [sending.route for sending in self.sendings]

    @property
    def money_left_cents(self) -> int:
        return self.plan.reserve_cents - sum(route.pay_cents for route in self.routes)

    @property
    def usual_time(self) -> time:
        """When the next round goes out, unless the organizer says otherwise."""
        return self.campaign.settings.dispatch_time if self.last_sent_at is None else self.last_sent_at

    def leaving_at(self, at: time) -> Campaign:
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
        towers = np.array([calls.towers.index[campaign.towers.ids[tower]] for tower in campaign.tasks.site_towers])
        first_call = first_calls(Visits.of(self.users_in(calls), today, (self.plan.day,)), towers)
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

    def workers_called(self, typed: Iterable[str]) -> frozenset[int]:
        ids, own = self.campaign.participatory.ids, self.plan.own
        typed = respelled(typed, self.plan.people)
        recruits = {self.campaign.opportunistic.ids[worker] for worker in self.plan.recruits}
        if recruit := min(recruits.intersection(typed), default=None):
            raise HyTaskerError(
                f"{own.label(recruit)} is a recruit, and only a participatory worker can decline a route. "
                "To leave a recruit out, plan again with them excluded."
            )
        return _positions(typed, ids, [own.names.get(user, "") for user in ids], "participatory worker")

    def with_ticks(self, task_ids: Iterable[str], *, done: bool = True) -> "CampaignDay":
        tasks = self.tasks_called(task_ids)
        return replace(self, ticked=self.ticked | tasks if done else self.ticked - tasks)

    def with_declines(self, worker_ids: Iterable[str]) -> "CampaignDay":
        """Free their tasks and their pay. They are not asked again."""
        declined = self.declined | self.workers_called(worker_ids)
        standing = tuple(sending for sending in self.sendings if sending.route.worker not in declined)
        return replace(self, declined=declined, sendings=standing)

    def done_by(self, at: time) -> set[int]:
        """The tasks that are ticked off, or that the calls show as done before that time."""
        return {task for task, result in self.seen.items() if (result.second or 0) < seconds_of(at)} | self.ticked

    def job_at(self, at: time) -> DispatchJob:
        campaign, workers = self.leaving_at(at), self.campaign.participatory
        taken = [*self.done_by(at), *(task for route in self.routes for task in route.tasks)]
        busy = [*self.declined, *(route.worker for route in self.routes)]
        return DispatchJob(
            campaign,
            ~np.isin(np.arange(len(campaign.tasks)), taken),
            self.money_left_cents,
            ~np.isin(np.arange(len(workers)), busy) & (workers.acceptance_rate > 0),
            self.plan.late_chances,
        )

    def dispatched(self, at: time | None = None, progress: Progress = silent) -> "CampaignDay":
        """Send free workers to the tasks still open at that time, with the money left."""
        at = self.usual_time if at is None else at
        job = self.job_at(at)
        # A plan that meant to send nobody can still spend what is left.
        dispatcher = METHODS[self.plan.method].dispatch or dispatch_by_paper_rule
        new = tuple(Sending(route, self.rounds + 1, at) for route in dispatcher(job, progress).routes)
        return replace(self, sendings=self.sendings + new, rounds=self.rounds + 1, last_sent_at=at)

    def results(self) -> tuple[TaskResult, ...]:
        """What becomes of each task if every route that stands is walked."""
        workers = self.campaign.participatory
        asked = ~np.isin(np.arange(len(workers)), list(self.declined)) & (workers.acceptance_rate > 0)
        in_passing = dict.fromkeys(self.ticked, TaskResult(Status.OPPORTUNISTIC)) | self.seen
        results = list(
            settle(
                self.leaving_at(self.usual_time),
                in_passing,
                self.routes,
                asked if self.rounds else None,
                self.money_left_cents,
            )
        )
        for sending in self.sendings:
            for task, result in results_of_route(self.leaving_at(sending.at), sending.route).items():
                results[task] = result
        return tuple(results)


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
