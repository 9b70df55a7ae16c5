"""Turn a filled-in sheet into a report for each person who handed it in."""

from collections.abc import Mapping, Sequence

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened
from hytasker_core.city.dataset import seconds_of
from hytasker_core.loading.lists.result_sheets import ENDS_OF_A_ROUTE, FilledSheet, Row
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.lookup import person_called, task_called, task_with_id, tasks_named
from hytasker_core.planning.reports import Answer, Channel, Entry, Report, Testimony
from hytasker_core.planning.returns.file_names import people_named_by, words_in
from hytasker_core.planning.returns.intake import Attributed, Clue, Intake, UnknownOwnerError

GENERAL_REMARKS = "remarks on the day"
"""The heading for text that stands in no task's row."""

_RowsByTask = dict[int, list[Row]]


def read_sheet(day: CampaignDay, sheet: FilledSheet, owner: str | None) -> Intake:
    """A sheet speaks only for those who have a mark in it, so one sheet can be filled in as people come back.

    `owner` is whose the organizer says that it is, for the rows that do not say so themselves.
    """
    intake = Intake()
    rows_of, clues, loose_rows = _sorted_out(day, sheet, owner)
    is_shared = sheet.is_route_sheet or len(rows_of) > 1
    for person, rows in rows_of.items():
        remarks = _general_remarks(day, person, loose_rows)
        is_handed_in = _is_handed_in(day, sheet, person, rows, intake, is_shared=is_shared)
        entries = tuple(_entries(day, sheet, rows, remarks, is_handed_in=is_handed_in))
        if entries:
            report = Report(person, Channel.SHEET, entries, is_handed_in and person in day.given, sheet.name)
            intake.reports.append(Attributed(report, clues[person]))
        if is_handed_in:
            intake.warnings += _on_blanks(day, sheet, person, rows)
    if not intake.reports and not intake.warnings:
        intake.warnings.append(
            f"{sheet.name} has no marks, so it changes nothing. Put an x under done for each task that is. "
            "If none is, write no."
        )
    return intake


def _sorted_out(
    day: CampaignDay, sheet: FilledSheet, owner: str | None
) -> tuple[dict[str, _RowsByTask], dict[str, Clue], list[Row]]:
    """Each person's rows, how we know that they are theirs, and the rows that are about no task."""
    rows_of: dict[str, _RowsByTask] = {}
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


def _is_handed_in(
    day: CampaignDay, sheet: FilledSheet, person: str, rows: _RowsByTask, intake: Intake, *, is_shared: bool
) -> bool:
    """Whether this person has had their say in the sheet, so that its blanks mean no."""
    marks = {(task, row.is_done) for task, same in rows.items() for row in same if row.is_done is not None}
    if not is_shared:
        return bool(marks) or any(any(row.cells.values()) for same in rows.values() for row in same)
    if not marks:
        return False
    ticks = {task for task, _ in marks}
    has_times = any(row.at for same in rows.values() for row in same)
    if has_times or not all(is_done for _, is_done in marks) or not _were_known(day, person, ticks, set(rows)):
        return True
    is_settled = day.has_finished(person) and ticks == day.claims(person) & rows.keys()
    if not is_settled and ticks != rows.keys():
        intake.warnings.append(
            f"For {day.plan.own.label(person)}, {sheet.name} has only ticks that were known before "
            f"({day.task_list(ticks)}), so their day is left as it is. If they did no more, write no beside the rest."
        )
    return False


def _were_known(day: CampaignDay, person: str, ticks: set[int], listed: set[int]) -> bool:
    """Whether these were just the person's ticks at some time, so that we may have written them ourselves."""
    theirs = [report for report in day.reports if report.person == person]
    earlier = (Testimony.of(theirs[:count]) for count in range(1, len(theirs) + 1))
    return any(testimony.claimed_by(person) & listed == ticks for testimony in earlier)


def _entries(
    day: CampaignDay, sheet: FilledSheet, rows: _RowsByTask, remarks: str, *, is_handed_in: bool
) -> list[Entry]:
    # A column that the person left wholly empty says nothing. In any other, a blank clears an earlier value.
    filled = {heading for same in rows.values() for row in same for heading, text in row.cells.items() if text}
    entries = []
    for task, same in sorted(rows.items()):
        cells = {
            heading: _joined([row.cells[heading] for row in same]) for heading in same[0].cells if heading in filled
        }
        if remarks:
            cells[GENERAL_REMARKS] = remarks
        marks = {row.is_done for row in same}
        if {True, False} <= marks:
            raise HyTaskerError(
                f"{sheet.name} says both yes and no to {day.campaign.tasks.label(task)}, from {same[0].where} on. "
                "Keep the row that is right."
            )
        if is_handed_in:
            second = next((seconds_of(row.at) for row in same if row.at), None)
            entries.append(Entry(task, Answer.YES if True in marks else Answer.NO, second, tuple(cells.items())))
        elif written := {heading: text for heading, text in cells.items() if text}:
            entries.append(Entry(task, Answer.NONE, cells=tuple(written.items())))
    return entries


def _general_remarks(day: CampaignDay, person: str, loose_rows: Sequence[Row]) -> str:
    """What stands in the rows that are about no task, and are this person's or nobody's."""
    texts = []
    for row in loose_rows:
        signer = person_called(day.plan, row.person) if row.person else None
        if signer in (None, person):
            own_words = [row.task, "" if row.name in ENDS_OF_A_ROUTE else row.name, *row.cells.values()]
            texts.append(" ".join(filter(None, own_words if signer else [row.person, *own_words])))
    return _joined(texts)


def _on_blanks(day: CampaignDay, sheet: FilledSheet, person: str, rows: Mapping[int, list[Row]]) -> list[str]:
    """A reading beside a blank is more likely a forgotten tick than a no."""
    unmarked = [task for task, same in rows.items() if all(row.is_done is None for row in same)]
    with_numbers = [
        task for task in unmarked if any(text[:1].isdigit() for row in rows[task] for text in row.cells.values())
    ]
    if not with_numbers:
        return []
    return [
        f"In {sheet.name}, {day.plan.own.label(person)} has a value for {day.task_list(with_numbers)}, but a blank "
        "under done, which means no. If they did it, put an x there and give the sheet again."
    ]


def _joined(texts: Sequence[str]) -> str:
    return "; ".join(filter(None, texts))
