"""The day of a campaign: who was sent where, what people reported, and what follows from the two.

The fields of a `CampaignDay` are facts, and all else is derived from them. Every step gives a new `CampaignDay`, so a
refused step changes nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import time
from functools import cached_property

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import listed
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.decisions import Route
from hytasker_core.model.itinerary import Itinerary
from hytasker_core.model.outcome import TaskResult
from hytasker_core.planning.assignment import Assignment
from hytasker_core.planning.credit import Credit, credit_for
from hytasker_core.planning.field_reports import ORGANIZER, FieldReport, Testimony
from hytasker_core.planning.plan import Plan
from hytasker_core.routing.unserved import RouteState


@dataclass(frozen=True, eq=False)
class Change:
    """A step that can be taken back, or that was and can be made again."""

    what: str
    other_side: "CampaignDay"
    """The day that undoing or redoing it leads to, without a history of its own."""


@dataclass(frozen=True, eq=False)
class CampaignDay:
    plan: Plan
    assignments: tuple[Assignment, ...] = ()
    """One for each worker who was ever sent."""
    reports: tuple[FieldReport, ...] = ()
    seen: dict[int, TaskResult] = field(default_factory=dict)
    """The tasks that the day's calls show as done."""
    declined: frozenset[str] = frozenset()
    """The ids of the workers and recruits who dropped out."""
    rounds: int = 0
    last_sent_at: time | None = None
    is_proven: bool | None = None
    """As in `Dispatch`, for the last round."""
    changes: tuple[Change, ...] = ()
    """All that can be taken back, the oldest first."""
    undone: tuple[Change, ...] = ()
    """All that was taken back since the last change, the next to redo first."""

    @property
    def campaign(self) -> Campaign:
        return self.plan.campaign

    @property
    def has_begun(self) -> bool:
        return bool(self.seen or self.reports or self.declined or self.rounds)

    @cached_property
    def testimony(self) -> Testimony:
        return Testimony.of(self.reports)

    @cached_property
    def credit(self) -> Credit:
        return credit_for(self.plan, self.assignments, self.testimony, self.declined)

    @property
    def routes(self) -> list[Route]:
        """The routes that are paid: whole until their workers have finished, and then the part that they did."""
        return list(self.credit.routes.values())

    @property
    def money_left_cents(self) -> int:
        return self.credit.money_left_cents

    @cached_property
    def owed_cents(self) -> dict[str, int]:
        """By id, for each recruit who gets a reward and each worker with a route that is paid."""
        recruits = self.campaign.opportunistic
        rewards = {recruits.ids[recruit]: int(recruits.reward_cents[recruit]) for recruit in self.credit.recruits}
        return rewards | {self.worker_id(route.worker): route.pay_cents for route in self.routes}

    @cached_property
    def assignment_of(self) -> dict[int, Assignment]:
        return {assignment.worker: assignment for assignment in self.assignments}

    @cached_property
    def holders(self) -> dict[int, int]:
        """For each task on a route that is paid, its worker."""
        return {task: route.worker for route in self.routes for task in route.tasks}

    @cached_property
    def recruit_with_id(self) -> dict[str, int]:
        """Everybody who was recruited, also those who dropped out."""
        return {self.campaign.opportunistic.ids[recruit]: recruit for recruit in self.plan.recruits}

    @cached_property
    def given(self) -> dict[str, frozenset[int]]:
        """By id, the tasks that each worker was ever sent to, and that each recruit is likely to pass."""
        sent = {self.worker_id(one.worker): one.ever_given for one in self.assignments if one.ever_given}
        recruits = self.recruit_with_id.items()
        return sent | {person: frozenset(self.plan.tasks_passed_by(recruit)) for person, recruit in recruits}

    def claims(self, person: str) -> set[int]:
        """The tasks that count as done by this person. A worker's word counts only for tasks that they were given."""
        claimed = self.testimony.claimed_by(person)
        if person == ORGANIZER or person in self.recruit_with_id:
            return claimed
        return claimed & self.given.get(person, frozenset())

    @cached_property
    def doers(self) -> dict[int, list[str]]:
        """For each task that is reported as done, who did it. Whoever is paid for it comes first."""
        doers: dict[int, list[str]] = {}
        for person in [*sorted(self.given), ORGANIZER]:
            for task in self.claims(person):
                doers.setdefault(task, []).append(person)
        for task, worker in self.holders.items():
            doers.get(task, []).sort(key=lambda person: person != self.worker_id(worker))
        return doers

    @cached_property
    def ticked(self) -> frozenset[int]:
        """The tasks that are reported as done, in a sheet, by a track or by hand."""
        return frozenset(self.doers)

    def unpaid_claims(self, worker: int) -> set[int]:
        """The tasks that a worker did, but that another is paid for, or that the money did not reach."""
        return {task for task in self.claims(self.worker_id(worker)) if self.holders.get(task) != worker}

    @cached_property
    def awaited_recruits(self) -> list[int]:
        """Those who have neither reported nor dropped out."""
        return [recruit for person, recruit in self.recruit_with_id.items() if not self.has_stopped(person)]

    @cached_property
    def left_to_recruits(self) -> set[int]:
        """With no calls, the open tasks on the daily ways of recruits who are still awaited."""
        if self.campaign.has_calls:
            return set()
        on_ways = {task for recruit in self.awaited_recruits for task in self.plan.tasks_passed_by(recruit)}
        return on_ways - self.ticked - self.holders.keys()

    def done_by(self, at: time) -> set[int]:
        """The tasks that are reported as done, or that the calls show as done before that time."""
        return {task for task, result in self.seen.items() if (result.second or 0) < seconds_of(at)} | self.ticked

    def has_finished(self, person: str) -> bool:
        return person in self.testimony.finished

    def has_stopped(self, person: str) -> bool:
        """Whether they have finished or dropped out, and so take no more work."""
        return self.has_finished(person) or person in self.declined

    @cached_property
    def under_way(self) -> list[int]:
        """The workers who have a route and have not finished it."""
        return [worker for worker in self.credit.routes if not self.has_finished(self.worker_id(worker))]

    def standing(self, worker: int, now: time) -> RouteState:
        """A worker's route, and the stops that lie behind them: up to the last that they did or that was due."""
        route = self.assignment_of[worker].route
        walk = self.itinerary(worker)
        done = self.claims(self.worker_id(worker))
        stops = enumerate(zip(route.tasks, walk.begins, strict=True), 1)
        behind = [stop for stop, (task, due) in stops if task in done or due < seconds_of(now)]
        return RouteState(walk.shift, route, max(behind, default=0))

    def is_overdue(self, worker: int, now: time) -> bool:
        """Whether their route should have ended. Nobody knows where they are then."""
        return self.campaign.is_timed and worker in self.under_way and self.itinerary(worker).ends < seconds_of(now)

    def itinerary(self, worker: int) -> Itinerary:
        """Of their route as it was given."""
        assignment = self.assignment_of[worker]
        return Itinerary.of(self.leaving_at(assignment.at), worker, assignment.route.tasks)

    @property
    def usual_time(self) -> time:
        """When the next round goes out, unless the organizer says otherwise."""
        return self.campaign.settings.dispatch_time if self.last_sent_at is None else self.last_sent_at

    def leaving_at(self, at: time) -> Campaign:
        if at == self.campaign.settings.dispatch_time:
            return self.campaign
        return replace(self.campaign, settings=replace(self.campaign.settings, dispatch_time=at))

    def worker_id(self, worker: int) -> str:
        return self.campaign.participatory.ids[worker]

    def worker_label(self, worker: int) -> str:
        return self.plan.user_lists.label(self.worker_id(worker))

    def people_list(self, people: Iterable[str]) -> str:
        return listed([self.plan.user_lists.label(person) for person in people], 5)

    def task_list(self, tasks: Iterable[int]) -> str:
        return listed([self.campaign.tasks.ids[task] for task in sorted(tasks)], 5)

    def require_a_round(self, to: str) -> None:
        if not self.rounds:
            raise HyTaskerError(f"Cannot {to} before anybody is sent. Dispatch first.")

    def with_report(self, report: FieldReport) -> "CampaignDay":
        """Add a report, unless all that it says is known."""
        after = replace(self, reports=(*self.reports, report))
        return self if after.testimony == self.testimony else after

    def with_assignment(self, assignment: Assignment) -> "CampaignDay":
        """Add it, or put it in place of the worker's earlier one."""
        by_worker = self.assignment_of | {assignment.worker: assignment}
        return replace(self, assignments=tuple(by_worker.values()))

    def with_pay_fixed(self) -> "CampaignDay":
        """Cut or raise each worker's promise to what they are paid now. Nobody's pay changes by this.

        It comes before freed tasks and money are given to others, so that no later report can claim them back.
        """
        assignments = tuple(
            replace(one, promised=self.credit.routes.get(one.worker, Route.empty(one.worker)))
            for one in self.assignments
        )
        return replace(self, assignments=assignments)

    def with_dropouts(self, people: Iterable[str]) -> "CampaignDay":
        """Free their tasks and their pay, but for results that they have handed in. They are not asked again."""
        day = replace(self, declined=self.declined.union(people))
        seen = {task: result for task, result in self.seen.items() if result.worker in day.owed_cents}
        return replace(day, seen=seen) if day.declined != self.declined else self
