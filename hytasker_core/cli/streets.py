"""`hytasker streets`: fetch a town's streets from OpenStreetMap."""

import argparse
import sys
from pathlib import Path

from hytasker_core.api.streets import fetch_streets, street_file_at
from hytasker_core.cli.outputs import check_named_files
from hytasker_core.cli.progress_line import progress_line
from hytasker_core.geo.osm.online.nominatim import search
from hytasker_core.geo.osm.online.overpass import SIDE_KM, USUAL_KM
from hytasker_core.geo.osm.online.service import what_is_sent
from hytasker_core.geo.scenery import CREDIT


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
    street_file_at(arguments.out)
    if arguments.town and len(matches := search(arguments.town)) > 1:  # The answer is kept, so it is asked for once.
        lines = [f"  --match {at}  {match.full_name}" for at, match in enumerate(matches, start=1)]
        print("Places of that name:", *lines, sep="\n", file=sys.stderr)
    with progress_line() as progress:
        streets = fetch_streets(arguments.centre or arguments.town, km=km, match=arguments.match, progress=progress)
    streets.save(arguments.out)
    print(f"Wrote {km:g} by {km:g} km around {streets.place} to {arguments.out}. {CREDIT}, under the ODbL.")
