"""Print what a step of a campaign's day read and changed, and how things then stand."""

import sys

from hytasker_core.cli.tables import table_text
from hytasker_core.cli.wording import with_flags
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.requests import DayReply
from hytasker_core.reports import day as sheets
from hytasker_core.reports.distances import what_streets_change
from hytasker_core.reports.intake import files_read, pay_changes
from hytasker_core.reports.made_up import rehearsal_note
from hytasker_core.reports.payout import closing_summary, payout_sheet, unsettled_notes


def print_day(undoing: DayReply, reply: DayReply, *, settling: bool) -> None:
    """`undoing` is the reply to any undo or redo, from whose day the step went on."""
    for warning in (*undoing.warnings, *reply.warnings):
        print(f"Warning: {with_flags(warning)}", file=sys.stderr)
    if reply.note:
        print(f"Note: {reply.note}", file=sys.stderr)
    day = reply.day
    texts = [undoing.note, table_text("Results", files_read(reply))]
    if reply.read or day.plan is not undoing.day.plan:
        texts.append(table_text("Pay", pay_changes(undoing.day, reply)))
    if day is not undoing.day:
        texts.append(f"Recorded {day.changes[-1].what}.")
    texts += _settlement(day) if settling else _routes(day)
    print(*filter(None, [*texts, rehearsal_note(day.campaign)]), sep="\n\n")


def _settlement(day: CampaignDay) -> list[str]:
    return [table_text("Payout", payout_sheet(day)), closing_summary(day), *map(with_flags, unsettled_notes(day))]


def _routes(day: CampaignDay) -> list[str]:
    return [
        table_text("Routes", sheets.route_sheet(day)),
        table_text("Left out", sheets.left_out_sheet(day)),
        sheets.day_summary(day),
        sheets.round_proof(day),
        what_streets_change(day.campaign, day.routes),
    ]
