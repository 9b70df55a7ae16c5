"""`hytasker plan`: choose the recruits for a real campaign, and with no calls its routes."""

import argparse
import sys
from contextlib import nullcontext
from datetime import date
from pathlib import Path
from typing import Any

import hytasker_core
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Day
from hytasker_core.base.output import locked, refuse_replacing, write_files
from hytasker_core.base.progress import Progress
from hytasker_core.base.spreadsheets import sheet_file
from hytasker_core.base.text import listed, shortened
from hytasker_core.cli.area_flags import area_from
from hytasker_core.cli.data_flags import add_data_flags, dataset_from
from hytasker_core.cli.day_texts import print_day
from hytasker_core.cli.list_flags import add_own_flags, own_inputs_from
from hytasker_core.cli.method_file_flag import add_method_file_flag, offered_methods
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.recipe_flags import given_ingredients
from hytasker_core.cli.setting_flags import add_setting_flags, stated_settings
from hytasker_core.cli.tables import table_text
from hytasker_core.cli.wording import flags_of, with_flags
from hytasker_core.figures.brief import brief
from hytasker_core.figures.export import format_of
from hytasker_core.ingest.load import street_source
from hytasker_core.methods.table import Strategy, strategy_of
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.model.settings import FIELDS, UNPAID, Settings
from hytasker_core.planning.backtest import backtest
from hytasker_core.planning.budget_curve import TARGET, budget_curve
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.planner import DEFAULT_METHOD, PLANNING_METHODS, UNUSED_SETTINGS
from hytasker_core.planning.planners import planner_for
from hytasker_core.planning.requests import DayReply, DayRequest, carry_out
from hytasker_core.planning.roster_planner import trial_without_calls
from hytasker_core.reports.distances import what_streets_change
from hytasker_core.reports.made_up import trust_in
from hytasker_core.reports.plan import (
    curve_table,
    plan_caption,
    recruit_list,
    unpaid_note,
    unreachable_list,
    unreachable_title,
)
from hytasker_core.reports.preplanned import idle_note, plan_proof, preplanned_routes
from hytasker_core.simulation.comparison import Trial
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from hytasker_core.storage.records import read_bytes
from hytasker_core.storage.replacing import make_way


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, metavar="FILE", help="write the campaign file, for `hytasker dispatch`")
    parser.add_argument(
        "--no-calls", action="store_true", help="plan from --task-file and --roster alone, with any --streets"
    )
    parser.add_argument("--unpaid", action="store_true", help="volunteers are paid nothing, so only their limits count")
    existing = parser.add_mutually_exclusive_group()
    existing.add_argument(
        "--again", action="store_true", help="keep what is done and owed in the campaign file, and plan what is left"
    )
    existing.add_argument(
        "--replace", action="store_true", help="start afresh; a campaign that has begun is kept under another name"
    )
    parser.add_argument("--at", metavar="HH:MM", help="with --again, the time of day (default: that of the last round)")
    parser.add_argument("--day", help="the day of the campaign (default: the day after the data, or tomorrow)")
    parser.add_argument("--method", help=f"one of {', '.join(PLANNING_METHODS)} (default: {DEFAULT_METHOD})")
    add_method_file_flag(parser, "its one method plans, or the one that --method names")
    parser.add_argument("--recruits", type=Path, metavar="FILE", help="write the recruit list, as CSV or .xlsx")
    parser.add_argument("--brief", type=Path, metavar="FILE", help="write a one-page brief as .html")
    parser.add_argument("--least-budget", metavar="PERCENT", help="find the least budget for this share of the tasks")
    parser.add_argument("--backtest", action="store_true", help="try the plan on the last few days")
    add_setting_flags(parser, without=UNUSED_SETTINGS)
    add_own_flags(parser)
    add_data_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    check_named_files(arguments, campaign=arguments.out)
    day = Day("--day", "").read(arguments.day)
    stated = _stated_settings(arguments)
    percent = arguments.least_budget and TARGET.read(arguments.least_budget.removesuffix("%"))
    if arguments.brief:
        format_of(arguments.brief, ["html"])
    if arguments.again:
        _plan_again(arguments, stated, day)
        return
    if arguments.at:
        raise HyTaskerError("--at is for --again. For a first plan, say when workers leave with --dispatch-time.")
    _check_replacing(arguments)
    method = _method(arguments, strategy_of(DEFAULT_METHOD))
    with progress_line() as progress:
        trial = (_without_calls if arguments.no_calls else _with_calls)(arguments, stated, progress)
        planned = hytasker_core.plan(trial, method=method, day=day, progress=progress)
        dataset, planner, plan, recruits = trial.dataset, planned._planner, planned._plan, recruit_list(planned._plan)
        short = recruits.assign(**{"likely to pass": recruits["likely to pass"].map(lambda text: shortened(text, 70))})
        texts = [
            planned.summary(),
            plan_caption(plan),
            what_streets_change(plan.campaign),
            trust_in(plan.campaign),
            table_text("Routes", preplanned_routes(plan)),
            f"{plan_proof(plan)} {with_flags(idle_note(plan))}".strip(),
            table_text("Where recruits would help" if dataset.is_made_up else "Recruits", short),
        ]
        texts.append(table_text(unreachable_title(plan), unreachable_list(plan)))
        if percent:
            curve = budget_curve(planner, percent, progress)
            texts += [table_text("Expected tasks at each budget", curve_table(curve)), curve.answer, unpaid_note(plan)]
        if arguments.backtest:
            texts.append(table_text("Backtest", backtest(planner, progress)))

    wanted = [
        (arguments.out, lambda: campaign_file(CampaignDay(plan))),
        (arguments.recruits, lambda: sheet_file(recruits, arguments.recruits)),
        (arguments.brief, lambda: brief(plan)),
    ]
    files = {path: build() for path, build in wanted if path}
    with locked(arguments.out) if arguments.out else nullcontext():
        _check_replacing(arguments)  # Another plan may have taken the name meanwhile.
        kept, warnings = make_way(arguments.out) if arguments.out else ({}, [])
        write_files(kept | files, campaign=arguments.out)
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    for doubt in plan.campaign.doubts if trial.user_lists.spots or plan.campaign.other_travel else ():
        print(f"Warning: {doubt}", file=sys.stderr)
    for note in plan.campaign.notes:
        print(f"Note: {note}", file=sys.stderr)
    print(*filter(None, texts), sep="\n\n")


def _plan_again(arguments: argparse.Namespace, stated: dict[str, Any], day: date | None) -> None:
    """The command is that of the first plan, with any changes. The day and the method stay unless it names them."""
    path = arguments.out
    if path is None:
        raise HyTaskerError("--again needs the campaign to go on with. Name its file with --out.")
    for flag in ("brief", "least_budget", "backtest"):
        if getattr(arguments, flag):
            raise HyTaskerError(f"--{flag.replace('_', '-')} is for a whole plan, and not for --again. Leave one out.")
    at = FIELDS["dispatch_time"].read(arguments.at) if arguments.at else None
    read_bytes(path)  # No lock is made beside a file that is not there.
    with locked(path), progress_line() as progress:
        before = read_campaign_file(read_bytes(path), str(path), offered_methods(arguments))
        trial = (_without_calls if arguments.no_calls else _with_calls)(arguments, stated, progress)
        planner = planner_for(trial, day or before.plan.day, _method(arguments, before.plan.method))
        reply = carry_out(before, DayRequest(plans_again=True, new_inputs=planner, at=at), progress)
        recruits = recruit_list(reply.day.plan, reply.day.credit.recruits)
        files = {arguments.recruits: sheet_file(recruits, arguments.recruits)} if arguments.recruits else {}
        write_files(files | {path: campaign_file(reply.day)}, campaign=path)
    print_day(DayReply(before), reply, settling=False)


def _method(arguments: argparse.Namespace, usual: Strategy) -> Strategy:
    """The one that --method names, or else that of a method file, or else the usual one."""
    offered = offered_methods(arguments)
    if arguments.method is not None:
        return strategy_of(arguments.method, offered)
    user_lists = [name for name, method in offered.items() if method.is_user_method]
    if not user_lists:
        return usual
    if usual.id in user_lists:
        return offered[usual.id]
    if len(user_lists) > 1:
        raise HyTaskerError(
            f"A plan follows one method, and there are {listed(user_lists)}. Choose with --method NAME."
        )
    return offered[user_lists[0]]


def _stated_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    stated = stated_settings(arguments)
    if arguments.unpaid and (paid := [name for name in UNPAID if FIELDS[name].read(stated.get(name, 0))]):
        raise HyTaskerError(f"--unpaid and --{paid[0].replace('_', '-')} contradict each other. Leave one out.")
    return stated | (UNPAID if arguments.unpaid else {})


def _with_calls(arguments: argparse.Namespace, stated: dict[str, Any], progress: Progress) -> Trial:
    settings, dataset = Settings(**stated), dataset_from(arguments, progress)
    return Trial(dataset, settings, own_inputs_from(arguments, dataset))


def _without_calls(arguments: argparse.Namespace, stated: dict[str, Any], progress: Progress) -> Trial:
    if flags := [
        *(f"--{name}" for name in ("calls", "towers", "sample") if getattr(arguments, name)),
        *given_ingredients(arguments),
        *flags_of(area_from(arguments).options).split(),
    ]:
        raise HyTaskerError(f"--no-calls plans from your two lists alone, so {flags[0]} has no use. Leave one out.")
    street_file = street_source(arguments.streets) if arguments.streets else None
    return trial_without_calls(own_inputs_from(arguments, NO_CALLS), stated, street_file, progress)


def _check_replacing(arguments: argparse.Namespace) -> None:
    if arguments.out and not arguments.replace:
        refuse_replacing(arguments.out, "--again to plan what is left or --replace to start afresh")
