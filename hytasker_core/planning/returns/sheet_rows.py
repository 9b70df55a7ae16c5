"""Sort the rows of a filled-in sheet by person and by task, and refuse where it is not sure whose they are."""

from collections.abc import Sequence

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened
from hytasker_core.ingest.read.lists.result_sheets import ENDS_OF_A_ROUTE, FilledSheet, Row
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.lookup import person_called, task_called, task_with_id, tasks_named
from hytasker_core.planning.returns.file_names import people_named_by, words_in
from hytasker_core.planning.returns.intake import Clue, UnknownOwnerError

RowsByTask = dict[int, list[Row]]


def sorted_out(
    day: CampaignDay, sheet: FilledSheet, owner: str | None
) -> tuple[dict[str, RowsByTask], dict[str, Clue], list[Row]]:
    """Each person's rows, how we know that they are theirs, and the rows that are about no task."""
    rows_of: dict[str, RowsByTask] = {}
    clues: dict[str, Clue] = {}
    loose_rows = []
    unsigned = []
    for row in sheet.rows:
        try:
            task = _task_of(day, row)
        except HyTaskerError as error:
            if row.is_done is not None:
                raise HyTaskerError(f"In {sheet.name}, {row.where}: {error}") from error
            task = None
        if task is None:
            loose_rows.append(row)
        elif not row.person:
            unsigned.append((task, row))
        elif person := person_called(day.plan, row.person):
            rows_of.setdefault(person, {}).setdefault(task, []).append(row)
            clues[person] = Clue.COLUMN
        elif row.is_done is not None or any(row.cells.values()):
            raise HyTaskerError(
                f'{sheet.name} names "{shortened(row.person)}", who is not in this campaign. '
                "Write ids as the hand-outs do."
            )
    for task, row, person, clue in _signed(day, sheet, unsigned, set(rows_of), owner):
        rows_of.setdefault(person, {}).setdefault(task, []).append(row)
        clues.setdefault(person, clue)
    return rows_of, clues, loose_rows


def _task_of(day: CampaignDay, row: Row) -> int | None:
    """None for a row that names no task."""
    tasks = day.campaign.tasks
    named = tasks_named(tasks, row.name)
    if not row.task and (not row.name or (row.name in ENDS_OF_A_ROUTE and (not named or row.is_done is None))):
        return None
    theirs = day.given.get(person_called(day.plan, row.person) or "", ()) if row.person else ()
    task = task_with_id(tasks, row.task) if row.name else None
    if task is None and len(named) == 1:
        return named[0]
    if task is None:
        task = task_called(tasks, row.task or row.name, theirs)
    if row.task and row.name and tasks.names[task] and words_in(row.name) != words_in(tasks.names[task]):
        raise HyTaskerError(
            f'It calls {tasks.ids[task]} "{shortened(row.name)}", but in this campaign that is '
            f'"{shortened(tasks.names[task])}". Check that the sheet is of this campaign.'
        )
    return task


def _signed(
    day: CampaignDay, sheet: FilledSheet, unsigned: Sequence[tuple[int, Row]], signers: set[str], owner: str | None
) -> list[tuple[int, Row, str, Clue]]:
    """Find whose the rows are that name no person: the sheet's owner's, or else the one's who was given the task."""
    if not unsigned:
        return []
    if owner:
        return [(task, row, owner, Clue.ORGANIZER) for task, row in unsigned]
    named = people_named_by(day.plan, sheet.name)
    if len(named) == 1 and signers <= set(named):
        _require_a_task_of_theirs(day, sheet, named[0], {task for task, _ in unsigned})
        return [(task, row, named[0], Clue.FILE_NAME) for task, row in unsigned]

    given_to = {task: {person for person, given in day.given.items() if task in given} for task, _ in unsigned}
    # Where the tasks that only one person had are all the same person's, the shared ones are theirs too.
    present = signers.union(*(people for people in given_to.values() if len(people) == 1))
    signed = []
    for task, row in unsigned:
        people = given_to[task] & present if len(present) == 1 else given_to[task]
        if len(people) == 1:
            signed.append((task, row, min(people), Clue.TASKS))
        elif row.is_done is not None or any(row.cells.values()):
            given = day.people_list(sorted(given_to[task])) or "nobody"
            raise UnknownOwnerError(
                sheet.name,
                f"{sheet.name} does not say who speaks of {day.campaign.tasks.label(task)}, which was given to "
                f"{given}.",
                "Add a column worker, or put the worker's id in the file's name.",
            )
    return signed


def _require_a_task_of_theirs(day: CampaignDay, sheet: FilledSheet, person: str, tasks: set[int]) -> None:
    """Refuse a sheet whose name says one person, and whose tasks say another. A recruit may pass any task."""
    if person in day.recruit_with_id or tasks & day.given.get(person, frozenset()):
        return
    if others := sorted(other for other, given in day.given.items() if tasks & given):
        raise UnknownOwnerError(
            sheet.name,
            f"{sheet.name} is named after {day.plan.user_lists.label(person)}, but lists only tasks of "
            f"{day.people_list(others)}.",
            "Correct its name, or add a column worker.",
        )
