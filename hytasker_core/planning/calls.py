"""What the calls of a campaign's day show as done by its recruits."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import time

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.source import Source
from hytasker_core.base.text import counted
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.read.lists.day_calls import read_day_calls
from hytasker_core.model.dataset import Dataset, seconds_of
from hytasker_core.model.outcome import TaskResult
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.scenario.history import Visits
from hytasker_core.scenario.scenario import first_calls
from hytasker_core.simulation.referee import results_of_recruits


def calls_of_the_day(plan: Plan, sources: Sequence[Source], choices: Choices) -> tuple[Dataset, ImportReport]:
    if not plan.campaign.has_calls:
        raise HyTaskerError(
            Issue(
                "calls-not-planned-for",
                "This campaign was planned with no calls. Give sheets and GPS tracks instead",
                Remedy.naming("results"),
                ".",
            )
        )
    return read_day_calls(sources, plan.campaign.towers, plan.day, choices.with_stated_clock(plan.clock), plan.people)


def shown_by(day: CampaignDay, calls: Dataset) -> dict[int, TaskResult]:
    """The tasks that these calls alone show as done. The calls of a recruit who dropped out show nothing."""
    campaign = day.campaign
    today = calls.calls.on([day.plan.day], campaign.settings.day_start, campaign.settings.day_end)
    ours = np.array([campaign.towers.index.get(tower, -1) for tower in calls.towers.ids])[today.tower]
    visits = Visits.of(_users_in(day, calls), replace(today, tower=ours)[ours >= 0], (day.plan.day,))
    first_call = first_calls(visits.within_hours(campaign), campaign.visit_columns)
    return results_of_recruits(campaign, day.credit.recruits, first_call)


def with_calls(day: CampaignDay, calls: Dataset) -> CampaignDay:
    """Add what these calls show to what is known. The same calls twice change nothing."""
    seen = dict(day.seen)
    for task, result in shown_by(day, calls).items():
        seen[task] = min(seen.get(task, result), result, key=lambda one: one.second or 0)
    return replace(day, seen=seen)


def warnings_on_calls(before: CampaignDay, day: CampaignDay, calls: Dataset) -> Iterator[Notice]:
    """Where calls that were just taken in contradict earlier ones, or why they change nothing."""
    shown = shown_by(day, calls)
    if stale := day.seen.keys() - shown.keys():
        yield Issue(
            "calls-contradict",
            f"Earlier calls showed {day.task_list(stale)} done, and these do not. Both count. "
            "If the earlier ones were wrong, have these replace them",
            Remedy.naming("replace_calls"),
            ".",
        )
    if shown and day.seen == before.seen:
        yield "These calls change nothing: all that they show was known."
    if shown or not len(calls.calls):
        return
    recruits = list(day.credit.recruits)
    if not recruits:
        yield "These calls complete no task: only a recruit's call does, and the plan has no recruits."
    elif (_users_in(day, calls)[recruits] < 0).all():
        yield (
            f"No recruit is in these calls. Recruits have ids such as {day.campaign.opportunistic.ids[recruits[0]]}, "
            f"and the calls have ids such as {calls.user_ids[0]}. Check that both name people in the same way."
        )
    else:
        settings = day.campaign.settings
        hours = f"from {settings.day_start:%H:%M} to {settings.day_end:%H:%M}"
        yield f"These calls complete no task: no recruit called at a task's tower {hours}."


def later_calls_note(day: CampaignDay, at: time) -> str:
    """Empty unless the calls show open tasks as done after the time of a round."""
    later = {task for task, result in day.seen.items() if (result.second or 0) >= seconds_of(at)}
    count = len(later - day.holders.keys() - day.ticked)
    if not count:
        return ""
    return (
        f"The calls show {counted(count, 'task')} done at or after {at:%H:%M}, which a dispatch at that time "
        "treats as open. If it is later now, set the time."
    )


def _users_in(day: CampaignDay, calls: Dataset) -> Ints:
    """Where each opportunistic worker stands among the users of the calls, or -1."""
    user = {name: position for position, name in enumerate(calls.user_ids)}
    return np.array([user.get(name, -1) for name in day.campaign.opportunistic.ids], dtype=np.int64)
