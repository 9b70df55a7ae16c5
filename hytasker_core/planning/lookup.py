"""Find the task or the person that somebody typed, by id or by name, and refuse where that could mean two."""

from collections.abc import Collection, Iterable

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.values.ids import respelled
from hytasker_core.ingest.values.text import folded
from hytasker_core.model.tasks import Tasks
from hytasker_core.planning.plan import Plan

_AS_IN_THE_SHEETS = "Give an id or a name as the sheets have it."


def tasks_called(tasks: Tasks, typed: Iterable[str]) -> frozenset[int]:
    return frozenset(task_called(tasks, text) for text in typed)


def task_called(tasks: Tasks, text: str, likely: Collection[int] = ()) -> int:
    """By its id, its name, or both as in "t3 Market". Of several with one name, the only `likely` one is meant."""
    named = tasks_named(tasks, text)
    if (task := task_with_id(tasks, text)) is not None:
        if named and task not in named:
            raise HyTaskerError(
                f'"{shortened(text)}" is the id of one task and the name of another. Give both the id and the name: '
                f'"{shortened(tasks.label(task))}" or "{shortened(tasks.label(named[0]))}".'
            )
        return task
    found = named or [task for task in range(len(tasks)) if folded(tasks.label(task)) == folded(text)]
    if not found:
        raise HyTaskerError(f'This campaign has no task "{shortened(text)}". {_AS_IN_THE_SHEETS}')
    found = [task for task in found if task in likely] or found
    if len(found) > 1:
        raise _shared_name(text, [tasks.ids[task] for task in found])
    return found[0]


def task_with_id(tasks: Tasks, text: str) -> int | None:
    return tasks.ids.index(text.lower()) if text.lower() in tasks.ids else None


def tasks_named(tasks: Tasks, text: str) -> list[int]:
    wanted = folded(text)
    return [task for task, name in enumerate(tasks.names) if name and folded(name) == wanted]


def person_called(plan: Plan, text: str) -> str | None:
    """The id of anybody whom the plan knows, by their id however it is spelled, or by their name."""
    (person,) = respelled([text], plan.people)
    if person in plan.people:
        return person
    named = [person for person, name in plan.user_lists.names.items() if folded(name) == folded(text)]
    if len(named) > 1:
        raise _shared_name(text, named)
    return named[0] if named else None


def participant_called(plan: Plan, text: str) -> str:
    """The id of a participatory worker or of a recruit."""
    campaign = plan.campaign
    recruits = [campaign.opportunistic.ids[recruit] for recruit in plan.recruits]
    person = person_called(plan, text)
    if person is None or person not in (*campaign.participatory.ids, *recruits):
        raise HyTaskerError(
            f'This campaign has no worker to send called "{shortened(text)}", and no such recruit. {_AS_IN_THE_SHEETS}'
        )
    return person


def _shared_name(text: str, ids: list[str]) -> HyTaskerError:
    return HyTaskerError(f'"{shortened(text)}" is the name of {listed(ids)}. Give the ids that you mean.')
