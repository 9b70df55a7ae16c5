"""What becomes of each task on a campaign's day, and why one is still open."""

from hytasker_core.model.outcome import Status, TaskResult
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import ORGANIZER
from hytasker_core.planning.rounds import willing_workers
from hytasker_core.routing.unserved import Diagnosis, diagnose_unserved, route_states
from hytasker_core.simulation.referee import results_of_route, settle


def task_results(day: CampaignDay) -> tuple[TaskResult, ...]:
    """A result for each task: as it was reported, or else as it will be if every route that stands is walked."""
    results = dict(day.seen)
    expected = {(result.worker, task): result.second for task, result in day.seen.items()}
    for worker in day.credit.routes:
        assignment = day.assignment_of[worker]
        due = results_of_route(day.leaving_at(assignment.at), assignment.route)
        expected |= {(result.worker, task): result.second for task, result in due.items()}
        if worker in day.under_way:
            results |= due
    for task, (doer, *_) in day.doers.items():
        if doer == ORGANIZER:
            results.setdefault(task, TaskResult(Status.OPPORTUNISTIC))
        elif task not in day.seen or doer not in day.recruit_with_id:
            status = Status.OPPORTUNISTIC if doer in day.recruit_with_id else Status.PARTICIPATORY
            reported = day.testimony.statement(doer, task).second
            results[task] = TaskResult(status, doer, expected.get((doer, task)) if reported is None else reported)
    if day.rounds and not (day.campaign.has_calls and day.campaign.has_short_routes):
        results |= {task: TaskResult(Status.UNDONE, reason=miss.reason) for task, miss in near_misses(day).items()}
    asked = willing_workers(day) if day.rounds else None
    return settle(day.leaving_at(day.usual_time), results, day.routes, asked, day.money_left_cents)


def near_misses(day: CampaignDay) -> dict[int, Diagnosis]:
    """For each task that is neither done nor on a route, who is nearest to doing it."""
    now = day.usual_time
    workers = route_states(day.leaving_at(now), (), willing_workers(day))
    for worker in workers.keys() & day.under_way:
        workers[worker] = day.standing(worker, now)
        if day.is_overdue(worker, now):
            del workers[worker]
    left = set(range(len(day.campaign.tasks))) - day.ticked - day.seen.keys() - day.holders.keys()
    return diagnose_unserved(day.campaign, sorted(left), workers, day.money_left_cents)
