"""The flags that name and read a dataset, shared by every command that takes one."""

import argparse
import sys
from dataclasses import fields, replace
from datetime import date

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS
from hytasker_core.base.progress import Progress
from hytasker_core.base.text import counted
from hytasker_core.city.dataset import Dataset
from hytasker_core.cli.reading_flags import add_reading_flags, choices_from
from hytasker_core.loading.load import load_with_report
from hytasker_core.loading.movement.area import EVERYWHERE, Area
from hytasker_core.loading.movement.suggestion import suggested_area, why_narrow
from hytasker_core.loading.rows.report import ImportReport
from hytasker_core.loading.sample import sample_city


def add_data_flags(parser: argparse.ArgumentParser) -> None:
    files = parser.add_argument_group(
        "data", "CSV, Excel or Parquet, plain or packed. Without --calls, the sample city."
    )
    files.add_argument("--calls", nargs="+", action="extend", metavar="FILE", help="who was where and when")
    files.add_argument("--towers", metavar="FILE", help="where the towers are, unless the calls say so")
    add_reading_flags(parser, tower_table=True)

    area = parser.add_argument_group("area", "Each applies only if given, in this order.")
    area.add_argument("--from-day", type=_day, metavar="DAY", help="first day to keep, such as 2024-03-04")
    area.add_argument("--to-day", type=_day, metavar="DAY", help="last day to keep")
    area.add_argument("--box", type=float, nargs=4, metavar=("S", "W", "N", "E"), help="keep the towers inside")
    area.add_argument("--centre", type=float, nargs=2, metavar=("LAT", "LON"), help="keep the towers around it")
    area.add_argument(
        "--radius-km", type=float, metavar="KM", help=f"around --centre (default: {EVERYWHERE.radius_km:g})"
    )
    area.add_argument("--merge-km", type=float, metavar="KM", help="merge near places into cells of this size")
    area.add_argument("--busiest", type=int, metavar="N", help="keep the N towers with the most calls")


def dataset_from(arguments: argparse.Namespace, progress: Progress) -> Dataset:
    """Read the dataset that the flags name, and tell standard error what the user should know of it."""
    if not arguments.calls and not arguments.towers and _area(arguments) == EVERYWHERE:
        return sample_city()
    dataset, report = dataset_and_report(arguments, progress)
    notes = [f"Warning: {warning}" for warning in report.warnings]
    if report.rows_dropped:
        notes.append(f"{counted(report.rows_dropped, 'row')} dropped; `hytasker import` tells which and why.")
    for note in filter(None, [*notes, suggestion_for(dataset)]):
        print("\r\x1b[K" * sys.stderr.isatty() + note, file=sys.stderr)  # Over the progress line.
    return dataset


def dataset_and_report(arguments: argparse.Namespace, progress: Progress) -> tuple[Dataset, ImportReport]:
    if arguments.towers and not arguments.calls:
        raise HyTaskerError(f"{arguments.towers} is only the tower table. Give the calls too, with --calls.")
    choices = choices_from(arguments)
    if arguments.calls:
        return load_with_report(arguments.calls, arguments.towers, choices, _area(arguments), progress)
    dataset, report = load_with_report(SAMPLE_CALLS, SAMPLE_TOWERS, choices, _area(arguments), progress)
    return replace(dataset, name=sample_city().name, files=()), report


def suggestion_for(dataset: Dataset) -> str:
    why = why_narrow(dataset)
    return why and f"{why} Suggested flags: {suggested_area(dataset).flags}"


def _area(arguments: argparse.Namespace) -> Area:
    given = {field.name: value for field in fields(Area) if (value := getattr(arguments, field.name)) is not None}
    if "radius_km" in given and "centre" not in given:
        raise HyTaskerError("--radius-km needs a centre. Add --centre LAT LON.")
    for corners in given.keys() & {"box", "centre"}:
        given[corners] = tuple(given[corners])
    return Area(**given)


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a day such as 2024-03-04") from None
