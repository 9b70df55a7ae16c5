"""Write and read the campaign file, in which an organizer keeps a real campaign from its plan to its payout.

A `CampaignDay` is one state of the campaign. It carries the states that undo (`changes`) and redo (`undone`) lead to,
and those may have other plans. The file holds each plan and each report from the field once, for all states to share.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from hytasker_core.methods.table import METHODS, Strategy
from hytasker_core.planning.fieldwork.day import CampaignDay, Change
from hytasker_core.planning.plans.plan import Plan
from hytasker_core.storage.campaign_file_record import (
    FORMAT,
    CampaignFileRecord,
    ChangeRecord,
    OtherPlanRecord,
    UndoneChangeRecord,
)
from hytasker_core.storage.campaign_reader import OpenedCampaign, read_campaign
from hytasker_core.storage.campaign_record import CampaignRecord
from hytasker_core.storage.campaign_writer import campaign_fields
from hytasker_core.storage.day_record import DayRecord, day_record, read_day, read_report, report_record
from hytasker_core.storage.migrations.campaign_files import newest_record
from hytasker_core.storage.plan_record import inputs_record, plan_record, read_plan
from hytasker_core.storage.records import parse_document, reporting_damage, require


def campaign_file(day: CampaignDay) -> bytes:
    """The content of the campaign file for a day and its history."""
    earlier_states = [change.other_day for change in day.changes]
    undone_states = [change.other_day for change in day.undone]
    states = [*earlier_states, day, *undone_states]
    other_plans = list(dict.fromkeys(state.plan for state in states if state.plan is not day.plan))
    reports = list(dict.fromkeys(report for state in states for report in state.reports))
    plan_positions = {plan: position for position, plan in enumerate(other_plans)}
    report_positions = {report: position for position, report in enumerate(reports)}
    # Planning again may add tasks after the others, so the longest list covers the tasks of every report.
    all_tasks = max((state.campaign.tasks for state in states), key=len)

    def state_record(state: CampaignDay) -> DayRecord:
        return day_record(state, plan_positions.get(state.plan), report_positions)

    record = CampaignFileRecord(
        format=FORMAT,
        kind="campaign",
        data=day.plan.data_name,
        **campaign_fields(day.campaign),
        inputs=inputs_record(day.plan),
        plan=plan_record(day.plan),
        other_plans=[_other_plan_record(plan, day.plan) for plan in other_plans],
        reports=[report_record(report, all_tasks) for report in reports],
        day=state_record(day),
        changes=[ChangeRecord(what=change.what, before=state_record(change.other_day)) for change in day.changes],
        undone=[UndoneChangeRecord(what=change.what, after=state_record(change.other_day)) for change in day.undone],
    )
    return record.as_json()


def read_campaign_file(content: bytes, name: str, offered: Mapping[str, Strategy] = METHODS) -> CampaignDay:
    """Open a campaign file of any released format. `name` is what errors call the file.

    `offered` holds the available methods by id. A campaign that was planned with a user's method opens without that
    method, and needs it only to send workers by a function that the user wrote.
    """
    document = parse_document(content, name, "campaign", FORMAT)
    with reporting_damage(name):
        return _read_day_with_history(newest_record(document), offered)


def _other_plan_record(plan: Plan, present_plan: Plan) -> OtherPlanRecord:
    campaign = None
    if plan.campaign is not present_plan.campaign:
        campaign = CampaignRecord(format=FORMAT, kind="campaign", **campaign_fields(plan.campaign))
    return OtherPlanRecord(campaign=campaign, data=plan.data_name, inputs=inputs_record(plan), plan=plan_record(plan))


class _OpenedPlan(NamedTuple):
    """A plan that was read from the file, and its campaign with the indexes of that campaign's ids."""

    plan: Plan
    opened: OpenedCampaign


def _read_day_with_history(file: CampaignFileRecord, methods: Mapping[str, Strategy]) -> CampaignDay:
    present, *others = _read_plans(file, methods)
    # As in writing, the longest task list covers the tasks of every report.
    with_most_tasks = max([present, *others], key=lambda candidate: len(candidate.plan.campaign.tasks))
    reports = [read_report(record, with_most_tasks.opened.tasks) for record in file.reports]

    def read_state(record: DayRecord) -> CampaignDay:
        if record.plan is None:
            return read_day(record, present.plan, present.opened, reports)
        require(record.plan < len(others), "It names a plan that it lacks.")
        other = others[record.plan]
        return read_day(record, other.plan, other.opened, reports)

    return replace(
        read_state(file.day),
        changes=tuple(Change(change.what, read_state(change.before)) for change in file.changes),
        undone=tuple(Change(change.what, read_state(change.after)) for change in file.undone),
    )


def _read_plans(file: CampaignFileRecord, methods: Mapping[str, Strategy]) -> list[_OpenedPlan]:
    """The file's present plan, followed by its `other_plans`."""
    present_campaign = read_campaign(file)
    present = OtherPlanRecord(data=file.data, inputs=file.inputs, plan=file.plan)
    plans = []
    for record in [present, *file.other_plans]:
        opened = present_campaign
        if record.campaign:
            opened = read_campaign(record.campaign)
        plan = read_plan(
            record.plan,
            record.inputs,
            data_name=record.data,
            campaign_record=record.campaign or file,
            opened=opened,
            available_methods=methods,
        )
        plans.append(_OpenedPlan(plan, opened))
    return plans
