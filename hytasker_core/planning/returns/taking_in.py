"""Add the reports of returned files to a day."""

from collections.abc import Iterator, Mapping, Sequence

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.read.lists.result_sheets import FilledSheet
from hytasker_core.ingest.read.lists.returns import Returned, Skipped
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import Answer, Channel, FieldReport
from hytasker_core.planning.returns.intake import Intake
from hytasker_core.planning.returns.sheets import read_sheet
from hytasker_core.planning.returns.tracks import read_walk


def with_returns(day: CampaignDay, files: Sequence[Returned], owners: Mapping[str, str]) -> tuple[CampaignDay, Intake]:
    """`owners` gives, by a file's name, the id of the person whose the organizer says that it is."""
    whole = Intake()
    if files:
        day.require_a_round("take in results")
    # Sheets come first, so that a track is held against what its walker wrote, whichever file was named first.
    for file in sorted(files, key=lambda one: not isinstance(one, FilledSheet)):
        if isinstance(file, Skipped):
            whole.warnings.append(f"{file.name} is left out, since {file.why}.")
            continue
        owner = owners.get(file.name)
        intake = read_sheet(day, file, owner) if isinstance(file, FilledSheet) else read_walk(day, file, owner)
        whole.warnings += intake.warnings
        for read in intake.reports:
            whole.warnings += _on_report(day, read.report, [earlier.report for earlier in whole.reports])
            whole.reports.append(read)
            day = day.with_report(read.report)
    return day, whole


def _on_report(day: CampaignDay, report: FieldReport, alongside: Sequence[FieldReport]) -> Iterator[Notice]:
    """`alongside` are the reports that came in the same step, before this one."""
    who = day.plan.user_lists.label(report.person)
    done = report.tasks_with(Answer.YES)
    if report.person not in day.recruit_with_id and (strays := done - day.given.get(report.person, set())):
        yield Issue(
            "task-not-given",
            f"{who} reports {day.task_list(strays)}, which they were not given. That is kept, but neither ticked off "
            "nor paid. If they did it, move it to them",
            Remedy.naming("move"),
            ".",
        )
    if report.channel is not Channel.SHEET:
        return
    if erased := list(_erased_values(day, report)):
        yield Issue(
            "value-cleared",
            f"{report.file} has a blank where {who} gave a value before, which is now cleared: {listed(erased, 5)}. "
            "To keep it, undo this",
            Remedy.naming("undo"),
            " and write it into the new sheet.",
        )
    for earlier in alongside:
        disputed = (earlier.tasks_with(Answer.YES) & report.tasks_with(Answer.NO)) | (
            earlier.tasks_with(Answer.NO) & done
        )
        if earlier.person == report.person and disputed:
            yield (
                f"{earlier.file} and {report.file} differ on whether {who} did {day.task_list(disputed)}. "
                f"{report.file} counts, since it comes later. If that is wrong, give {earlier.file} again, alone."
            )


def _erased_values(day: CampaignDay, report: FieldReport) -> Iterator[str]:
    for entry in report.entries:
        earlier = day.testimony.statement(report.person, entry.task).cells
        for heading, text in entry.cells:
            if not text and heading in earlier:
                yield f"{shortened(heading)} of {day.task_list([entry.task])} ({shortened(earlier[heading])})"
