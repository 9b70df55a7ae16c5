"""`hytasker population`: make up towers and calls on a town's streets."""

import argparse
import os
from pathlib import Path

from hytasker_core import make_up_people
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import write_files
from hytasker_core.base.source import Source
from hytasker_core.cli.area_flags import add_place_flags, area_from
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.cli.recipe_flags import add_recipe_flags, recipe_from
from hytasker_core.cli.wording import flags_of, with_flags
from hytasker_core.ingest.load import street_source
from hytasker_core.ingest.read.calls.clean_tables import calls_csv, towers_csv
from hytasker_core.model.dataset import MADE_UP
from hytasker_core.reports.made_up import about_the_files, how_made
from hytasker_core.synthetic.population import read_town


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--streets", required=True, metavar="FILE", help="the town, as .osm.pbf or .osm")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="folder for towers.csv and calls.csv")
    add_recipe_flags(parser, alone=True)
    add_place_flags(parser.add_argument_group("area", "By default the whole file, or the densest part of a large one."))


def run(arguments: argparse.Namespace) -> None:
    towers, calls, about = (arguments.out / name for name in ("towers.csv", "calls.csv", "README-made-up.txt"))
    check_named_files(arguments, towers, calls, about)
    _check_replacing(towers, calls)
    recipe, area = recipe_from(arguments), area_from(arguments)
    with progress_line() as progress:
        town = read_town(street_source(arguments.streets), area, progress)
        dataset = make_up_people(town, **vars(recipe), _with_streets=False)
        flags = f"--people {recipe.people} --towers {len(dataset.towers)} --days {recipe.days} --seed {recipe.seed}"
        text = about_the_files(town, dataset, f"hytasker population {flags} {flags_of(town.area.options)}".strip())
        write_files({towers: towers_csv(dataset), calls: calls_csv(dataset), about: text.encode()})
    print(*map(with_flags, how_made(town, dataset)), f"Wrote {towers} and {calls}.", sep="\n")


def _check_replacing(towers: Path, calls: Path) -> None:
    """Real data has the same file names, and cannot be made again."""
    there = [path for path in (calls, towers) if os.path.isfile(path)]  # noqa: PTH113 - It never raises.
    if there and f"\n{MADE_UP}".encode() not in Source.from_path(there[0]).start(100):
        raise HyTaskerError(f"{there[0]} exists, and may hold real data. Give --out another folder.")
