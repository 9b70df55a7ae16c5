"""`hytasker population`: make up towers and calls on a town's streets, and write them as tables."""

import argparse
import os
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import write_files
from hytasker_core.base.source import Source
from hytasker_core.cli.area_flags import add_place_flags, area_from
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.recipe_flags import add_recipe_flags, recipe_from
from hytasker_core.cli.wording import flags_of, with_flags
from hytasker_core.model.dataset import MADE_UP_PREFIX
from hytasker_core.reports.made_up import about_the_files, population_notes
from hytasker_core.services.datasets import calls_csv, towers_csv
from hytasker_core.services.streets import USUAL_RECIPE, MadeUpPeople, make_up_tables, street_source

_BYTES_TO_FIRST_ID = 100
"""Enough of a table's start to hold its header and the beginning of its first row."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's flags to its parser."""
    parser.add_argument("--streets", required=True, metavar="FILE", help="the town, as .osm.pbf or .osm")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="folder for towers.csv and calls.csv")
    add_recipe_flags(parser, with_plain_names=True)
    add_place_flags(parser.add_argument_group("area", "By default the whole file, or the densest part of a large one."))


def run(arguments: argparse.Namespace) -> None:
    """Make up the people, and write their tables with a note that says how they were made."""
    towers_path = arguments.out / "towers.csv"
    calls_path = arguments.out / "calls.csv"
    note_path = arguments.out / "README-made-up.txt"
    check_named_files(arguments, towers_path, calls_path, note_path)
    _refuse_real_data([calls_path, towers_path])
    recipe = recipe_from(arguments)
    area = area_from(arguments)
    with progress_line() as progress:
        made_up = make_up_tables(street_source(arguments.streets), recipe, area, progress)
        dataset = made_up.dataset
        note = about_the_files(made_up.town, dataset, _command_for(made_up))
        write_files({towers_path: towers_csv(dataset), calls_path: calls_csv(dataset), note_path: note.encode()})
    for line in population_notes(made_up.town, dataset):
        print(with_flags(line))
    print(f"Wrote {towers_path} and {calls_path}.")


def _command_for(made_up: MadeUpPeople) -> str:
    """The command that makes the same people again, without its --streets and --out flags."""
    recipe = made_up.recipe
    tower_count = len(made_up.dataset.towers)
    recipe_flags = f"--people {recipe.people} --towers {tower_count} --days {recipe.days} --seed {recipe.seed}"
    if recipe.crowding is not USUAL_RECIPE.crowding:
        recipe_flags += f" --crowding {recipe.crowding}"
    return f"hytasker population {recipe_flags} {flags_of(made_up.town.area.options)}".strip()


def _refuse_real_data(tables: list[Path]) -> None:
    """Refuse to overwrite real data, which has the same file names. Only the first existing table is inspected."""
    existing = [path for path in tables if os.path.isfile(path)]  # noqa: PTH113 - It never raises.
    if not existing:
        return
    start = Source.from_path(existing[0]).start(_BYTES_TO_FIRST_ID)
    if f"\n{MADE_UP_PREFIX}".encode() not in start:  # Every made-up id begins with this mark.
        raise HyTaskerError(f"{existing[0]} exists, and may hold real data. Give --out another folder.")
