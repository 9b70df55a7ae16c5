"""Carry out what an organizer asks on the day, as one change that can be taken back, and say what had no effect."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import time

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import counted, listed
from hytasker_core.ingest.read.lists.returns import Returned
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.outcome import TaskResult
from hytasker_core.planning import history, remarks
from hytasker_core.planning.again import planned_again
from hytasker_core.planning.calls import later_calls_note, warnings_on_calls, with_calls
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.lookup import participant_called, tasks_called
from hytasker_core.planning.moves import Move, cost_of, moved
from hytasker_core.planning.planner import Planner
from hytasker_core.planning.returns.intake import Attributed
from hytasker_core.planning.returns.taking_in import with_returns
from hytasker_core.planning.rounds import dispatched
from hytasker_core.planning.ticks import with_ticks


@dataclass(frozen=True, kw_only=True)
class DayRequest:
    """Its parts are carried out in this order. Tasks and people go by id or by name."""

    earlier_calls: Mapping[int, TaskResult] | None = None
    """What is kept of the earlier calls, if not all of it. With nothing, `calls` replace them."""
    calls: Dataset | None = None
    returned: Sequence[Returned] = ()
    owners: Mapping[str, str] = field(default_factory=dict)
    """By the name of a returned file, the id of the person whose it is."""
    done: Sequence[str] = ()
    not_done: Sequence[str] = ()
    ticks_of: Sequence[str] = ()
    """Whose word the ticks are, where these people have not finished."""
    finished: Sequence[str] = ()
    declined: Sequence[str] = ()
    moves: Sequence[Move] = ()
    plans_again: bool = False
    new_inputs: Planner | None = None
    """To plan again from, in place of the campaign's own."""
    sends: bool = False
    at: time | None = None
    """The time of day for moves, a new plan and a round. By default it is that of the last round."""


@dataclass(frozen=True)
class DayReply:
    day: CampaignDay
    warnings: tuple[Notice, ...] = ()
    note: str = ""
    read: tuple[Attributed, ...] = ()
    """The reports in the returned files."""


@dataclass
class _Draft:
    """A reply while its request is carried out."""

    day: CampaignDay
    steps: list[str] = field(default_factory=list)
    """Names for those that changed something."""
    warnings: list[Notice] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    read: list[Attributed] = field(default_factory=list)


def sends_by_default(day: CampaignDay, request: DayRequest, *, after_undo: bool) -> bool:
    """What comes back from routes sends nobody by itself, and nor does an undo. With no calls, ticks are results."""
    if request.plans_again:
        return False
    if request.at is not None or request.declined:
        return True
    ticks = bool(request.done or request.not_done)
    if request.returned or request.moves or request.finished or (ticks and day.rounds and not day.campaign.has_calls):
        return False
    return not after_undo or ticks or request.calls is not None


def carry_out(before: CampaignDay, request: DayRequest, progress: Progress = silent) -> DayReply:
    draft = _Draft(before)
    _take_calls(draft, request)
    _take_returns(draft, request)
    _take_ticks(draft, request)
    if before.campaign.has_calls and not (request.finished or request.returned):
        draft.warnings += remarks.on_needless_routes(before, draft.day)
    _take_dropouts(draft, request)
    draft.notes += remarks.on_results(before, draft.day)
    draft.warnings += remarks.on_unpaid_work(before, draft.day)
    _move(draft, request)
    _plan_again(draft, request, progress)
    _send(draft, request, progress)

    if not (draft.steps or draft.warnings) and (request.finished or request.returned):
        draft.warnings.append("That changes nothing: all that it says was known.")
    day = history.recorded(listed(draft.steps), before, draft.day) if draft.steps else before
    return _told(before, DayReply(day, tuple(draft.warnings), " ".join(draft.notes), tuple(draft.read)))


def take_back(day: CampaignDay, changes: int = 1) -> DayReply:
    if not day.changes:
        return DayReply(day, ("There is nothing to undo: the campaign is as it was planned.",))
    taken = day.changes[-changes:]
    earlier = day
    for _ in taken:
        earlier = history.undo(earlier)
    return _told(day, DayReply(earlier, note=f"Took back {'; '.join(change.what for change in reversed(taken))}."))


def make_again(day: CampaignDay, changes: int = 1) -> DayReply:
    """Redo what was undone."""
    if not day.undone:
        return DayReply(day, ("There is nothing to redo: only what was undone since the last change can be.",))
    remade = day.undone[:changes]
    later = day
    for _ in remade:
        later = history.redo(later)
    return _told(day, DayReply(later, note=f"Brought back {'; '.join(change.what for change in remade)}."))


def _told(before: CampaignDay, reply: DayReply) -> DayReply:
    """Add who must hear of the change."""
    note, warning = remarks.whom_to_tell(before, reply.day)
    warnings = (*reply.warnings, warning) if warning else reply.warnings
    return replace(reply, note=f"{reply.note} {note}".strip(), warnings=warnings)


def _take_calls(draft: _Draft, request: DayRequest) -> None:
    before = draft.day
    if request.earlier_calls is not None:
        draft.day = replace(before, seen=dict(request.earlier_calls))
    if request.calls is not None:
        draft.day = with_calls(draft.day, request.calls)
        draft.warnings += warnings_on_calls(before, draft.day, request.calls)
    if draft.day.seen != before.seen:
        what = "the calls" if before.seen.keys() <= draft.day.seen.keys() else "the correction of the calls"
        draft.steps.append(f"{what} ({counted(len(draft.day.seen), 'task')} done)")


def _take_returns(draft: _Draft, request: DayRequest) -> None:
    before = draft.day
    draft.day, intake = with_returns(before, request.returned, request.owners)
    draft.read += intake.reports
    draft.warnings += intake.warnings
    if draft.day.testimony == before.testimony:  # Sheets may also cancel each other out.
        draft.day = before
    elif people := dict.fromkeys(report.person for report in draft.day.reports[len(before.reports) :]):
        draft.steps.append(f"the results of {before.people_list(people)}")


def _take_ticks(draft: _Draft, request: DayRequest) -> None:
    before = draft.day
    done = tasks_called(before.campaign.tasks, request.done)
    not_done = tasks_called(before.campaign.tasks, request.not_done)
    finished = [participant_called(before.plan, text) for text in request.finished]
    speakers = [participant_called(before.plan, text) for text in request.ticks_of]
    day = draft.day = with_ticks(before, done, not_done, finished, speakers)
    draft.warnings += remarks.on_ticks(before, day, done, not_done)

    changed = {task for task in day.ticked | before.ticked if day.doers.get(task) != before.doers.get(task)}
    if ticked := changed - not_done:
        draft.steps.append(f"ticking off {day.task_list(ticked)}")
    if reopened := changed & not_done:
        draft.steps.append(f"reopening {day.task_list(reopened)}")
    if ended := sorted(day.testimony.finished - before.testimony.finished):
        draft.steps.append(f"the end of the day for {day.people_list(ended)}")


def _take_dropouts(draft: _Draft, request: DayRequest) -> None:
    before = draft.day
    people = [participant_called(before.plan, text) for text in request.declined]
    day = draft.day = before.with_dropouts(people)
    draft.warnings += remarks.on_dropouts(before, day, people)
    if new := sorted(day.declined - before.declined):
        draft.steps.append(f"the decline of {day.people_list(new)}")


def _move(draft: _Draft, request: DayRequest) -> None:
    for move in request.moves:
        before = draft.day
        draft.day = moved(before, move, request.at)
        draft.notes.append(cost_of(before, draft.day))
    if tasks := tasks_called(draft.day.campaign.tasks, [move.task for move in request.moves]):
        draft.steps.append(f"moving {draft.day.task_list(tasks)}")


def _plan_again(draft: _Draft, request: DayRequest, progress: Progress) -> None:
    if not request.plans_again:
        return
    before = draft.day
    day = draft.day = planned_again(before, request.new_inputs, request.at, progress)
    draft.warnings += remarks.on_new_rates(before, day)
    if not history.needing_handouts(before, day) and request.new_inputs is None:
        draft.warnings.append(
            Issue(
                "no-new-work",
                "Planning again gives nobody new work. Routes that may have begun stay as they are: "
                "to add a task to one, "
                "move it there",
                Remedy.naming("move"),
                ".",
            )
        )
    new = [counted(len(day.recruit_with_id.keys() - before.recruit_with_id.keys()), "new recruit")]
    if day.rounds > before.rounds:
        new.append(counted(sum(assignment.round == day.rounds for assignment in day.assignments), "route"))
    draft.steps.append(f"planning again ({', '.join(new)})")


def _send(draft: _Draft, request: DayRequest, progress: Progress) -> None:
    if not request.sends:
        return
    before = draft.day
    at = request.at or before.usual_time
    if note := later_calls_note(before, at):
        draft.notes.append(note)
    sent = dispatched(before, at, progress)
    if sent.assignments == before.assignments:
        nobody = "Nobody new" if before.routes else "Nobody"
        draft.warnings.append(Issue("nobody-sent", f"{nobody} is sent: ", remarks.why_nobody_is_sent(sent), "."))
    # Asking again for what stands, such as the route sheet, is no new round.
    if (sent.assignments, sent.last_sent_at) != (before.assignments, before.last_sent_at):
        draft.day = sent
        draft.steps.append(history.round_text(sent))
