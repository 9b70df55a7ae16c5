"""The flags that name a dataset: call files, made-up people on a street file, or a bundled sample."""

import argparse
from dataclasses import replace

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.source import Source
from hytasker_core.base.text import counted
from hytasker_core.cli.area_flags import add_area_flags, area_from
from hytasker_core.cli.printing import print_aside, print_notes, print_warnings
from hytasker_core.cli.reading_flags import add_reading_flags, choices_from
from hytasker_core.cli.recipe_flags import add_recipe_flags, given_recipe_flags, recipe_from
from hytasker_core.cli.setting_flags import add_setting_flag, settings_from
from hytasker_core.cli.wording import flags_of
from hytasker_core.geo.area import EVERYWHERE
from hytasker_core.geo.travel import Distance
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import TRAVEL_SETTINGS
from hytasker_core.reports.first_rows import first_rows_text
from hytasker_core.reports.made_up import population_notes
from hytasker_core.services.datasets import (
    Imported,
    ImportReport,
    Sample,
    import_paths,
    import_sample,
    load_sample,
    reason_to_narrow,
    sample_street_file,
    suggested_area,
)
from hytasker_core.services.streets import make_up_people, street_source, travel_for, with_streets


def add_data_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that name the data, say how to read it, and narrow it."""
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
    """Get the dataset that the flags name, and print its first rows, notes and warnings to standard error."""
    names_data = arguments.calls or arguments.towers or arguments.streets or given_recipe_flags(arguments)
    if names_data or area_from(arguments) != EVERYWHERE:
        imported = import_from(arguments, progress)
    else:
        sample = Imported(load_sample(_sample(arguments)), ImportReport(()))
        imported = _with_distance_warnings(sample, arguments, progress)
    report = imported.report
    if arguments.calls:
        for view in report.views:
            print_aside(f"{first_rows_text(view)}\n")
    print_notes(report.notes)
    print_warnings(report.notices)
    if report.rows_dropped:
        print_aside(f"{counted(report.rows_dropped, 'row')} dropped; `hytasker import` tells which and why.")
    if suggestion := area_suggestion(imported.dataset):
        print_aside(suggestion)
    return imported.dataset


def import_from(arguments: argparse.Namespace, progress: Progress) -> Imported:
    """Read or make up the dataset that the flags name, and give it with its report. Nothing is printed."""
    _refuse_contradictions(arguments)
    street_file = street_file_from(arguments)  # A wrong name or size is refused before the calls are read.
    if street_file and not arguments.calls:
        made_up = make_up_people(street_file, recipe_from(arguments), area_from(arguments), progress)
        imported = Imported(made_up.dataset, ImportReport((), notes=population_notes(made_up.town, made_up.dataset)))
    else:
        imported = _read_calls(arguments, progress)
        if arguments.sample and (path := sample_street_file(_sample(arguments))):
            street_file = street_source(path)
        if street_file:
            imported = replace(imported, dataset=with_streets(imported.dataset, street_file, progress))
    return _with_distance_warnings(imported, arguments, progress)


def street_file_from(arguments: argparse.Namespace) -> Source | None:
    """The street file that the flags name, if they name one."""
    if not arguments.streets:
        return None
    return street_source(arguments.streets)


def area_suggestion(dataset: Dataset) -> str:
    """Suggest flags that narrow data which is too wide, fine or long for one campaign, or return an empty string."""
    if dataset.is_made_up:
        return ""
    reason = reason_to_narrow(dataset)
    if not reason:
        return ""
    return f"{reason} Suggested flags: {flags_of(suggested_area(dataset).options)}"


def _sample(arguments: argparse.Namespace) -> Sample:
    return Sample(arguments.sample or Sample.ABIDJAN)


def _refuse_contradictions(arguments: argparse.Namespace) -> None:
    for name in ("calls", "towers", "streets"):
        if arguments.sample and getattr(arguments, name):
            raise HyTaskerError(f"--sample and --{name} both name the data. Leave one out.")
    if arguments.towers and not arguments.calls:
        message = f"{arguments.towers} is only the tower table. Give the calls too, with --calls."
        if arguments.towers.isdigit():
            message += " To set the number of made-up towers, use --tower-count."
        raise HyTaskerError(message)


def _read_calls(arguments: argparse.Namespace, progress: Progress) -> Imported:
    """Read the user's call files, or else the sample's."""
    if recipe_flags := given_recipe_flags(arguments):
        remedy = "Give --streets FILE, and no --calls."
        if arguments.calls and arguments.streets:
            remedy = "Leave out --calls."
        raise HyTaskerError(f"{recipe_flags[0]} is for made-up people. {remedy}")
    choices = choices_from(arguments)
    area = area_from(arguments)
    if arguments.calls:
        return import_paths(arguments.calls, arguments.towers, choices, area, progress)
    return import_sample(_sample(arguments), choices, area, progress)


def _with_distance_warnings(imported: Imported, arguments: argparse.Namespace, progress: Progress) -> Imported:
    """Measure the distances between the towers as the flags ask, and add any resulting warnings to the report."""
    travel = travel_for(imported.dataset, settings_from(arguments), progress)
    warnings = [*imported.report.notices, *travel.warnings]
    if arguments.travel and travel.distance is not Distance.STREETS:
        remedy = "Add --streets FILE."
        if imported.dataset.streets:
            remedy = "Leave out --distance."
        warnings.append(f"--travel changes nothing, since distances do not follow streets. {remedy}")
    return replace(imported, report=replace(imported.report, notices=warnings))
