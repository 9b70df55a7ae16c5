"""The day of a real campaign: send workers, take in results, and settle the pay."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import time
from functools import partial
from typing import Any

import pandas as pd

from hytasker_core.api.arguments import File, Tables, asking, expected, ids_of, path_of, read_answers, sources_of, warn
from hytasker_core.api.plans import PlanResult
from hytasker_core.api.trials import AnyMethod, strategies_of
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Number
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.output import locked, refuse_replacing, write_files
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.source import Source
from hytasker_core.cli.reading_flags import add_reading_flags, choices_from
from hytasker_core.figures.export import format_of
from hytasker_core.figures.handouts.archive import handouts_zip
from hytasker_core.figures.notebook import day_html
from hytasker_core.ingest.read.lists.returns import read_returns
from hytasker_core.methods.table import by_id
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import FIELDS
from hytasker_core.planning.calls import calls_of_the_day
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.moves import Move
from hytasker_core.planning.requests import DayReply, DayRequest, carry_out, make_again, sends_by_default, take_back
from hytasker_core.planning.returns.file_names import with_telling_folder
from hytasker_core.reports import day as sheets
from hytasker_core.reports.payout import payout_sheet
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from hytasker_core.storage.records import read_bytes

_UNDO = Number("The number of changes to undo", "", 0, 1_000_000)
_REDO = replace(_UNDO, label="The number of changes to redo")


@dataclass(frozen=True, eq=False, repr=False)
class DayResult:
    """What `dispatch_day` gives."""

    _undoing: DayReply
    _reply: DayReply

    def summary(self) -> str:
        """Say in a sentence what is done, under way and open, and what money is left."""
        return sheets.day_summary(self._reply.day)

    def routes(self) -> pd.DataFrame:
        """Give a row for each stop of the routes that stand."""
        return sheets.route_sheet_to_fill_in(self._reply.day)

    def task_table(self) -> pd.DataFrame:
        """Give a row for each task: who did it or is sent, or why nobody is, and its readings and remarks."""
        return sheets.task_sheet(self._reply.day)

    def payout(self) -> pd.DataFrame:
        """Give a row for each person, with what they are owed, and how much of that is only assumed."""
        return payout_sheet(self._reply.day)

    def save(self, path: File, *, replace: bool = False) -> None:
        """Write the campaign file, with all that can be undone."""
        target = path_of(path, "the file")
        with locked(target):
            if not replace:
                refuse_replacing(target, "replace=True")
            write_files({target: campaign_file(self._reply.day)}, campaign=target)

    def save_hand_outs(self, path: File) -> None:
        """Write a .zip file with each worker's page, GPX, message and results sheet."""
        format_of(target := path_of(path, "the file"), ["zip"])
        write_files({target: handouts_zip(self._reply.day)})

    def __repr__(self) -> str:
        return f"<Day: {self.summary()}>"

    def _repr_html_(self) -> str:
        return day_html(self._reply.day, [self._undoing.note, self._reply.note])


def dispatch_day(
    campaign: PlanResult | DayResult | File | CampaignDay,
    *,
    calls: Tables | Dataset | None = None,
    replace_calls: bool = False,
    done: Iterable[str] = (),
    not_done: Iterable[str] = (),
    declined: Iterable[str] = (),
    results: Tables | Iterable[Source] = (),
    finished: Iterable[str] = (),
    moves: Mapping[str, str | None] | Iterable[tuple[str, str | None]] = (),
    beyond_limits: bool = False,
    at: time | str | None = None,
    send: bool | None = None,
    undo: int = 0,
    method: AnyMethod | None = None,
    answers: str = "",
    progress: Progress = silent,
    redo: int = 0,
    plan_again: bool | PlanResult = False,
) -> DayResult:
    """Take a plan, an earlier day or a campaign file one step on. What was given, file or not, stays as it was.

    First `undo` changes are taken back, or `redo` of those are made again. Then come the day's `calls` so far, the
    `results` of routes, tasks that are `done` or `not_done`, people who have `finished` or `declined`, and `moves` of a
    task to a worker or to None. With `plan_again`, what is left is then planned with the money that is left: from the
    campaign's own inputs if it is True, or from those of another plan. Last, free workers are sent out `at` a time.
    Unless `send` says otherwise, a step that only undoes, moves, plans or takes in results sends nobody. A file needs
    the `method` that planned it only if that has its own dispatch.
    """
    if replace_calls and calls is None:
        raise HyTaskerError(
            Issue(
                "no-calls-to-replace-with",
                "Replacing the calls needs the calls to use instead. Give them too",
                Remedy.naming("calls"),
                ".",
            )
        )
    if not isinstance(plan_again, bool):
        expected(plan_again, PlanResult, "plan_again", "True or a plan")
    opened = _opened(campaign, method)
    undoing = _through_history(opened, undo, redo)
    day = undoing.day
    returned = [with_telling_folder(day.plan, source) for source in sources_of(results, "results")]
    request = DayRequest(
        earlier_calls={} if replace_calls else None,
        calls=calls if calls is None or isinstance(calls, Dataset) else _read_calls(day, calls, answers),
        returned=read_returns(returned) if returned else [],
        done=ids_of(done),
        not_done=ids_of(not_done),
        finished=ids_of(finished),
        declined=ids_of(declined),
        moves=[Move(str(task), None if to is None else str(to), beyond_limits) for task, to in _pairs(moves)],
        plans_again=bool(plan_again),
        new_inputs=plan_again._planner if isinstance(plan_again, PlanResult) else None,
        at=None if at is None else FIELDS["dispatch_time"].read(at),
    )
    sends = sends_by_default(day, request, after_undo=bool(undo or redo)) if send is None else send
    reply = carry_out(day, replace(request, sends=sends), progress)
    if opened is not campaign:
        warn([*undoing.warnings, *reply.warnings])
    return DayResult(undoing, reply)


def _through_history(day: CampaignDay, undo: int, redo: int) -> DayReply:
    back = _UNDO.read(1 if undo is True else undo or 0)
    forward = _REDO.read(1 if redo is True else redo or 0)
    if back and forward:
        raise HyTaskerError("Undo and redo contradict each other. Give one of them.")
    if back:
        return take_back(day, back)
    return make_again(day, forward) if forward else DayReply(day)


def _opened(campaign: object, method: AnyMethod | None) -> CampaignDay:
    if isinstance(campaign, CampaignDay):
        return campaign
    if isinstance(campaign, PlanResult | DayResult):
        return CampaignDay(campaign._plan) if isinstance(campaign, PlanResult) else campaign._reply.day
    path = path_of(campaign, "the campaign", "a plan, a day or the path of a campaign file")
    offered = {} if method is None else by_id(strategies_of(method))
    return read_campaign_file(read_bytes(path), str(path), offered)


def _read_calls(day: CampaignDay, calls: Tables, answers: str) -> Dataset:
    choices = choices_from(read_answers(answers, partial(add_reading_flags, tower_table=False)))
    with asking():
        read, report = calls_of_the_day(day.plan, sources_of(calls, "calls"), choices)
    warn(report.notices)
    return read


def _pairs(moves: object) -> list[tuple[object, object]]:
    pairs = moves.items() if isinstance(moves, Mapping | pd.Series) else moves
    given: list[Any] = list(pairs) if isinstance(pairs, Iterable) else [pairs]
    if all(isinstance(one, tuple | list) and len(one) == 2 for one in given):
        return given
    raise HyTaskerError('Give the moves as a dict from task to worker, such as {"t3": "V2"}, or to None for no route.')
