"""Record a day's changes, undo and redo them, and say whom a change concerns."""

from dataclasses import replace
from datetime import time

from hytasker_core.base.text import counted
from hytasker_core.planning.day import CampaignDay, Change


def recorded(what: str, before: CampaignDay, after: CampaignDay) -> CampaignDay:
    """Make all steps from `before` to `after` one change. What was undone earlier can then no longer be redone."""
    return replace(after, changes=(*before.changes, Change(what, _without_history(before))), undone=())


def undo(day: CampaignDay) -> CampaignDay:
    *earlier, last = day.changes
    undone = (Change(last.what, _without_history(day)), *day.undone)
    return replace(last.other_side, changes=tuple(earlier), undone=undone)


def redo(day: CampaignDay) -> CampaignDay:
    first, *later = day.undone
    changes = (*day.changes, Change(first.what, _without_history(day)))
    return replace(first.other_side, changes=changes, undone=tuple(later))


def round_text(day: CampaignDay) -> str:
    """Names the last round as a change."""
    routes = sum(assignment.round == day.rounds for assignment in day.assignments)
    return f"round {day.rounds} ({counted(routes, 'route')} at {day.usual_time:%H:%M})"


def needing_handouts(before: CampaignDay, after: CampaignDay) -> list[str]:
    """The ids of those who have work to do that their last hand-out does not show."""
    old = _handed_out(before)
    new = _handed_out(after)
    return [person for person in new if new[person] != old.get(person) and not after.has_stopped(person)]


def called_back(before: CampaignDay, after: CampaignDay) -> list[str]:
    """The ids of those who were at work, and no longer have any."""
    new = _handed_out(after)
    lost = [person for person in _handed_out(before) if person not in new]
    return [person for person in lost if not before.has_stopped(person) and not after.has_stopped(person)]


def _handed_out(day: CampaignDay) -> dict[str, tuple[tuple[int, ...], time | None]]:
    """By id, the tasks on each person's hand-out, and for a worker the time of their round."""
    routes = {day.worker_id(one.worker): (one.route.tasks, one.at) for one in day.assignments if one.route.tasks}
    recruits = {person: (tuple(sorted(day.given[person])), None) for person in day.recruit_with_id}
    return {**routes, **recruits}


def _without_history(day: CampaignDay) -> CampaignDay:
    return replace(day, changes=(), undone=())
