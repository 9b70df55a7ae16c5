"""Carry out what an organizer asks on the day, as one change that can be taken back, and say what had no effect.

Remarks name the command line's flags in brackets.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import time

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import counted, listed
from hytasker_core.campaign.decisions import Route
from hytasker_core.city.dataset import Dataset, clock_text, seconds_of
from hytasker_core.loading.choices import Choices
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.lists.day_calls import read_day_calls
from hytasker_core.loading.lists.returns import Returned
from hytasker_core.loading.rows.report import ImportReport
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.moves import Move, cost_of, moved
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.returns import with_returns
from hytasker_core.play.outcome import Status, TaskResult


@dataclass(frozen=True)
class Request:
    """Its parts are carried out in this order."""

    earlier_calls: Mapping[int, TaskResult] | None = None
    """What is kept of the earlier calls, if not all of it. With nothing, `calls` replace them."""
    calls: Dataset | None = None
    done: Sequence[str] = ()
    not_done: Sequence[str] = ()
    declined: Sequence[str] = ()
    returned: Sequence[Returned] = ()
    finished: Sequence[str] = ()
    moves: Sequence[Move] = ()
    send_at: time | None = None


@dataclass(frozen=True)
class Reply:
    day: CampaignDay
    warnings: tuple[str, ...] = ()
    note: str = ""


def calls_of_the_day(plan: Plan, sources: Sequence[Source], choices: Choices) -> tuple[Dataset, ImportReport]:
    if not plan.campaign.has_calls:
        raise HyTaskerError("This campaign was planned with no calls. Give sheets and GPS tracks with --results.")
    return read_day_calls(sources, plan.campaign.towers, plan.day, choices.or_as_told(plan.clock), plan.people)


def sends_by_default(day: CampaignDay, request: Request, *, after_undo: bool) -> bool:
    """What comes back from routes sends nobody by itself, and nor does an undo. With no calls, ticks are results."""
    if request.send_at is not None or request.declined:
        return True
    ticks = bool(request.done or request.not_done)
    if request.returned or request.moves or request.finished or (ticks and day.rounds and not day.campaign.has_calls):
        return False
    return not after_undo or ticks or request.calls is not None


def carry_out(before: CampaignDay, request: Request, progress: Progress = silent) -> Reply:
    day = before if request.earlier_calls is None else replace(before, seen=dict(request.earlier_calls))
    day = day if request.calls is None else day.with_calls(request.calls)
    day = day.with_ticks(request.done).with_ticks(request.not_done, done=False).with_declines(request.declined)
    warnings = [*_on_calls(before, day, request.calls), *filter(None, _on_ticks(before, day, request))]
    warnings += _on_routes(before, day) if day.campaign.has_calls and not request.finished else ()
    if again := sorted(before.workers_called(request.declined) & before.declined):
        warnings.append(f"{_workers(day, again)} had already declined.")
    day, more = with_returns(day, request.returned)
    day = day.with_ends(sorted(day.workers_called(request.finished, "finish a route")))
    warnings += more
    notes = list(_on_ends(before, day))
    for move in request.moves:
        notes.append(cost_of(day, day := moved(day, move, request.send_at)))
    if request.send_at is not None:
        notes.append(later_calls_note(day, request.send_at))
        sent = day.dispatched(request.send_at, progress)
        if sent.sendings == day.sendings:
            warnings.append(f"Nobody {'new ' * bool(day.routes)}is sent: {_why_nobody(sent)}.")
        # Asking again for what stands, such as the route sheet, is no new round.
        day = day if (sent.sendings, sent.last_sent_at) == (day.sendings, day.last_sent_at) else sent
    what = listed(list(_differences(before, day)))
    if not (what or warnings) and (request.finished or request.returned):
        warnings.append("That changes nothing: they had finished with these very tasks, or were given none.")
    return Reply(day.recorded(what, before) if what else before, tuple(warnings), " ".join(filter(None, notes)))


def take_back(day: CampaignDay, changes: int = 1) -> Reply:
    if not day.changes:
        return Reply(day, ("There is nothing to undo: the campaign is as it was planned.",))
    earlier = day
    for _ in range(changes):
        earlier = earlier.undone()
    undone = "; ".join(change.what for change in reversed(day.changes[-changes:]))
    recalled = [worker for worker in day.sending_of if worker not in earlier.as_given]
    tell = f"If they were already told, call back {_workers(day, recalled)}. They are no longer paid."
    return Reply(earlier, (tell,) * bool(recalled), f"Took back {undone}.")


def _differences(before: CampaignDay, day: CampaignDay) -> Iterator[str]:
    if day.seen != before.seen:
        kept = before.seen.keys() <= day.seen.keys()
        yield f"the {'' if kept else 'correction of the '}calls ({counted(len(day.seen), 'task')} done)"
    if ticked := day.ticked - before.ticked:
        yield f"ticking off {day.task_list(ticked)}"
    if reopened := before.ticked - day.ticked:
        yield f"reopening {day.task_list(reopened)}"
    if declined := day.declined - before.declined:
        yield f"the decline of {_workers(day, sorted(declined))}"
    if ended := [worker for worker, sent in day.ended.items() if worker not in before.ended]:
        yield f"the end of the day for {_workers(day, ended)}"
    stood = {task: worker for task, worker in before.holders.items() if worker not in declined and worker not in ended}
    new = {task: worker for task, worker in day.holders.items() if day.sending_of[worker].round <= before.rounds}
    if (
        changed := {task for task, _ in (stood.items() - new.items()) | (new.items() - before.holders.items())}
        - reopened
    ):
        yield f"moving {day.task_list(changed)}"
    if day.ticked_by != before.ticked_by and not (ticked or reopened):
        yield "the results of a recruit"
    if day.rounds > before.rounds:
        yield round_text(day)


def round_text(day: CampaignDay) -> str:
    routes = sum(sending.round == day.rounds for sending in day.sendings)
    return f"round {day.rounds} ({counted(routes, 'route')} at {day.usual_time:%H:%M})"


def _on_calls(before: CampaignDay, day: CampaignDay, calls: Dataset | None) -> Iterator[str]:
    if calls is None:
        return
    shown, settings, recruits = day.shown_by(calls), day.campaign.settings, list(day.plan.recruits)
    if stale := day.seen.keys() - shown.keys():
        yield (
            f"Earlier calls showed {day.task_list(stale)} done, and these do not. Both count. "
            "If the earlier ones were wrong, have these replace them (--replace-calls)."
        )
    if shown and day.seen == before.seen:
        yield "These calls change nothing: all that they show was known."
    if shown or not len(calls.calls):
        return
    if not recruits:
        yield "These calls complete no task: only a recruit's call does, and the plan has no recruits."
    elif (day.users_in(calls)[recruits] < 0).all():
        yield (
            f"No recruit is in these calls. Recruits have ids such as {day.campaign.opportunistic.ids[recruits[0]]}, "
            f"and the calls have ids such as {calls.user_ids[0]}. Check that both name people in the same way."
        )
    else:
        hours = f"from {settings.day_start:%H:%M} to {settings.day_end:%H:%M}"
        yield f"These calls complete no task: no recruit called at a task's tower {hours}."


def _on_ticks(before: CampaignDay, day: CampaignDay, request: Request) -> Iterator[str]:
    done, not_done = day.tasks_called(request.done), day.tasks_called(request.not_done)
    routed = day.holders
    if both := done & not_done:
        yield f"Named both as done and as not done, and so not ticked off: {day.task_list(both)}."
    if again := (done - not_done) & before.ticked:
        yield f"Already ticked off: {day.task_list(again)}."
    if known := (done - not_done - before.ticked) & day.seen.keys():
        yield f"The calls already show {day.task_list(known)} done."
    for worker, sent in day.ended.items():
        if freed := (done - not_done - before.ticked).intersection(sent.route.tasks) - routed.keys():
            yield (
                f"Freed from the route of {_workers(day, [worker])}, so nobody is paid for it: {day.task_list(freed)}. "
                "If they did it, mark them as finished again (--finished ID)."
            ) * (worker not in day.workers_called(request.finished, "finish a route"))
    for worker in sorted(day.declined - before.declined):
        if unpaid := {task for task in day.ticked if before.holders.get(task) == worker}:
            yield (
                f"{day.worker_label(worker)} is paid nothing, despite the ticks on {day.task_list(unpaid)}. "
                "If they did that part, undo, and mark them as finished instead (--finished ID)."
            )
    for task in sorted(not_done):
        name = day.task_list([task])
        if task in routed and task not in before.ticked:
            yield (
                f"{name} stays on the route of {_workers(day, [routed[task]])}. If they will not go, mark them as "
                "declined (--declined). If the round was a mistake, undo it (--undo)."
            )
        elif seen := day.seen.get(task):
            yield (
                f"{name} stays done: the calls show {day.plan.own.label(seen.worker or '')} there at "
                f"{clock_text(seen.second)}. Replace them with corrected calls (--calls FILE --replace-calls), "
                "or undo them (--undo)."
            )
        elif task not in before.ticked | done:
            yield f"{name} was not ticked off, and is still open."


def _on_routes(before: CampaignDay, day: CampaignDay) -> Iterator[str]:
    def needless(state: CampaignDay) -> set[int]:
        return {task for sent in day.sendings for task in state.done_by(sent.at).intersection(sent.route.tasks)}

    if tasks := needless(day) - needless(before):
        with_route = [change for change in before.changes if change.before.holders.keys() & tasks]
        undos = len(with_route) + 2  # The change that sent the route, and this one.
        yield (
            f"Done already, but on a route that stands and is paid: {day.task_list(tasks)}. That is right if "
            "its worker did it. If nobody has left yet, undo "
            f"the last {undos} changes ({' '.join(['--undo'] * undos)}), and then say again what is done."
        )


def _on_ends(before: CampaignDay, day: CampaignDay) -> Iterator[str]:
    for person in dict.fromkeys(person for task, person in day.ticked_by.items() if task not in before.ticked_by):
        reported = sum(other == person for other in day.ticked_by.values())
        yield f"{day.plan.own.label(person)} did {reported} of {counted(len(day.given[person]), 'task')} in passing."
    for worker, sent in day.ended.items():
        if worker not in before.ended or day.sending_of.get(worker) != before.sending_of.get(worker):
            did = day.sending_of[worker].route if worker in day.sending_of else Route.empty(worker)
            pay = f", for {day.campaign.money(did.pay_cents)}" * bool(sent.route.pay_cents)
            rest = {*sent.route.tasks} - day.ticked - day.holders.keys()
            freed = f" Open again: {day.task_list(rest)}." * bool(rest)
            count = f"{len(did.tasks)} of {counted(len(sent.route.tasks), 'task')}"
            yield f"{day.worker_label(worker)} did {count}{pay}.{freed}"


def _why_nobody(day: CampaignDay) -> str:
    job = day.job_at(day.usual_time)
    reasons = [result.reason.text for result in day.results() if result.status is Status.UNDONE and result.reason]
    if not job.open_tasks.any():
        return "every task is done or on a route"
    if not job.available.any():
        again = ". Routes that are given out change only by hand. "
        again += "For new routes all round, plan again without those who declined"
        return "no participatory worker is free" + again * (not day.campaign.has_calls)
    commonest = max(reasons, key=reasons.count, default="no free worker can do them in time with the money left")
    count = counted(int(job.open_tasks.sum()), "task is", "tasks are")
    return f"{count} open, but {'mostly ' * (len({*reasons}) > 1)}{commonest}"


def _workers(day: CampaignDay, workers: Iterable[int]) -> str:
    return listed([*map(day.worker_label, workers)], 5)


def later_calls_note(day: CampaignDay, at: time) -> str:
    later = [task for task, result in day.seen.items() if (result.second or 0) >= seconds_of(at)]
    count = len(set(later) - day.holders.keys() - day.ticked)
    return (
        f"The calls show {counted(count, 'task')} done at or after {at:%H:%M}, which a dispatch at that time "
        "treats as open. If it is later now, set the time."
    ) * bool(count)
