"""The day in campaign files of formats 1 to 5, which held conclusions, and its migration to reports.

The reports are those that lead to the same ticks and the same pay. Nobody knows any more which file they came from.
"""

import datetime
from collections import defaultdict
from dataclasses import replace

from hytasker_core.planning.assignment import Assignment
from hytasker_core.planning.day import CampaignDay, Change
from hytasker_core.planning.field_reports import ORGANIZER, Answer, Channel, Entry, FieldReport
from hytasker_core.planning.history import round_text
from hytasker_core.planning.plan import Plan
from hytasker_core.storage.campaign_record import OpenedCampaign
from hytasker_core.storage.day_record import SeenRecord, SentRecord, checked, opened_sending, opened_sightings
from hytasker_core.storage.records import Count, Record, require


class OlderDayRecord(Record):
    seen: list[SeenRecord]
    ticked: list[str]
    routes: list[SentRecord]
    declined: list[str]
    rounds: Count
    last_sent_at: datetime.time | None = None
    is_proven: bool | None = None
    ended: list[SentRecord] | None = None
    """The whole routes of those who have finished. In `routes` they have the part that they did."""
    ticked_by: dict[str, str] | None = None
    """The recruits who reported ticked tasks."""


def migrated_day(state: OlderDayRecord, plan: Plan, opened: OpenedCampaign) -> CampaignDay:
    opened.check_apart(state.routes)
    opened.participatory.each_once(state.declined)
    require(all(record.tasks for record in state.routes), "It has a route with no tasks.")
    require(not {record.worker for record in state.routes} & {*state.declined}, "A worker who declined has a route.")
    day = CampaignDay(
        plan,
        _assignments(state, opened),
        _reports(state, opened),
        opened_sightings(state.seen, opened),
        frozenset(state.declined),
        state.rounds,
        state.last_sent_at,
        state.is_proven,
    )
    return checked(day)


def changes_by_round(day: CampaignDay) -> tuple[Change, ...]:
    """Format 1 kept no order of events. Its rounds can be taken back one by one, and then all else at once."""
    changes = []
    while day.rounds:
        earlier = tuple(assignment for assignment in day.assignments if assignment.round < day.rounds)
        last = max(earlier, key=lambda assignment: assignment.round, default=None)
        rounds = last.round if last else 0
        before = replace(day, assignments=earlier, rounds=rounds, last_sent_at=last.at if last else None)
        before = replace(before, reports=_as_the_organizers(before, day))
        changes.append(Change(round_text(day), before))
        day = before
    if day.has_begun:
        changes.append(Change("the calls, ticks and declines", CampaignDay(day.plan)))
    return tuple(reversed(changes))


def _as_the_organizers(before: CampaignDay, day: CampaignDay) -> tuple[FieldReport, ...]:
    """The reports of a day without its last round. Ticks on that round's routes stay, as the organizer's own."""
    kept = tuple(report for report in day.reports if report.person in (ORGANIZER, *before.given))
    orphans = day.ticked - replace(before, reports=kept).ticked
    return (*kept, _report(ORGANIZER, set(orphans), is_final=False)) if orphans else kept


def _assignments(state: OlderDayRecord, opened: OpenedCampaign) -> tuple[Assignment, ...]:
    standing = {record.worker: record for record in state.routes}
    ended = {record.worker: record for record in state.ended or ()}
    assignments = []
    for person, record in (standing | ended).items():
        assignment = opened_sending(record, opened)
        if person in ended:
            done = opened.tasks.each_once(standing[person].tasks) if person in standing else ()
            require(set(done) <= set(assignment.route.tasks), "A worker has done more than their route.")
            assignment = replace(assignment, promised=assignment.part(opened.campaign, done))
        assignments.append(assignment)
    return tuple(assignments)


def _reports(state: OlderDayRecord, opened: OpenedCampaign) -> tuple[FieldReport, ...]:
    by_recruit = {opened.tasks[task]: person for task, person in (state.ticked_by or {}).items()}
    walkers = {record.worker for record in state.ended or ()}
    holders = {opened.tasks[task]: record.worker for record in state.routes for task in record.tasks}
    done: dict[str, set[int]] = defaultdict(set)
    for task in opened.tasks.each_once(state.ticked):
        done[by_recruit.get(task) or holders.get(task, ORGANIZER)].add(task)
    # Whoever had finished was paid for the whole of their standing route, also for a task that a recruit reported.
    for task, person in holders.items():
        if person in walkers:
            done[person].add(task)
    finished = walkers.union(by_recruit.values())
    return tuple(_report(person, done[person], is_final=person in finished) for person in sorted({*done, *finished}))


def _report(person: str, done: set[int], *, is_final: bool) -> FieldReport:
    return FieldReport(person, Channel.HAND, tuple(Entry(task, Answer.YES) for task in sorted(done)), is_final)
