"""How things stand on a campaign's day, as the campaign file holds it."""

import datetime
from dataclasses import replace

from hytasker_core.city.dataset import clock_of, seconds_of
from hytasker_core.planning.day import CampaignDay, Sending, part_walked
from hytasker_core.planning.plan import Plan
from hytasker_core.play.outcome import Status, TaskResult
from hytasker_core.storage.campaign_record import (
    OpenedCampaign,
    RouteRecord,
    route_record,
)
from hytasker_core.storage.records import Count, Record, require


class _Seen(Record):
    task: str
    worker: str
    time: datetime.time


class _Sending(RouteRecord):
    round: Count
    at: datetime.time
    is_agreed: bool | None = None


class DayRecord(Record):
    seen: list[_Seen]
    ticked: list[str]
    routes: list[_Sending]
    declined: list[str]
    rounds: Count
    last_sent_at: datetime.time | None = None
    is_proven: bool | None = None
    ended: list[_Sending] | None = None
    """The whole routes of those who have finished. In `routes` they have the part that they did."""
    ticked_by: dict[str, str] | None = None


def day_record(day: CampaignDay) -> DayRecord:
    campaign, tasks = day.campaign, day.campaign.tasks.ids

    def record(sent: Sending) -> _Sending:
        route = route_record(campaign, sent.route).model_dump()
        return _Sending(**route, round=sent.round, at=sent.at, is_agreed=sent.is_agreed or None)

    return DayRecord(
        seen=[
            _Seen(task=tasks[task], worker=result.worker or "", time=clock_of(result.second or 0))
            for task, result in sorted(day.seen.items())
        ],
        ticked=[tasks[task] for task in sorted(day.ticked)],
        routes=[*map(record, day.sendings)],
        declined=[campaign.participatory.ids[worker] for worker in sorted(day.declined)],
        rounds=day.rounds,
        last_sent_at=day.last_sent_at,
        is_proven=day.is_proven,
        ended=[*map(record, day.ended.values())] or None,
        ticked_by={tasks[task]: person for task, person in sorted(day.ticked_by.items())} or None,
    )


def opened_day(state: DayRecord, plan: Plan, opened: OpenedCampaign) -> CampaignDay:
    def whole(record: _Sending) -> Sending:
        is_agreed = bool(record.is_agreed)
        return Sending(opened.route(record, is_agreed=is_agreed), record.round, record.at, is_agreed)

    def standing(record: _Sending) -> Sending:
        require(record.tasks, "It has a route with no tasks.")
        if (sent := ended.get(opened.participatory[record.worker])) is None:
            return whole(record)
        done = opened.tasks.each_once(record.tasks)
        require({*done} <= {*sent.route.tasks}, "A worker has done more than their route.")
        return replace(sent, route=part_walked(opened.campaign, sent.route, done))

    opened.check_apart(state.routes)
    ended = {opened.participatory[record.worker]: whole(record) for record in state.ended or ()}
    day = CampaignDay(
        plan,
        {opened.tasks[s.task]: TaskResult(Status.OPPORTUNISTIC, s.worker, seconds_of(s.time)) for s in state.seen},
        frozenset(opened.tasks.each_once(state.ticked)),
        tuple(map(standing, state.routes)),
        frozenset(opened.participatory.each_once(state.declined)),
        state.rounds,
        state.last_sent_at,
        ended=ended,
        ticked_by={opened.tasks[task]: person for task, person in (state.ticked_by or {}).items()},
        is_proven=state.is_proven,
    )
    for at in (day.usual_time, *(sending.at for sending in (*day.sendings, *ended.values()))):
        day.leaving_at(at)  # Refuses a time outside the sensing hours.
    require(not day.declined & day.sending_of.keys(), "A worker who declined has a route.")
    require(day.money_left_cents >= 0, "It spends more than its budget.")
    return day
