"""The campaign file: the inputs, the plan, the day, and the days that undo and redo lead to. It holds no calls."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from pydantic import Field

from hytasker_core.methods.table import METHODS, Strategy
from hytasker_core.planning.day import CampaignDay, Change
from hytasker_core.planning.plan import Plan
from hytasker_core.storage.campaign_record import CampaignRecord, campaign_fields, open_campaign
from hytasker_core.storage.day_record import (
    DayRecord,
    ReportRecord,
    day_record,
    opened_day,
    opened_report,
    report_record,
)
from hytasker_core.storage.older_days import OlderDayRecord, changes_by_round, migrated_day
from hytasker_core.storage.plan_record import InputsRecord, PlanRecord, inputs_record, opened_plan, plan_record
from hytasker_core.storage.records import Record, format_in, open_record, require

FORMAT = 6


class _OtherPlan(Record):
    """One from before the campaign was planned again, or one that was undone."""

    campaign: CampaignRecord | None = None
    """Left out where it is the file's own."""
    data: str
    inputs: InputsRecord
    plan: PlanRecord


class _Done(Record):
    what: str
    before: DayRecord


class _Undone(Record):
    what: str
    after: DayRecord


class _File(CampaignRecord):
    inputs: InputsRecord
    plan: PlanRecord
    other_plans: list[_OtherPlan] = Field(default_factory=list, exclude_if=lambda plans: not plans)
    reports: list[ReportRecord]
    day: DayRecord
    changes: list[_Done]
    undone: list[_Undone] = Field(default_factory=list, exclude_if=lambda undone: not undone)


class _OlderChange(Record):
    what: str
    before: OlderDayRecord


class _OlderFile(CampaignRecord):
    inputs: InputsRecord
    plan: PlanRecord
    day: OlderDayRecord
    changes: list[_OlderChange] | None = None
    """Format 1 has none."""


def campaign_file(day: CampaignDay) -> bytes:
    days = [*(change.other_side for change in day.changes), day, *(change.other_side for change in day.undone)]
    other_plans = list(dict.fromkeys(one.plan for one in days if one.plan is not day.plan))
    reports = dict.fromkeys(report for one in days for report in one.reports)
    positions = {report: position for position, report in enumerate(reports)}
    all_tasks = max((one.campaign.tasks for one in days), key=len)

    def record(one: CampaignDay) -> DayRecord:
        return day_record(one, None if one.plan is day.plan else other_plans.index(one.plan), positions)

    return _File(
        kind="campaign",
        data=day.plan.data_name,
        **campaign_fields(day.campaign, FORMAT, needs_newest=True),
        inputs=inputs_record(day.plan),
        plan=plan_record(day.plan),
        other_plans=[_other_plan(plan, day.plan) for plan in other_plans],
        reports=[report_record(report, all_tasks) for report in reports],
        day=record(day),
        changes=[_Done(what=change.what, before=record(change.other_side)) for change in day.changes],
        undone=[_Undone(what=change.what, after=record(change.other_side)) for change in day.undone],
    ).as_json()


def read_campaign_file(content: bytes, name: str, offered: Mapping[str, Strategy] = METHODS) -> CampaignDay:
    """Only a dispatch of the user's own needs its method to be among those offered, and only to send workers."""
    if format_in(content, name, "campaign") < FORMAT:
        return open_record(content, name, "campaign", FORMAT, _OlderFile, partial(_migrated, offered))
    return open_record(content, name, "campaign", FORMAT, _File, partial(_opened, offered))


def _other_plan(plan: Plan, current: Plan) -> _OtherPlan:
    campaign = None
    if plan.campaign is not current.campaign:
        campaign = CampaignRecord(kind="campaign", **campaign_fields(plan.campaign, FORMAT, needs_newest=True))
    return _OtherPlan(campaign=campaign, data=plan.data_name, inputs=inputs_record(plan), plan=plan_record(plan))


def _opened(offered: Mapping[str, Strategy], file: _File) -> CampaignDay:
    own_campaign = open_campaign(file)
    own_plan = opened_plan(file.plan, file.inputs, file.data, file, own_campaign, offered)
    others = []
    for other in file.other_plans:
        opened = open_campaign(other.campaign) if other.campaign else own_campaign
        others.append(
            (opened_plan(other.plan, other.inputs, other.data, other.campaign or file, opened, offered), opened)
        )
    # Planning again may add tasks after the others, so the longest list holds those of every report.
    longest = max([own_campaign, *(opened for _, opened in others)], key=lambda one: len(one.campaign.tasks))
    reports = [opened_report(record, longest.tasks) for record in file.reports]

    def day_of(state: DayRecord) -> CampaignDay:
        require(state.plan is None or state.plan < len(others), "It names a plan that it lacks.")
        plan, opened = (own_plan, own_campaign) if state.plan is None else others[state.plan]
        return opened_day(state, plan, opened, reports)

    return replace(
        day_of(file.day),
        changes=tuple(Change(change.what, day_of(change.before)) for change in file.changes),
        undone=tuple(Change(change.what, day_of(change.after)) for change in file.undone),
    )


def _migrated(offered: Mapping[str, Strategy], file: _OlderFile) -> CampaignDay:
    opened = open_campaign(file)
    plan = opened_plan(file.plan, file.inputs, file.data, file, opened, offered)
    day = migrated_day(file.day, plan, opened)
    if file.changes is None:
        return replace(day, changes=changes_by_round(day))
    changes = (Change(change.what, migrated_day(change.before, plan, opened)) for change in file.changes)
    return replace(day, changes=tuple(changes))
