"""The campaign file: the inputs, the plan, the state of the day and its earlier states. It holds no calls."""

import datetime
from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from hytasker_core.campaign.campaign import Campaign
from hytasker_core.campaign.decisions import Dispatch
from hytasker_core.city.dataset import ToldClock
from hytasker_core.city.inputs import (
    MOST_MONEY,
    MOST_TASKS_PER_WORKER,
    MOST_WORKERS,
    Kind,
    OwnInputs,
    OwnTask,
    Volunteer,
)
from hytasker_core.methods import METHODS, Strategy
from hytasker_core.own_methods.stored import DispatchKind, dispatch_kind, stored_strategy
from hytasker_core.planning.day import CampaignDay, Change
from hytasker_core.planning.plan import PLANNING_METHODS, Plan
from hytasker_core.planning.requests import round_text
from hytasker_core.storage.campaign_record import (
    CampaignRecord,
    ForecastRecord,
    OpenedCampaign,
    RouteRecord,
    campaign_fields,
    open_campaign,
    route_record,
)
from hytasker_core.storage.day_record import DayRecord, day_record, opened_day
from hytasker_core.storage.records import Amount, Names, Record, Share, open_record, require
from hytasker_core.storage.terms_record import LimitsRecord

FORMAT = 5
_WITHOUT_OWN_METHODS = 4
_Spot = tuple[Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=180)]]


class _Volunteer(LimitsRecord):
    user: str
    kind: Kind | None = None
    task_limit: Annotated[int, Field(ge=1, le=MOST_TASKS_PER_WORKER)] | None = None
    acceptance_rate: Share | None = None
    start_tower: str | None = None
    reward: Annotated[float, Field(ge=0, le=MOST_MONEY)] | None = None
    name: str = Field("", exclude_if=lambda name: not name)
    start: _Spot | None = None
    end: _Spot | None = None
    returns: bool = Field(False, exclude_if=lambda returns: not returns)

    @classmethod
    def of(cls, person: Volunteer) -> "_Volunteer":
        fields = asdict(person)
        return cls(**fields.pop("limits"), **fields)

    def volunteer(self) -> Volunteer:
        return Volunteer(**self.model_dump(exclude=set(LimitsRecord.model_fields)), limits=self.limits())


class _Inputs(Record):
    km_to_towers: list[Amount]
    """One for each task if the tasks are the organizer's own; none if they were drawn."""
    roster: Annotated[list[_Volunteer], Field(max_length=MOST_WORKERS)]
    excluded: list[str]
    timezone: str | None = None
    times_in_utc: bool | None = None


class _Recruit(Record):
    id: str
    likely_towers: dict[str, Share]
    likely_tasks: dict[str, Share] | None = None
    """With no calls."""


class _Plan(Record):
    method: str
    dispatch: DispatchKind | None = None
    """For a user's own method, whose code the file does not hold."""
    day: datetime.date
    history_days: list[datetime.date]
    recruits: list[_Recruit]
    forecast: ForecastRecord
    task_chances: list[Share]
    late_chances: list[Share] | None = None
    advice: dict[str, str]
    routes: list[RouteRecord] | None = None
    """With no calls, those that are planned ahead."""
    is_proven: bool | None = None


class _Change(Record):
    what: str
    before: DayRecord


class _File(CampaignRecord):
    inputs: _Inputs
    plan: _Plan
    day: DayRecord
    changes: list[_Change] | None = None
    """Format 1 has none."""


def campaign_file(day: CampaignDay) -> bytes:
    plan, campaign, own = day.plan, day.campaign, day.plan.own
    tasks, states = campaign.tasks.ids, (day, *(change.before for change in day.changes))
    needs_newest = any(one.ended or one.ticked_by or any(sent.is_agreed for sent in one.sendings) for one in states)
    fields = campaign_fields(campaign, _WITHOUT_OWN_METHODS, needs_newest=needs_newest or plan.method.is_own)
    if plan.method.is_own:
        fields["format"] = FORMAT
    return _File(
        kind="campaign",
        data=plan.data_name,
        **fields,
        inputs=_Inputs(
            km_to_towers=[task.moved_km for task in own.tasks],
            roster=[_Volunteer.of(person) for person in own.roster],
            excluded=sorted(own.excluded),
            **asdict(plan.clock),
        ),
        plan=_Plan(
            method=plan.method.id,
            dispatch=dispatch_kind(plan.method) if plan.method.is_own else None,
            day=plan.day,
            history_days=list(plan.history_days),
            recruits=[
                _Recruit(
                    id=campaign.opportunistic.ids[worker],
                    likely_towers={
                        campaign.towers.ids[tower]: chance for tower, chance in covers.items() if campaign.has_calls
                    },
                    likely_tasks=None
                    if campaign.has_calls
                    else {tasks[task]: chance for task, chance in covers.items()},
                )
                for worker, covers in zip(plan.recruits, plan.covers, strict=True)
            ],
            forecast=ForecastRecord.of(plan.forecast),
            task_chances=plan.task_chances.tolist(),
            late_chances=None if plan.late_chances is None else plan.late_chances[campaign.tasks.site].tolist(),
            advice={tasks[task]: text for task, text in plan.advice.items()},
            routes=[route_record(campaign, route) for route in plan.routes] if plan.ahead else None,
            is_proven=plan.ahead.is_proven if plan.ahead else None,
        ),
        day=day_record(day),
        changes=[_Change(what=change.what, before=day_record(change.before)) for change in day.changes],
    ).as_json()


def read_campaign_file(content: bytes, name: str, offered: Mapping[str, Strategy] = METHODS) -> CampaignDay:
    """Only a dispatch of the user's own needs its method to be among those offered, and only to send workers."""
    return open_record(content, name, "campaign", FORMAT, _File, partial(_day_and_changes, offered))


def _day_and_changes(offered: Mapping[str, Strategy], file: _File) -> CampaignDay:
    opened = open_campaign(file)
    plan = _plan(file, opened, _method(file.plan, offered))
    day = opened_day(file.day, plan, opened)
    if file.changes is None:
        return replace(day, changes=_changes_by_round(day))
    return replace(day, changes=tuple(Change(one.what, opened_day(one.before, plan, opened)) for one in file.changes))


def _changes_by_round(day: CampaignDay) -> tuple[Change, ...]:
    """Format 1 kept no order of events. Its rounds can be taken back one by one, and then all else at once."""
    changes = []
    while day.rounds:
        earlier = tuple(sending for sending in day.sendings if sending.round < day.rounds)
        last = max(earlier, key=lambda sending: sending.round, default=None)
        before = replace(
            day, sendings=earlier, rounds=last.round if last else 0, last_sent_at=last.at if last else None
        )
        changes.append(Change(round_text(day), before))
        day = before
    if day.has_begun:
        changes.append(Change("the calls, ticks and declines", CampaignDay(day.plan)))
    return tuple(reversed(changes))


def _method(plan: _Plan, offered: Mapping[str, Strategy]) -> Strategy:
    if plan.dispatch:
        return stored_strategy(plan.method, plan.dispatch, offered)
    require(plan.method in PLANNING_METHODS, "It names a method that this version lacks.")
    return METHODS[plan.method]


def _plan(file: _File, opened: OpenedCampaign, method: Strategy) -> Plan:
    campaign, plan = opened.campaign, file.plan
    tower, tasks = Names("tower", campaign.towers.ids), campaign.tasks
    for values in (plan.task_chances, plan.late_chances, file.inputs.km_to_towers or None):
        require(values is None or len(values) == len(tasks), "A list of values does not match its tasks.")
    require(plan.history_days or not campaign.has_calls, "It names no days of history.")
    recruits = opened.opportunistic.each_once(recruit.id for recruit in plan.recruits)
    ahead = None if plan.routes is None else Dispatch(opened.routes(plan.routes), is_proven=plan.is_proven)
    require(not ahead or ahead.pay_cents <= campaign.money_after(recruits), "It spends more than its budget.")
    return Plan(
        file.data,
        ToldClock(file.inputs.timezone, file.inputs.times_in_utc),
        campaign,
        _own_inputs(file, campaign),
        tuple(plan.history_days),
        plan.day,
        method,
        recruits,
        tuple(
            {tower[name]: chance for name, chance in recruit.likely_towers.items()}
            | {opened.tasks[name]: chance for name, chance in (recruit.likely_tasks or {}).items()}
            for recruit in plan.recruits
        ),
        plan.forecast.forecast(),
        None if plan.late_chances is None else np.array(plan.late_chances)[tasks.first_at_site],
        np.array(plan.task_chances),
        {opened.tasks[task]: text for task, text in plan.advice.items()},
        ahead,
    )


def _own_inputs(file: _File, campaign: Campaign) -> OwnInputs:
    inputs = file.inputs
    Names("volunteer", [person.user for person in inputs.roster])
    spots = list(zip(campaign.places.lat.tolist(), campaign.places.standard_lon.round(7).tolist(), strict=True))
    return OwnInputs(
        tuple(
            OwnTask(task.tower, task.name or "", None if task.place is None else spots[task.place], task.terms(), km)
            for task, km in zip(file.tasks, inputs.km_to_towers, strict=False)
        ),
        tuple(person.volunteer() for person in inputs.roster),
        frozenset(worker.id for worker in file.opportunistic if worker.pinned),
        frozenset(inputs.excluded),
    )
