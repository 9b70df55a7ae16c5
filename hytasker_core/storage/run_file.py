"""The run file: a whole comparison, which anyone can check or open again without the calls."""

import datetime
import re
from typing import Annotated

import numpy as np
from pydantic import Field

from hytasker_core.geo.travel import Distance
from hytasker_core.methods.table import MOST_METHODS
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import clock_of, seconds_of
from hytasker_core.model.decisions import Dispatch
from hytasker_core.model.outcome import Outcome, Reason, Status, TaskResult
from hytasker_core.simulation.comparison import PlayedComparison
from hytasker_core.storage.campaign_record import (
    CampaignRecord,
    ForecastRecord,
    OpenedCampaign,
    RouteRecord,
    campaign_fields,
    open_campaign,
    route_record,
)
from hytasker_core.storage.records import Amount, Count, Names, Record, open_record, require

FORMAT = 3
_PATH = re.compile(rb'(?<="path": )\[\n[-+.,e\d\s\[\]]*\]')
"""Written on one line, or its numbers would fill the file."""


class _TaskResult(Record):
    id: str
    status: Status
    worker: str | None = None
    time: datetime.time | None = None
    reason: Reason | None = None


class _Result(Record):
    method: str
    completed: Count
    worth: Amount | None = None
    spent: Amount
    offline_seconds: Amount
    online_seconds: Amount
    forecast: ForecastRecord | None = None
    dispatch_bound: Amount | None = None
    dispatch_proven: bool | None = None
    recruited: list[str]
    routes: list[RouteRecord]
    tasks: list[_TaskResult]


class _Run(CampaignRecord):
    history_days: list[datetime.date]
    test_day: datetime.date
    ceiling: Count | None = None
    results: Annotated[list[_Result], Field(min_length=1, max_length=MOST_METHODS)]


def run_file(comparison: PlayedComparison) -> bytes:
    run = _Run(
        data=comparison.data_name,
        **campaign_fields(comparison.campaign, FORMAT),
        history_days=list(comparison.history_days),
        test_day=comparison.test_day,
        ceiling=comparison.ceiling,
        results=[_result(comparison.campaign, outcome) for outcome in comparison.outcomes.values()],
    )
    for worker, accepts in zip(run.participatory, comparison.accepts, strict=True):
        worker.accepts = bool(accepts)
    return _PATH.sub(lambda path: b"".join(path[0].split()), run.as_json())


def read_run_file(content: bytes, name: str) -> PlayedComparison:
    return open_record(content, name, "run", FORMAT, _Run, _comparison)


def _result(campaign: Campaign, outcome: Outcome) -> _Result:
    on_streets = campaign.travel.distance is Distance.STREETS
    return _Result(
        method=outcome.method,
        completed=outcome.completed,
        worth=outcome.worth(campaign.tasks) if campaign.tasks.has_worth else None,
        spent=outcome.spent_cents / 100,
        offline_seconds=round(outcome.offline_seconds, 6),
        online_seconds=round(outcome.online_seconds, 6),
        forecast=ForecastRecord.of(outcome.forecast) if outcome.forecast else None,
        dispatch_bound=outcome.dispatch.bound,
        dispatch_proven=outcome.dispatch.is_proven,
        recruited=[campaign.opportunistic.ids[worker] for worker in outcome.recruits],
        routes=[route_record(campaign, route, with_path=on_streets) for route in outcome.dispatch.routes],
        tasks=[
            _TaskResult(
                id=name,
                status=task.status,
                worker=task.worker,
                time=None if task.second is None else clock_of(task.second),
                reason=task.reason,
            )
            for name, task in zip(campaign.tasks.ids, outcome.tasks, strict=True)
        ],
    )


def _comparison(run: _Run) -> PlayedComparison:
    opened = open_campaign(run)
    Names("method", [result.method for result in run.results])
    return PlayedComparison(
        run.data,
        opened.campaign,
        tuple(run.history_days),
        run.test_day,
        np.array([bool(worker.accepts) for worker in run.participatory], dtype=bool),
        {result.method: _outcome(opened, result) for result in run.results},
        run.ceiling,
    )


def _outcome(opened: OpenedCampaign, result: _Result) -> Outcome:
    campaign = opened.campaign
    by_position = dict(zip(opened.tasks.each_once(task.id for task in result.tasks), result.tasks, strict=True))
    require(len(by_position) == len(campaign.tasks), "A result leaves out a task.")
    recruits = opened.opportunistic.each_once(result.recruited)
    outcome = Outcome(
        result.method,
        recruits,
        campaign.recruiting_cents(recruits),
        Dispatch(opened.routes(result.routes), result.dispatch_bound, result.dispatch_proven),
        tuple(
            TaskResult(task.status, task.worker, None if task.time is None else seconds_of(task.time), task.reason)
            for _, task in sorted(by_position.items())
        ),
        result.offline_seconds,
        result.online_seconds,
        result.forecast.forecast() if result.forecast else None,
    )
    routed = {task for route in outcome.dispatch.routes for task in route.tasks}
    sent = {position for position, task in by_position.items() if task.status is Status.PARTICIPATORY}
    require(routed == sent and outcome.completed == result.completed, "A result's tasks do not add up.")
    require(
        abs(outcome.spent_cents / 100 - result.spent) <= 0.01 * (len(routed) + 1), "A result's pay does not add up."
    )
    require(outcome.spent_cents <= campaign.budget_cents, "A result spends more than its budget.")
    return outcome
