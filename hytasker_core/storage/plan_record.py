"""A plan and the inputs that it was made from, as the campaign file holds them."""

import datetime
from collections.abc import Mapping
from dataclasses import asdict
from typing import Annotated

import numpy as np
from pydantic import Field

from hytasker_core.methods.table import METHODS, Strategy
from hytasker_core.methods.user.stored import DispatchKind, dispatch_kind, stored_strategy
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import StatedClock
from hytasker_core.model.decisions import Dispatch
from hytasker_core.model.user_lists import (
    MOST_MONEY,
    MOST_TASKS_PER_WORKER,
    MOST_WORKERS,
    Kind,
    ListedTask,
    UserLists,
    Volunteer,
)
from hytasker_core.planning.pass_chances import chances_by_task, chances_by_tower
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import PLANNING_METHODS
from hytasker_core.storage.campaign_record import (
    CampaignRecord,
    ForecastRecord,
    OpenedCampaign,
    RouteRecord,
    route_record,
)
from hytasker_core.storage.records import Amount, Names, Record, Share, require
from hytasker_core.storage.terms_record import LimitsRecord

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


class InputsRecord(Record):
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


class PlanRecord(Record):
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


def inputs_record(plan: Plan) -> InputsRecord:
    return InputsRecord(
        km_to_towers=[task.moved_km for task in plan.user_lists.tasks],
        roster=[_Volunteer.of(person) for person in plan.user_lists.roster],
        excluded=sorted(plan.user_lists.excluded),
        **asdict(plan.clock),
    )


def plan_record(plan: Plan) -> PlanRecord:
    campaign = plan.campaign
    return PlanRecord(
        method=plan.method.id,
        dispatch=dispatch_kind(plan.method) if plan.method.is_user_method else None,
        day=plan.day,
        history_days=list(plan.history_days),
        recruits=[_recruit(campaign, *pair) for pair in zip(plan.recruits, plan.pass_chances, strict=True)],
        forecast=ForecastRecord.of(plan.forecast),
        task_chances=plan.task_chances.tolist(),
        late_chances=None if plan.late_chances is None else plan.late_chances[campaign.tasks.site].tolist(),
        advice={campaign.tasks.ids[task]: text for task, text in plan.advice.items()},
        routes=[route_record(campaign, route) for route in plan.routes] if plan.preplanned else None,
        is_proven=plan.preplanned.is_proven if plan.preplanned else None,
    )


def _recruit(campaign: Campaign, recruit: int, covers: Mapping[int, float]) -> _Recruit:
    person = campaign.opportunistic.ids[recruit]
    if campaign.has_calls:
        by_tower = chances_by_tower(campaign.tasks, covers)
        return _Recruit(id=person, likely_towers={campaign.towers.ids[at]: chance for at, chance in by_tower.items()})
    likely_tasks = {campaign.tasks.ids[task]: chance for task, chance in covers.items()}
    return _Recruit(id=person, likely_towers={}, likely_tasks=likely_tasks)


def _method(plan: PlanRecord, offered: Mapping[str, Strategy]) -> Strategy:
    if plan.dispatch:
        return stored_strategy(plan.method, plan.dispatch, offered)
    require(plan.method in PLANNING_METHODS, "It names a method that this version lacks.")
    return METHODS[plan.method]


def opened_plan(
    plan: PlanRecord,
    inputs: InputsRecord,
    data_name: str,
    record: CampaignRecord,
    opened: OpenedCampaign,
    offered: Mapping[str, Strategy],
) -> Plan:
    """`opened` is the campaign of that `record`."""
    campaign = opened.campaign
    tower, tasks = Names("tower", campaign.towers.ids), campaign.tasks
    for values in (plan.task_chances, plan.late_chances, inputs.km_to_towers or None):
        require(values is None or len(values) == len(tasks), "A list of values does not match its tasks.")
    require(plan.history_days or not campaign.has_calls, "It names no days of history.")
    recruits = opened.opportunistic.each_once(recruit.id for recruit in plan.recruits)
    preplanned = None if plan.routes is None else Dispatch(opened.routes(plan.routes), is_proven=plan.is_proven)
    require(not preplanned or preplanned.pay_cents <= campaign.money_after(recruits), "It spends more than its budget.")
    return Plan(
        data_name,
        StatedClock(inputs.timezone, inputs.times_in_utc),
        campaign,
        _own_inputs(inputs, record, campaign),
        tuple(plan.history_days),
        plan.day,
        _method(plan, offered),
        recruits,
        tuple(
            chances_by_task(tasks, {tower[name]: chance for name, chance in recruit.likely_towers.items()})
            | {opened.tasks[name]: chance for name, chance in (recruit.likely_tasks or {}).items()}
            for recruit in plan.recruits
        ),
        plan.forecast.forecast(),
        None if plan.late_chances is None else np.array(plan.late_chances)[tasks.first_at_site],
        np.array(plan.task_chances),
        {opened.tasks[task]: text for task, text in plan.advice.items()},
        preplanned,
    )


def _own_inputs(inputs: InputsRecord, record: CampaignRecord, campaign: Campaign) -> UserLists:
    Names("volunteer", [person.user for person in inputs.roster])
    spots = list(zip(campaign.places.lat.tolist(), campaign.places.standard_lon.round(7).tolist(), strict=True))
    return UserLists(
        tuple(
            ListedTask(task.tower, task.name or "", None if task.place is None else spots[task.place], task.terms(), km)
            for task, km in zip(record.tasks, inputs.km_to_towers, strict=False)
        ),
        tuple(person.volunteer() for person in inputs.roster),
        frozenset(worker.id for worker in record.opportunistic if worker.pinned),
        frozenset(inputs.excluded),
    )
