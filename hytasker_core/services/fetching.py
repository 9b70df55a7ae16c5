"""Fetch a town's streets from OpenStreetMap's public servers. This is the only use case that needs the internet."""

from dataclasses import dataclass

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import STREET_FILE_MB
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.source import Source
from hytasker_core.base.text import counted, shortened
from hytasker_core.geo.osm.online.nominatim import LONGEST_NAME, Match, search
from hytasker_core.geo.osm.online.overpass import DEFAULT_SIDE_KM, SIDE_KM_FIELD, square_around, streets_in
from hytasker_core.geo.osm.online.service import STREET_FILE_ADVICE, is_switched_on, what_is_sent

__all__ = [
    "DEFAULT_SIDE_KM",
    "LONGEST_NAME",
    "SIDE_KM_FIELD",
    "STREET_FILE_ADVICE",
    "FetchedTown",
    "Match",
    "fetch_town",
    "is_switched_on",
    "search",
    "what_is_sent",
]


@dataclass(frozen=True)
class FetchedTown:
    """A street file that was fetched, held in memory."""

    source: Source
    place: str
    """The full name of the place that it lies around."""


def fetch_town(
    town: str | tuple[float, float], km: float = DEFAULT_SIDE_KM, match: int = 1, progress: Progress = silent
) -> FetchedTown:
    """Fetch a square, `km` wide, around a town's name or around a latitude and longitude.

    Where several places have the name, `match` says which of them to take, counted from 1.
    """
    side_km = SIDE_KM_FIELD.read(km)
    if isinstance(town, str):
        place = _nth_match(search(town, progress), match)
    else:
        place = Match.at(*town)
    content = streets_in(square_around(place.lat, place.lon, side_km), progress)
    return FetchedTown(Source.from_bytes(place.file_name, content, STREET_FILE_MB), place.full_name)


def _nth_match(matches: tuple[Match, ...], number: int) -> Match:
    if number not in range(1, len(matches) + 1):
        raise HyTaskerError(f"There is no match {shortened(number)}: the name fits {counted(len(matches), 'place')}.")
    return matches[int(number) - 1]
