"""Turn what the organizer enters by hand into reports: ticks, ticks taken back, and who has finished."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import ORGANIZER, Answer, Channel, Entry, FieldReport


def with_ticks(
    day: CampaignDay,
    done: Collection[int] = (),
    not_done: Collection[int] = (),
    finished: Sequence[str] = (),
    speakers: Sequence[str] = (),
) -> CampaignDay:
    """Record ticks as the word of those who gave them.

    A tick is the word of one of the `speakers` or the `finished` if the task was given to them. Otherwise it is that
    of the worker whose route it is on, or if there is none the organizer's own.
    """
    for person in finished:
        if person not in day.given:
            raise HyTaskerError(f"{day.plan.user_lists.label(person)} has no route to finish. Check who is meant.")
    named = [*speakers, *finished]
    answers: dict[str, dict[int, Answer]] = defaultdict(dict)
    for task in set(done).difference(not_done):
        if (doer := _doer(day, task, named)) is not None:
            answers[doer][task] = Answer.YES
    for task in not_done:
        doers = day.doers.get(task, [])
        for person in [doer for doer in doers if doer in named] or doers:
            answers[person][task] = Answer.WITHDRAWN
    for person in finished:
        for task in _uncredited_ticks(day, person):
            if task not in answers[ORGANIZER]:
                answers[person][task] = Answer.YES
                answers[ORGANIZER][task] = Answer.WITHDRAWN
    for person in sorted({*answers, *finished}):
        entries = tuple(Entry(task, answer) for task, answer in sorted(answers[person].items()))
        day = day.with_report(FieldReport(person, Channel.HAND, entries, is_final=person in finished))
    return day


def _doer(day: CampaignDay, task: int, named: Sequence[str]) -> str | None:
    """Whose word a tick is. None if the task is on no route, and was ticked off before."""
    holder = day.worker_id(day.holders[task]) if task in day.holders else None
    named_and_given = [person for person in named if task in day.given.get(person, ())]
    if holder in named_and_given:
        return holder
    if named_and_given:
        return named_and_given[0]
    if holder is not None:
        return holder
    return None if task in day.ticked else ORGANIZER


def _uncredited_ticks(day: CampaignDay, person: str) -> Iterator[int]:
    """The organizer's own ticks on a worker's tasks, unless the worker said no to them or they went to another."""
    if person in day.recruit_with_id:
        return
    denied = day.testimony.tasks_with(person, Answer.NO)
    for task in (day.claims(ORGANIZER) & day.given[person]) - denied:
        if task not in day.holders or day.worker_id(day.holders[task]) == person:
            yield task
