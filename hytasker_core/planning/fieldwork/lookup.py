"""Find the task or the person that somebody typed, by id or by name, and refuse where that could mean two.

A task is returned as its index in the campaign, and a person as their id. Names are compared *folded*: without regard
to case or accents.
"""

from collections.abc import Collection, Iterable

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.values.ids import respelled
from hytasker_core.ingest.values.text import folded
from hytasker_core.model.tasks import Tasks
from hytasker_core.planning.plans.plan import Plan

_HOW_TO_NAME = "Give an id or a name as the sheets have it."


def find_tasks(tasks: Tasks, texts: Iterable[str]) -> frozenset[int]:
    """Find a task for each of the texts."""
    return frozenset(find_task(tasks, text) for text in texts)


def find_task(tasks: Tasks, text: str, likely: Collection[int] = ()) -> int:
    """Find a task by its id, its name, or both as in "t3 Market". If several share the name, prefer a `likely` one.

    Raises `HyTaskerError` if no task matches, or if the text is ambiguous.
    """
    by_name = tasks_named(tasks, text)
    by_id = task_with_id(tasks, text)
    if by_id is not None:
        if by_name and by_id not in by_name:
            raise HyTaskerError(
                f'"{shortened(text)}" is the id of one task and the name of another. Give both the id and the name: '
                f'"{shortened(tasks.label(by_id))}" or "{shortened(tasks.label(by_name[0]))}".'
            )
        return by_id

    matches = by_name
    if not matches:
        matches = [task for task in range(len(tasks)) if folded(tasks.label(task)) == folded(text)]
    if not matches:
        raise HyTaskerError(f'This campaign has no task "{shortened(text)}". {_HOW_TO_NAME}')
    if likely_matches := [task for task in matches if task in likely]:
        matches = likely_matches
    if len(matches) > 1:
        raise _shared_name_error(text, [tasks.ids[task] for task in matches])
    return matches[0]


def task_with_id(tasks: Tasks, text: str) -> int | None:
    """The task with this id, in upper or lower case, or None."""
    if text.lower() not in tasks.ids:
        return None
    return tasks.ids.index(text.lower())


def tasks_named(tasks: Tasks, text: str) -> list[int]:
    """All tasks with this name."""
    folded_text = folded(text)
    return [task for task, name in enumerate(tasks.names) if name and folded(name) == folded_text]


def find_person(plan: Plan, text: str) -> str | None:
    """The id of the person with this id, in any spelling, or this name. None if unknown; a shared name is refused."""
    (as_an_id,) = respelled([text], plan.people)
    if as_an_id in plan.people:
        return as_an_id
    by_name = [person for person, name in plan.user_lists.names.items() if folded(name) == folded(text)]
    if not by_name:
        return None
    if len(by_name) > 1:
        raise _shared_name_error(text, by_name)
    return by_name[0]


def find_worker_or_recruit(plan: Plan, text: str) -> str:
    """The id of the participatory worker or the recruit that the text names. Anybody else is refused."""
    campaign = plan.campaign
    recruit_ids = [campaign.opportunistic.ids[recruit] for recruit in plan.recruits]
    person = find_person(plan, text)
    if person is None or person not in (*campaign.participatory.ids, *recruit_ids):
        raise HyTaskerError(
            f'This campaign has no worker to send called "{shortened(text)}", and no such recruit. {_HOW_TO_NAME}'
        )
    return person


def _shared_name_error(name: str, ids: list[str]) -> HyTaskerError:
    return HyTaskerError(f'"{shortened(name)}" is the name of {listed(ids)}. Give the ids that you mean.')
