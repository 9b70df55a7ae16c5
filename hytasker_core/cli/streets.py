"""`hytasker streets`: fetch a town's streets from OpenStreetMap."""

import argparse
import sys
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import write_files
from hytasker_core.base.text import counted
from hytasker_core.city.scenery import CREDIT
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.loading.online.nominatim import Match, search
from hytasker_core.loading.online.overpass import SIDE_KM, USUAL_KM, square_around, streets_in
from hytasker_core.loading.online.service import what_is_sent


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"It sends {what_is_sent(by_name=True)}"
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("town", nargs="?", help='its name, such as "Porto, Portugal"')
    where.add_argument("--centre", type=float, nargs=2, metavar=("LAT", "LON"), help="in place of a name")
    parser.add_argument("--match", type=int, default=1, metavar="N", help="take the Nth place of that name")
    parser.add_argument("--km", default=USUAL_KM, help=f"{SIDE_KM.help} ({SIDE_KM.range}; default %(default)s)")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="such as town.osm.pbf")


def run(arguments: argparse.Namespace) -> None:
    check_named_files(arguments)
    km = SIDE_KM.read(arguments.km)
    if arguments.out.suffix.lower() != ".pbf" or arguments.out.is_dir():
        raise HyTaskerError(f"Cannot write the streets to {arguments.out}. Name a file that ends in .osm.pbf.")
    place = Match.at(*arguments.centre) if arguments.centre else _chosen(search(arguments.town), arguments.match)
    with progress_line() as progress:
        write_files({arguments.out: streets_in(square_around(place.lat, place.lon, km), progress)})
    print(f"Wrote {km:g} by {km:g} km around {place.full_name} to {arguments.out}. {CREDIT}, under the ODbL.")


def _chosen(matches: tuple[Match, ...], number: int) -> Match:
    if len(matches) > 1:
        lines = [f"  --match {at}  {match.full_name}" for at, match in enumerate(matches, start=1)]
        print("Places of that name:", *lines, sep="\n", file=sys.stderr)
    if not 1 <= number <= len(matches):
        raise HyTaskerError(f"There is no match {number}: the name fits {counted(len(matches), 'place')}.")
    return matches[number - 1]
