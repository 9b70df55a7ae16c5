"""The flags that narrow a dataset to an `Area`: some days, a box or a circle, and the busiest towers."""

import argparse
from dataclasses import fields
from datetime import date

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.area import EVERYWHERE, Area


def add_area_flags(parser: argparse.ArgumentParser) -> None:
    """Add all the flags of an area, as a group of their own."""
    area = parser.add_argument_group("area", "Each applies only if given, in this order.")
    area.add_argument("--from-day", type=_parse_day, metavar="DAY", help="first day to keep, such as 2024-03-04")
    area.add_argument("--to-day", type=_parse_day, metavar="DAY", help="last day to keep")
    add_place_flags(area)
    area.add_argument("--merge-km", type=float, metavar="KM", help="merge near places into cells of this size")
    area.add_argument("--busiest", type=int, metavar="N", help="keep the N towers with the most calls")


def add_place_flags(group: argparse._ActionsContainer) -> None:
    """Add only the spatial flags: --box, --centre and --radius-km."""
    group.add_argument("--box", type=float, nargs=4, metavar=("S", "W", "N", "E"), help="keep what is inside")
    group.add_argument("--centre", type=float, nargs=2, metavar=("LAT", "LON"), help="keep what is around it")
    group.add_argument(
        "--radius-km", type=float, metavar="KM", help=f"around --centre (default: {EVERYWHERE.radius_km:g})"
    )


def area_from(arguments: argparse.Namespace) -> Area:
    """The area that the flags describe. If no flag is given, the area keeps everything."""
    values = {field.name: getattr(arguments, field.name, None) for field in fields(Area)}
    given = {name: value for name, value in values.items() if value is not None}
    if "radius_km" in given and "centre" not in given:
        raise HyTaskerError("--radius-km needs a centre. Add --centre LAT LON.")
    return Area(**given)


def _parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a day such as 2024-03-04") from None
