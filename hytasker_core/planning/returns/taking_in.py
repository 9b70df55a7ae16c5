"""Add to a campaign's day the reports in its *returns*: the filled-in sheets and GPS tracks that people send back.

A *report* is what one file says that one person did. A *recruit* does tasks in passing, so they may report any task.
"""

from collections.abc import Iterator, Mapping, Sequence

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.importers.returns import Returned, Skipped
from hytasker_core.ingest.read.lists.result_sheets import FilledSheet
from hytasker_core.planning.fieldwork.day import CampaignDay
from hytasker_core.planning.fieldwork.field_reports import Answer, Channel, FieldReport
from hytasker_core.planning.returns.intake import Intake
from hytasker_core.planning.returns.sheets import intake_from_sheet
from hytasker_core.planning.returns.tracks import intake_from_track


def take_in_returns(
    day: CampaignDay, files: Sequence[Returned], owners: Mapping[str, str]
) -> tuple[CampaignDay, Intake]:
    """The day with the files' reports added, and the intake: those reports, and the warnings on them.

    `owners` gives, by a file's name, the id of the owner whom the organizer named. Files are refused before any round.
    """
    if files:
        day.require_a_round("take in results")
    total = Intake()
    # Sheets come first, so that a track is checked against its owner's sheet, whichever file was named first.
    for file in sorted(files, key=lambda file: not isinstance(file, FilledSheet)):
        if isinstance(file, Skipped):
            total.warnings.append(f"{file.name} is left out, since {file.why}.")
            continue
        if isinstance(file, FilledSheet):
            intake = intake_from_sheet(day, file, owners.get(file.name))
        else:
            intake = intake_from_track(day, file, owners.get(file.name))
        total.warnings += intake.warnings
        for attributed in intake.reports:
            earlier_reports = [earlier.report for earlier in total.reports]
            total.warnings += _warnings_on_report(day, attributed.report, earlier_reports)
            total.reports.append(attributed)
            day = day.with_report(attributed.report)
    return day, total


def _warnings_on_report(
    day: CampaignDay, report: FieldReport, earlier_reports: Sequence[FieldReport]
) -> Iterator[Notice]:
    """Warn where a report names others' tasks, clears a value, or contradicts an earlier one of the same upload."""
    who = day.person_label(report.person)
    done = report.tasks_with(Answer.YES)
    not_theirs = done - day.given_tasks.get(report.person, set())
    if not_theirs and report.person not in day.recruit_with_id:
        yield Issue(
            "task-not-given",
            f"{who} reports {day.task_list(not_theirs)}, which they were not given. "
            "That is kept, but neither ticked off nor paid. If they did it, move it to them",
            Remedy.naming("move"),
            ".",
        )
    if report.channel is not Channel.SHEET:
        return
    if cleared := list(_cleared_values(day, report)):
        yield Issue(
            "value-cleared",
            f"{report.file} has a blank where {who} gave a value before, which is now cleared: "
            f"{listed(cleared, most=5)}. To keep it, undo this",
            Remedy.naming("undo"),
            " and write it into the new sheet.",
        )
    for earlier in earlier_reports:
        if earlier.person != report.person:
            continue
        now_denied = earlier.tasks_with(Answer.YES) & report.tasks_with(Answer.NO)
        now_claimed = earlier.tasks_with(Answer.NO) & done
        if disputed := now_denied | now_claimed:
            yield (
                f"{earlier.file} and {report.file} differ on whether {who} did {day.task_list(disputed)}. "
                f"{report.file} counts, since it comes later. If that is wrong, give {earlier.file} again, alone."
            )


def _cleared_values(day: CampaignDay, report: FieldReport) -> Iterator[str]:
    """A phrase such as "noise of t2 (70)" for each value that the person gave before, and the report leaves blank."""
    for entry in report.entries:
        task_id = day.campaign.tasks.ids[entry.task]
        earlier_cells = day.testimony.statement(report.person, entry.task).cells
        for heading, text in entry.cells:
            if not text and heading in earlier_cells:
                yield f"{shortened(heading)} of {task_id} ({shortened(earlier_cells[heading])})"
