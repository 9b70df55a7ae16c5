"""`hytasker import`: report on tower and call files, and write them as clean tables."""

import argparse
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import write_files
from hytasker_core.base.text import counted
from hytasker_core.cli.data_flags import add_data_flags, dataset_and_report, suggestion_for
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.setting_flags import settings_from
from hytasker_core.cli.wording import with_flags
from hytasker_core.ingest.read.calls.advice import day_warnings
from hytasker_core.ingest.read.calls.clean_tables import calls_csv, distances_csv, towers_csv
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import DEFAULTS
from hytasker_core.reports.distances import ways_against_grid
from hytasker_core.scenario.calendar import choose_test_day, history_before
from hytasker_core.scenario.measuring import travel_for


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="folder for the clean tables")
    parser.add_argument("--dropped", type=Path, metavar="FILE", help="also write the dropped rows, with reasons")
    add_data_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    towers, calls = arguments.out / "towers.csv", arguments.out / "calls.csv"
    distances = [arguments.out / "distances.csv"] * bool(arguments.streets or arguments.distance)
    check_named_files(arguments, towers, calls, *distances)
    settings = settings_from(arguments)
    with progress_line() as progress:
        dataset, report = dataset_and_report(arguments, progress)
        progress(1, "Writing the tables")
        travel = travel_for(dataset, settings)
        files = {arguments.dropped: report.dropped_csv()} if arguments.dropped else {}
        files |= {path: distances_csv(travel) for path in distances}
        write_files({towers: towers_csv(dataset), calls: calls_csv(dataset), **files})
    summary = (
        f"Wrote {counted(len(dataset.towers), 'tower')} and {counted(len(dataset.calls), 'call')} by "
        f"{counted(len(dataset.user_ids), 'user')} on {len(dataset.days)} days, {dataset.days[0]} to "
        f"{dataset.days[-1]}, to {arguments.out}."
    )
    streets = ways_against_grid(travel, settings.travel)
    print(
        *filter(None, [report.text(with_flags), summary, streets, suggestion_for(dataset) or _advice(dataset)]),
        sep="\n\n",
    )


def _advice(dataset: Dataset) -> str:
    """How a comparison with the default settings would fare."""
    try:
        day = choose_test_day(dataset, DEFAULTS)
        history = history_before(day, dataset, DEFAULTS)
    except HyTaskerError as fault:
        return f"Warning: {fault}"
    warnings = day_warnings(dataset, history, day, DEFAULTS.day_start, DEFAULTS.day_end)
    return "\n".join(f"Warning: {warning}" for warning in warnings)
