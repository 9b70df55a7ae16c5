"""How things stand on a campaign's day, as the campaign file holds it: the facts, and none of what follows."""

import datetime
from collections.abc import Mapping, Sequence

from hytasker_core.geo.travel import CM_PER_KM
from hytasker_core.model.dataset import clock_of, seconds_of
from hytasker_core.model.decisions import Route
from hytasker_core.model.outcome import Status, TaskResult
from hytasker_core.model.tasks import Tasks
from hytasker_core.planning.assignment import Assignment, no_longer_than
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import ORGANIZER, Answer, Channel, Entry, FieldReport
from hytasker_core.planning.plan import Plan
from hytasker_core.storage.campaign_record import OpenedCampaign, RouteRecord, route_record
from hytasker_core.storage.records import Amount, Count, Names, Record, require


class SeenRecord(Record):
    task: str
    worker: str
    time: datetime.time


class SentRecord(RouteRecord):
    round: Count
    at: datetime.time
    is_agreed: bool | None = None


class _Promised(Record):
    tasks: list[str]
    km: Amount


class _Assignment(SentRecord):
    promised: _Promised | None = None
    """Left out where it is the whole route."""
    taken_off: list[str] | None = None


class _Entry(Record):
    task: str
    answer: Answer
    time: datetime.time | None = None
    cells: dict[str, str] | None = None


class ReportRecord(Record):
    person: str | None = None
    """Left out for the organizer's own tick."""
    channel: Channel
    file: str | None = None
    is_final: bool
    entries: list[_Entry]


class DayRecord(Record):
    plan: Count | None = None
    """Its position among the file's other plans, if it is not under the file's own."""
    seen: list[SeenRecord]
    routes: list[_Assignment]
    reports: list[Count]
    """Positions among the file's reports, which all of its days share."""
    declined: list[str]
    rounds: Count
    last_sent_at: datetime.time | None = None
    is_proven: bool | None = None


def report_record(report: FieldReport, tasks: Tasks) -> ReportRecord:
    entries = [
        _Entry(
            task=tasks.ids[entry.task],
            answer=entry.answer,
            time=None if entry.second is None else clock_of(entry.second),
            cells=dict(entry.cells) or None,
        )
        for entry in report.entries
    ]
    return ReportRecord(
        person=report.person or None,
        channel=report.channel,
        file=report.file or None,
        is_final=report.is_final,
        entries=entries,
    )


def opened_report(record: ReportRecord, tasks: Names) -> FieldReport:
    entries = tuple(
        Entry(
            tasks[entry.task],
            entry.answer,
            None if entry.time is None else seconds_of(entry.time),
            tuple((entry.cells or {}).items()),
        )
        for entry in record.entries
    )
    return FieldReport(record.person or ORGANIZER, record.channel, entries, record.is_final, record.file or "")


def day_record(day: CampaignDay, plan: int | None, report_positions: Mapping[FieldReport, int]) -> DayRecord:
    campaign = day.campaign
    task_ids = campaign.tasks.ids

    def record(assignment: Assignment) -> _Assignment:
        promised = _Promised(tasks=[task_ids[task] for task in assignment.promised.tasks], km=assignment.promised.km)
        return _Assignment(
            **route_record(campaign, assignment.route).model_dump(),
            round=assignment.round,
            at=assignment.at,
            is_agreed=assignment.is_agreed or None,
            promised=None if assignment.promised == assignment.route else promised,
            taken_off=[task_ids[task] for task in sorted(assignment.taken_off)] or None,
        )

    return DayRecord(
        plan=plan,
        seen=[
            SeenRecord(task=task_ids[task], worker=result.worker or "", time=clock_of(result.second or 0))
            for task, result in sorted(day.seen.items())
        ],
        routes=[record(assignment) for assignment in day.assignments],
        reports=[report_positions[report] for report in day.reports],
        declined=sorted(day.declined),
        rounds=day.rounds,
        last_sent_at=day.last_sent_at,
        is_proven=day.is_proven,
    )


def opened_day(state: DayRecord, plan: Plan, opened: OpenedCampaign, reports: Sequence[FieldReport]) -> CampaignDay:
    require(all(position < len(reports) for position in state.reports), "It names a report that it lacks.")
    opened.participatory.each_once(record.worker for record in state.routes)
    day = CampaignDay(
        plan,
        tuple(_opened_assignment(record, opened) for record in state.routes),
        tuple(reports[position] for position in state.reports),
        opened_sightings(state.seen, opened),
        frozenset(state.declined),
        state.rounds,
        state.last_sent_at,
        state.is_proven,
    )
    return checked(day)


def opened_sightings(records: Sequence[SeenRecord], opened: OpenedCampaign) -> dict[int, TaskResult]:
    return {
        opened.tasks[record.task]: TaskResult(Status.OPPORTUNISTIC, record.worker, seconds_of(record.time))
        for record in records
    }


def opened_sending(record: SentRecord, opened: OpenedCampaign) -> Assignment:
    """An assignment whose whole route is promised."""
    is_agreed = bool(record.is_agreed)
    route = opened.route(record, is_agreed=is_agreed)
    return Assignment(route, record.round, record.at, promised=route, is_agreed=is_agreed)


def checked(day: CampaignDay) -> CampaignDay:
    """Refuse a day that no steps could have led to."""
    campaign = day.campaign
    for at in (day.usual_time, *(assignment.at for assignment in day.assignments)):
        require(at.tzinfo is None, "Its hours name a time zone.")
        day.leaving_at(at)  # Refuses a time outside the sensing hours.
    people = Names("worker", campaign.opportunistic.ids + campaign.participatory.ids)
    people.each_once(day.declined)
    tasks = [entry.task for report in day.reports for entry in report.entries]
    require(max(tasks, default=0) < len(campaign.tasks), "A report names a task that it lacks.")
    promised = [task for assignment in day.assignments for task in assignment.promised.tasks]
    require(len(set(promised)) == len(promised), "It lists one task twice.")
    for worker in day.under_way:
        assignment = day.assignment_of[worker]
        require(assignment.promised == assignment.route, "A route that is under way is not all promised.")
    require(day.money_left_cents >= 0, "It spends more than its budget.")
    return day


def _opened_assignment(record: _Assignment, opened: OpenedCampaign) -> Assignment:
    whole = opened_sending(record, opened)
    taken_off = frozenset(opened.tasks.each_once(record.taken_off or ()))
    promised = whole.route
    if record.promised is not None:
        tasks = opened.tasks.each_once(record.promised.tasks)
        require(taken_off.union(whole.route.tasks).issuperset(tasks), "A worker is promised more than they were given.")
        longest_cm = round(record.promised.km * CM_PER_KM)
        promised = no_longer_than(opened.campaign, Route.of(opened.campaign, whole.worker, tasks), longest_cm)
    return Assignment(whole.route, whole.round, whole.at, promised, whole.is_agreed, taken_off)
