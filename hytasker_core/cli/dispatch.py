"""`hytasker dispatch`: send workers out on the day, and settle the pay."""

import argparse
import sys
from pathlib import Path

from hytasker_core.base.output import write_files
from hytasker_core.base.text import as_spreadsheet
from hytasker_core.campaign.settings import FIELDS
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.own_flags import add_ids_flag
from hytasker_core.cli.reading_flags import add_reading_flags, choices_from
from hytasker_core.cli.tables import table_text
from hytasker_core.loading.day_calls import read_day_calls
from hytasker_core.loading.source import Source
from hytasker_core.planning import day_sheets as sheets
from hytasker_core.planning.day import CampaignDay
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from hytasker_core.storage.records import read_bytes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("campaign", type=Path, help="the campaign file, which is updated in place")
    parser.add_argument("--calls", nargs="+", action="extend", metavar="FILE", help="the day's calls so far")
    add_ids_flag(parser, "--done", "tasks that are done")
    add_ids_flag(parser, "--not-done", "tasks that were ticked off by mistake")
    add_ids_flag(parser, "--declined", "workers who will not go")
    parser.add_argument("--at", metavar="HH:MM", help="when the workers leave (default: as last time, or as planned)")
    parser.add_argument("--settle", action="store_true", help="send nobody new; show who did what and is owed what")
    parser.add_argument("--routes", type=Path, metavar="FILE", help="write the route sheet as CSV")
    parser.add_argument("--geojson", type=Path, metavar="FILE", help="write the routes as GeoJSON")
    parser.add_argument("--payout", type=Path, metavar="FILE", help="write who is owed what as CSV; implies --settle")
    parser.add_argument(
        "--task-sheet", type=Path, metavar="FILE", help="write who did each task as CSV; implies --settle"
    )
    add_reading_flags(parser, tower_table=False)


def run(arguments: argparse.Namespace) -> None:
    check_named_files(arguments, campaign=arguments.campaign)
    day = _updated(read_campaign_file(read_bytes(arguments.campaign), str(arguments.campaign)), arguments)
    settling = arguments.settle or arguments.payout or arguments.task_sheet
    if not settling:
        at = FIELDS["dispatch_time"].read(arguments.at) if arguments.at else day.usual_time
        if note := sheets.later_calls_note(day, at):
            print(f"Note: {note}", file=sys.stderr)
        day = day.dispatched(at)
    wanted = [
        (arguments.routes, lambda: as_spreadsheet(sheets.route_sheet(day))),
        (arguments.geojson, lambda: sheets.routes_geojson(day)),
        (arguments.payout, lambda: as_spreadsheet(sheets.payout_sheet(day))),
        (arguments.task_sheet, lambda: as_spreadsheet(sheets.task_sheet(day))),
        (arguments.campaign, lambda: campaign_file(day)),
    ]
    write_files({path: build() for path, build in wanted if path}, campaign=arguments.campaign)
    if settling:
        texts = [table_text("Payout", sheets.payout_sheet(day)), sheets.closing_summary(day)]
    else:
        texts = [table_text("Routes", sheets.route_sheet(day)), sheets.day_summary(day)]
    print(*filter(None, texts), sep="\n\n")


def _updated(day: CampaignDay, arguments: argparse.Namespace) -> CampaignDay:
    if arguments.calls:
        sources = [Source.from_path(path) for path in arguments.calls]
        calls, report = read_day_calls(
            sources, day.campaign.towers, day.plan.day, choices_from(arguments).or_as_told(day.plan.clock)
        )
        print(report, *filter(None, [sheets.strangers_note(day, calls)]), sep="\n", end="\n\n", file=sys.stderr)
        day = day.with_calls(calls)
    return day.with_ticks(arguments.done).with_ticks(arguments.not_done, done=False).with_declines(arguments.declined)
