"""`hytasker dispatch`: send workers out, take in their results, and settle the pay."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import locked, write_files
from hytasker_core.base.progress import Progress
from hytasker_core.base.spreadsheets import sheet_file
from hytasker_core.campaign.settings import FIELDS
from hytasker_core.city.dataset import Dataset
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.own_flags import add_ids_flag
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.reading_flags import add_reading_flags, choices_from
from hytasker_core.cli.tables import table_text
from hytasker_core.figures.export import format_of
from hytasker_core.figures.handouts.archive import handouts_zip
from hytasker_core.loading.files.archives import sources_at
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.lists.day_calls import read_day_calls
from hytasker_core.loading.lists.returns import read_returns
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.moves import Move
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.requests import Reply, Request, carry_out, take_back
from hytasker_core.sheets import day as sheets
from hytasker_core.sheets.distances import what_streets_change
from hytasker_core.sheets.geojson import routes_geojson
from hytasker_core.sheets.made_up import rehearsal_note
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from hytasker_core.storage.records import read_bytes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("campaign", type=Path, help="the campaign file, which is updated in place")
    parser.add_argument("--calls", nargs="+", action="extend", metavar="FILE", help="the day's calls so far")
    parser.add_argument("--replace-calls", action="store_true", help="forget the calls that were given earlier")
    add_ids_flag(parser, "--done", "tasks that are done")
    add_ids_flag(parser, "--not-done", "tasks that were ticked off by mistake")
    add_ids_flag(parser, "--declined", "workers who will not go")
    add_ids_flag(parser, "--finished", "workers who have stopped: what is ticked off is paid, and the rest is freed")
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
    parser.add_argument("--at", metavar="HH:MM", help="when the workers leave (default: as last time, or as planned)")
    parser.add_argument("--undo", action="count", help="first take back the last change; alone, it sends nobody")
    parser.add_argument("--settle", action="store_true", help="send nobody new; show who did what and is owed what")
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
    if arguments.replace_calls and not arguments.calls:
        raise HyTaskerError("--replace-calls needs the calls to use instead. Add --calls FILE.")
    if arguments.hand_outs:
        format_of(arguments.hand_outs, ["zip"])
    settling = bool(arguments.settle or arguments.payout or arguments.task_sheet)
    read_bytes(path)  # No lock is made beside a file that is not there.
    with locked(path), progress_line() as progress:
        opened = read_campaign_file(read_bytes(path), str(path))
        undoing = take_back(opened, arguments.undo) if arguments.undo else Reply(opened)
        reply = carry_out(undoing.day, _request(undoing.day, arguments, settling), progress)
        day = reply.day
        saved = {} if day is opened else {path: campaign_file(day)}
        write_files(_sheets(day, arguments, progress) | saved, campaign=path)
    for warning in (*undoing.warnings, *reply.warnings):
        print(f"Warning: {warning}", file=sys.stderr)
    if reply.note:
        print(f"Note: {reply.note}", file=sys.stderr)
    if settling:
        texts = [
            table_text("Payout", sheets.payout_sheet(day)),
            sheets.closing_summary(day),
            sheets.unsettled_note(day),
        ]
    else:
        texts = [table_text("Routes", sheets.route_sheet(day)), table_text("Left out", sheets.left_out_sheet(day))]
        texts += [sheets.day_summary(day), sheets.round_proof(day)]
        texts.append(what_streets_change(day.campaign, day.routes))
    recorded = "" if day is undoing.day else f"Recorded {day.changes[-1].what}."
    print(*filter(None, [undoing.note, recorded, *texts, rehearsal_note(day.campaign)]), sep="\n\n")


def _request(day: CampaignDay, arguments: argparse.Namespace, settling: bool) -> Request:
    calls = _calls(day.plan, arguments) if arguments.calls else None
    moves = [Move(task, None) for task in arguments.take_off]
    moves += [Move(task, worker, arguments.beyond_limits) for task, worker in arguments.move]
    returned = (
        read_returns([source for name in arguments.results for source in sources_at(Path(name))])
        if arguments.results
        else []
    )
    request = Request(
        {} if arguments.replace_calls else None, calls, arguments.done, arguments.not_done, arguments.declined,
        returned, arguments.finished, moves,
    )  # fmt: skip
    # What comes back from routes sends nobody by itself. With no calls, ticks are such results.
    are_results = day.rounds and not day.campaign.has_calls and (arguments.done or arguments.not_done)
    if (returned or moves or arguments.finished or are_results) and not (arguments.at or arguments.declined):
        return request
    has_news = calls or arguments.done or arguments.not_done or arguments.declined or arguments.at
    if settling or (arguments.undo and not has_news):
        return request
    return replace(request, send_at=FIELDS["dispatch_time"].read(arguments.at) if arguments.at else day.usual_time)


def _calls(plan: Plan, arguments: argparse.Namespace) -> Dataset:
    if not plan.campaign.has_calls:
        raise HyTaskerError("This campaign was planned with no calls. Give sheets and GPS tracks with --results.")
    sources = [Source.from_path(path) for path in arguments.calls]
    choices = choices_from(arguments).or_as_told(plan.clock)
    calls, report = read_day_calls(sources, plan.campaign.towers, plan.day, choices, plan.people)
    print(report, end="\n\n", file=sys.stderr)
    return calls


def _sheets(day: CampaignDay, arguments: argparse.Namespace, progress: Progress) -> dict[Path, bytes]:
    tables = [
        (arguments.routes, sheets.route_sheet),
        (arguments.payout, sheets.payout_sheet),
        (arguments.task_sheet, sheets.task_sheet),
    ]
    files = {path: sheet_file(table(day), path) for path, table in tables if path}
    files |= {arguments.hand_outs: handouts_zip(day, progress)} if arguments.hand_outs else {}
    return files | ({arguments.geojson: routes_geojson(day)} if arguments.geojson else {})
