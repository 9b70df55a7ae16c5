"""`hytasker dispatch`: send workers out, take in their results, and settle the pay."""

import argparse
from pathlib import Path

from hytasker_core import dispatch_day
from hytasker_core.base.output import locked, write_files
from hytasker_core.base.progress import Progress
from hytasker_core.base.source import Source
from hytasker_core.base.spreadsheets import sheet_file
from hytasker_core.cli.day_texts import print_day
from hytasker_core.cli.list_flags import add_ids_flag, print_report
from hytasker_core.cli.method_file_flag import add_method_file_flag, offered_methods
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.reading_flags import add_reading_flags, choices_from
from hytasker_core.figures.export import format_of
from hytasker_core.figures.handouts.archive import handouts_zip
from hytasker_core.model.dataset import Dataset
from hytasker_core.planning.calls import calls_of_the_day
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.reports import day as sheets
from hytasker_core.reports.geojson import routes_geojson
from hytasker_core.reports.payout import payout_sheet
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from hytasker_core.storage.records import read_bytes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("campaign", type=Path, help="the campaign file, which is updated in place")
    parser.add_argument("--calls", nargs="+", action="extend", metavar="FILE", help="the day's calls so far")
    parser.add_argument("--replace-calls", action="store_true", help="forget the calls that were given earlier")
    add_ids_flag(parser, "--done", "tasks that are done")
    add_ids_flag(parser, "--not-done", "tasks that were ticked off by mistake")
    add_ids_flag(parser, "--declined", "workers who will not go, and recruits who drop out")
    add_ids_flag(parser, "--finished", "people who have stopped: what they did is paid, and the rest is freed")
    parser.add_argument("--results", nargs="+", action="extend", metavar="FILE", help="filled-in sheets and GPX tracks")
    parser.add_argument(
        "--move",
        nargs=2,
        action="append",
        default=[],
        metavar=("TASK", "WORKER"),
        help="give a task to a worker by hand",
    )
    add_ids_flag(parser, "--take-off", "tasks to take off their routes")
    parser.add_argument(
        "--beyond-limits", action="store_true", help="the worker of a --move agrees to more than the roster says"
    )
    parser.add_argument(
        "--plan-again", action="store_true", help="with no calls: choose recruits and routes for what is left"
    )
    parser.add_argument("--at", metavar="HH:MM", help="when the workers leave (default: as last time, or as planned)")
    parser.add_argument("--undo", action="count", help="first take back the last change; alone, it sends nobody")
    parser.add_argument("--redo", action="count", help="first make the change again that was last undone")
    parser.add_argument("--settle", action="store_true", help="send nobody new; show who did what and is owed what")
    add_method_file_flag(parser, "needed if the plan's method has a dispatch of its own")
    files = parser.add_argument_group("files to write", "A sheet is CSV, or a workbook if its name ends in .xlsx.")
    files.add_argument("--hand-outs", type=Path, metavar="FILE.zip", help="each worker's page, GPX, message and sheet")
    files.add_argument("--routes", type=Path, metavar="FILE", help="the route sheet")
    files.add_argument("--geojson", type=Path, metavar="FILE", help="the routes as GeoJSON")
    files.add_argument("--payout", type=Path, metavar="FILE", help="who is owed what; implies --settle")
    files.add_argument("--task-sheet", type=Path, metavar="FILE", help="who did each task; implies --settle")
    add_reading_flags(parser, tower_table=False)


def run(arguments: argparse.Namespace) -> None:
    path = arguments.campaign
    check_named_files(arguments, campaign=path)
    if arguments.hand_outs:
        format_of(arguments.hand_outs, ["zip"])
    settling = bool(arguments.settle or arguments.payout or arguments.task_sheet)
    offered = offered_methods(arguments)
    read_bytes(path)  # No lock is made beside a file that is not there.
    with locked(path), progress_line() as progress:
        opened = read_campaign_file(read_bytes(path), str(path), offered)
        step = dispatch_day(
            opened,
            calls=_calls(opened.plan, arguments) if arguments.calls else None,
            replace_calls=arguments.replace_calls,
            done=arguments.done,
            not_done=arguments.not_done,
            declined=arguments.declined,
            results=arguments.results or (),
            finished=arguments.finished,
            moves=[*((task, None) for task in arguments.take_off), *arguments.move],
            beyond_limits=arguments.beyond_limits,
            at=arguments.at or None,
            send=False if settling else None,
            undo=arguments.undo or 0,
            progress=progress,
            redo=arguments.redo or 0,
            plan_again=arguments.plan_again,
        )
        day = step._reply.day
        saved = {} if day is opened else {path: campaign_file(day)}
        write_files(_sheets(day, arguments, progress) | saved, campaign=path)
    print_day(step._undoing, step._reply, settling=settling)


def _calls(plan: Plan, arguments: argparse.Namespace) -> Dataset:
    calls, report = calls_of_the_day(plan, [*map(Source.from_path, arguments.calls)], choices_from(arguments))
    print_report(report)
    return calls


def _sheets(day: CampaignDay, arguments: argparse.Namespace, progress: Progress) -> dict[Path, bytes]:
    tables = [
        (arguments.routes, sheets.route_sheet_to_fill_in),
        (arguments.payout, payout_sheet),
        (arguments.task_sheet, sheets.task_sheet),
    ]
    files = {path: sheet_file(table(day), path) for path, table in tables if path}
    files |= {arguments.hand_outs: handouts_zip(day, progress)} if arguments.hand_outs else {}
    return files | ({arguments.geojson: routes_geojson(day)} if arguments.geojson else {})
