"""The flags that name and read a dataset, shared by every command that takes one."""

import argparse
import sys
from dataclasses import replace

from hytasker_core import make_up_people
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, part_of
from hytasker_core.base.source import Source
from hytasker_core.base.text import counted
from hytasker_core.cli.area_flags import add_area_flags, area_from
from hytasker_core.cli.reading_flags import add_reading_flags, choices_from
from hytasker_core.cli.recipe_flags import add_recipe_flags, given_ingredients, recipe_from
from hytasker_core.cli.setting_flags import add_setting_flag, settings_from
from hytasker_core.cli.wording import flags_of, with_flags
from hytasker_core.geo.area import EVERYWHERE
from hytasker_core.geo.travel import Distance
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.load import load_with_report, street_source, with_streets
from hytasker_core.ingest.read.calls.suggestion import suggested_area, why_narrow
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import TRAVEL_SETTINGS
from hytasker_core.scenario.measuring import travel_for
from hytasker_core.synthetic.samples import SAMPLE_SOURCES, Sample, bundled


def add_data_flags(parser: argparse.ArgumentParser) -> None:
    files = parser.add_argument_group(
        "data",
        "Tables, JSON or map files, plain or packed. Without --calls, made-up people on the --streets, or the sample.",
    )
    files.add_argument("--calls", nargs="+", action="extend", metavar="FILE", help="who was where and when")
    files.add_argument("--towers", metavar="FILE", help="where the towers are, unless the calls say so")
    summary = "made-up people in Abidjan, or in a made-up town with streets (default: abidjan)"
    files.add_argument("--sample", choices=[str(sample) for sample in Sample], help=summary)
    streets = parser.add_argument_group("streets")
    streets.add_argument("--streets", metavar="FILE", help="the town from OpenStreetMap, as .osm.pbf or .osm")
    for name in TRAVEL_SETTINGS:
        add_setting_flag(streets, name)
    add_reading_flags(parser, tower_table=True)

    add_area_flags(parser)
    add_recipe_flags(parser.add_argument_group("made-up people", "With --streets and no --calls."))


def dataset_from(arguments: argparse.Namespace, progress: Progress) -> Dataset:
    """Read the dataset that the flags name, and tell standard error what the user should know of it."""
    names_data = arguments.calls or arguments.towers or arguments.streets or given_ingredients(arguments)
    if names_data or area_from(arguments) != EVERYWHERE:
        dataset, report = dataset_and_report(arguments, progress)
    else:
        dataset = bundled(Sample(arguments.sample or Sample.ABIDJAN))
        report = _with_doubts(ImportReport(()), dataset, arguments, progress)
    notes = [f"Note: {with_flags(note)}" for note in report.notes]
    notes += [f"Warning: {with_flags(notice)}" for notice in report.notices]
    if report.rows_dropped:
        notes.append(f"{counted(report.rows_dropped, 'row')} dropped; `hytasker import` tells which and why.")
    for note in filter(None, [*notes, suggestion_for(dataset)]):
        print("\r\x1b[K" * sys.stderr.isatty() + note, file=sys.stderr)  # Over the progress line.
    return dataset


def dataset_and_report(arguments: argparse.Namespace, progress: Progress) -> tuple[Dataset, ImportReport]:
    if arguments.sample and (
        user_lists := [name for name in ("calls", "towers", "streets") if getattr(arguments, name)]
    ):
        raise HyTaskerError(f"--sample and --{user_lists[0]} both name the data. Leave one out.")
    if arguments.towers and not arguments.calls:
        count = " To set the number of made-up towers, use --tower-count." * arguments.towers.isdigit()
        raise HyTaskerError(f"{arguments.towers} is only the tower table. Give the calls too, with --calls.{count}")
    # This refuses a wrong name or size before the calls are read.
    street_file = street_source(arguments.streets) if arguments.streets else None
    if street_file and not arguments.calls:
        dataset, report = _made_up(street_file, arguments, progress)
    else:
        dataset, report = _read(arguments, progress)
        if arguments.sample:
            *_, its_streets = SAMPLE_SOURCES[Sample(arguments.sample)]
            street_file = street_source(its_streets) if its_streets else None
        dataset = with_streets(dataset, street_file, progress) if street_file else dataset
    return dataset, _with_doubts(report, dataset, arguments, progress)


def _made_up(street_file: Source, arguments: argparse.Namespace, progress: Progress) -> tuple[Dataset, ImportReport]:
    from hytasker_core.reports.made_up import how_made
    from hytasker_core.synthetic.population import read_town  # Slow to import, and most commands do without.

    recipe = recipe_from(arguments)
    town = read_town(street_file, area_from(arguments), part_of(progress, 0, 0.7))
    dataset = make_up_people(town, **vars(recipe), progress=part_of(progress, 0.7, 1))
    return dataset, ImportReport((), notes=how_made(town, dataset))


def _read(arguments: argparse.Namespace, progress: Progress) -> tuple[Dataset, ImportReport]:
    if flags := given_ingredients(arguments):
        mend = "Leave out --calls." if arguments.calls and arguments.streets else "Give --streets FILE, and no --calls."
        raise HyTaskerError(f"{flags[0]} is for made-up people. {mend}")
    if arguments.calls:
        return load_with_report(
            arguments.calls, arguments.towers, choices_from(arguments), area_from(arguments), progress
        )
    name, calls, towers, _ = SAMPLE_SOURCES[Sample(arguments.sample or Sample.ABIDJAN)]
    dataset, report = load_with_report(calls, towers, choices_from(arguments), area_from(arguments), progress)
    return replace(dataset, name=name, files=()), report


def _with_doubts(
    report: ImportReport, dataset: Dataset, arguments: argparse.Namespace, progress: Progress
) -> ImportReport:
    travel = travel_for(dataset, settings_from(arguments), progress)
    warnings = [*report.notices, *travel.doubts]
    if arguments.travel and travel.distance is not Distance.STREETS:
        mend = "Leave out --distance." if dataset.streets else "Add --streets FILE."
        warnings.append(f"--travel changes nothing, since distances do not follow streets. {mend}")
    return replace(report, notices=warnings)


def suggestion_for(dataset: Dataset) -> str:
    why = "" if dataset.is_made_up else why_narrow(dataset)
    return why and f"{why} Suggested flags: {flags_of(suggested_area(dataset).options)}"
