"""`hytasker import`: report on how tower and call files are read, and write them as clean tables."""

import argparse
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import write_files
from hytasker_core.base.text import counted
from hytasker_core.cli.data_flags import add_data_flags, area_suggestion, import_from
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.printing import print_paragraphs, report_text
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.setting_flags import settings_from
from hytasker_core.cli.wording import with_flags
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import DEFAULTS
from hytasker_core.reports.distances import street_detour_text
from hytasker_core.services.datasets import calls_csv, distances_csv, split_days, towers_csv
from hytasker_core.services.streets import travel_for


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags to its parser."""
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="folder for the clean tables")
    parser.add_argument("--dropped", type=Path, metavar="FILE", help="also write the dropped rows, with reasons")
    add_data_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    """Read the data, write the clean tables, and print the report."""
    towers_path = arguments.out / "towers.csv"
    calls_path = arguments.out / "calls.csv"
    distances_path = arguments.out / "distances.csv"
    writes_distances = bool(arguments.streets or arguments.distance)
    outputs = [towers_path, calls_path]
    if writes_distances:
        outputs.append(distances_path)
    check_named_files(arguments, *outputs)
    settings = settings_from(arguments)

    with progress_line() as progress:
        imported = import_from(arguments, progress)
        dataset = imported.dataset
        progress(1, "Writing the tables")
        travel = travel_for(dataset, settings)
        files = {towers_path: towers_csv(dataset), calls_path: calls_csv(dataset)}
        if arguments.dropped:
            files[arguments.dropped] = imported.report.dropped_csv()
        if writes_distances:
            files[distances_path] = distances_csv(travel)
        write_files(files)

    print_paragraphs(
        [
            report_text(imported.report),
            _summary(dataset, arguments.out),
            street_detour_text(travel, settings.travel),
            area_suggestion(dataset) or _warnings_on_days(dataset),
        ]
    )


def _summary(dataset: Dataset, folder: Path) -> str:
    days = dataset.days
    return (
        f"Wrote {counted(len(dataset.towers), 'tower')} and {counted(len(dataset.calls), 'call')} by "
        f"{counted(len(dataset.user_ids), 'user')} on {len(days)} days, {days[0]} to {days[-1]}, to {folder}."
    )


def _warnings_on_days(dataset: Dataset) -> str:
    """Why the data's days may be unfit for a comparison with the default settings, with a line for each reason."""
    try:
        warnings = split_days(dataset, DEFAULTS).warnings
    except HyTaskerError as error:
        return f"Warning: {with_flags(error.issue)}"
    return "\n".join(f"Warning: {warning}" for warning in warnings)
