"""Turn a filled-in sheet into a report for each person who handed it in."""

from collections.abc import Iterator, Sequence

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.read.lists.result_sheets import ENDS_OF_A_ROUTE, FilledSheet, Row
from hytasker_core.model.dataset import seconds_of
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import GENERAL_REMARKS, Answer, Channel, Entry, FieldReport
from hytasker_core.planning.lookup import person_called
from hytasker_core.planning.returns.intake import Attributed, Intake
from hytasker_core.planning.returns.sheet_rows import RowsByTask, sorted_out


def read_sheet(day: CampaignDay, sheet: FilledSheet, owner: str | None) -> Intake:
    """A sheet speaks only for those who have a mark in it, so one sheet can be filled in as people come back.

    `owner` is whose the organizer says that it is, for the rows that do not say so themselves.
    """
    intake = Intake()
    rows_of, clues, loose_rows = sorted_out(day, sheet, owner)
    is_shared = sheet.is_route_sheet or len(rows_of) > 1
    for person, rows in rows_of.items():
        if is_shared:
            is_handed_in = _has_marks_of_their_own(day, person, rows)
        else:
            is_handed_in = _is_filled_in(rows)
        entries = _entries(day, sheet, rows, _general_remarks(day, person, loose_rows), is_handed_in=is_handed_in)
        # A stray row about another's task says nothing of how far this person has come.
        is_about_their_work = person in day.recruit_with_id or bool(rows.keys() & day.given.get(person, set()))
        is_final = is_handed_in and is_about_their_work
        if entries:
            report = FieldReport(person, Channel.SHEET, tuple(entries), is_final, sheet.name)
            intake.reports.append(Attributed(report, clues[person]))
        if is_handed_in:
            intake.warnings += _on_blanks(day, sheet, person, rows)
        else:
            intake.warnings += _on_leaving_their_day_open(day, sheet, person, rows)
    if not intake.reports and not intake.warnings:
        intake.warnings.append(_why_it_changes_nothing(sheet))
    return intake


def _is_filled_in(rows: RowsByTask) -> bool:
    """Whether one person's own sheet is handed in, so that its blanks mean no.

    With no mark at all, a remark such as "was ill" hands it in. Readings do not, since they speak against a no.
    """
    every = _every_row(rows)
    if any(row.is_done is not None for row in every):
        return True
    return any(any(row.cells.values()) for row in every) and not any(map(_has_a_value, every))


def _has_marks_of_their_own(day: CampaignDay, person: str, rows: RowsByTask) -> bool:
    """In a sheet for several people, whether this person's marks are more than the ticks that we wrote there."""
    claims = day.claims(person)
    for task, same in rows.items():
        for row in same:
            if row.at or row.is_done is False:
                return True
            if row.was_ticked is None and row.is_done and task not in claims:
                return True
            if row.was_ticked is not None and row.was_ticked != bool(row.is_done):
                return True
    return False


def _every_row(rows: RowsByTask) -> list[Row]:
    return [row for same in rows.values() for row in same]


def _has_a_value(row: Row) -> bool:
    return any(letter.isdigit() for text in row.cells.values() for letter in text)


def _entries(
    day: CampaignDay, sheet: FilledSheet, rows: RowsByTask, remarks: str, *, is_handed_in: bool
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


def _on_blanks(day: CampaignDay, sheet: FilledSheet, person: str, rows: RowsByTask) -> Iterator[str]:
    """Warnings of blanks in a sheet that is handed in, where they are more likely forgotten ticks than a no."""
    who = day.plan.user_lists.label(person)
    blanks = [task for task, same in rows.items() if all(row.is_done is None for row in same)]
    if with_values := [task for task in blanks if any(map(_has_a_value, rows[task]))]:
        yield (
            f"In {sheet.name}, {who} has a value for {day.task_list(with_values)}, but a blank under done, which "
            "means no. If they did it, put an x there and give the sheet again."
        )
    elif len(blanks) == len(rows):
        yield (
            f"In {sheet.name}, {who} has only blanks under done, which mean no. If they did a task, put an x beside it "
            "and give the sheet again."
        )


def _on_leaving_their_day_open(day: CampaignDay, sheet: FilledSheet, person: str, rows: RowsByTask) -> Iterator[str]:
    """Warnings of rows that look like results, and are not taken as such."""
    if day.has_finished(person):
        return
    who = day.plan.user_lists.label(person)
    ticks = {task for task, same in rows.items() if any(row.is_done for row in same)}
    if ticks and not (ticks == rows.keys() == day.claims(person)):
        yield (
            f"For {who}, {sheet.name} has only ticks that were known before ({day.task_list(ticks)}), so their day is "
            "left as it is. If they did no more, write no beside the rest."
        )
    elif not ticks and any(map(_has_a_value, _every_row(rows))):
        yield (
            f"In {sheet.name}, {who} has values but no mark under done. The values are kept, and their day is left as "
            "it is. Put an x beside each task that they did, and give the sheet again."
        )


def _why_it_changes_nothing(sheet: FilledSheet) -> str:
    if any(row.is_done for row in sheet.rows):
        return f"{sheet.name} changes nothing: all of its ticks were known before."
    return (
        f"{sheet.name} has no marks, so it changes nothing. Put an x under done for each task that is. "
        "If none is, write no."
    )


def _joined(texts: Sequence[str]) -> str:
    return "; ".join(filter(None, texts))
