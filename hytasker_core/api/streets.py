"""A town's streets, from OpenStreetMap."""

import numbers
from dataclasses import dataclass
from pathlib import Path

from hytasker_core.api.arguments import File, path_of
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import STREET_FILE_MB
from hytasker_core.base.output import write_files
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.source import Source
from hytasker_core.base.text import counted, shortened
from hytasker_core.geo.osm.online.nominatim import Match, search
from hytasker_core.geo.osm.online.overpass import SIDE_KM, USUAL_KM, square_around, streets_in


@dataclass(frozen=True, repr=False)
class FetchedStreets(Source):
    """What `fetch_streets` gives. It stands wherever a street file does. `place` and `save` are public."""

    place: str = ""
    """The full name of what was found."""

    def save(self, path: File) -> None:
        """Write them as an .osm.pbf file, so that they need not be fetched again."""
        write_files({street_file_at(path): self.content()})

    def __repr__(self) -> str:
        return f"<The streets around {self.place}>"


def fetch_streets(
    town: str | tuple[float, float], *, km: float = USUAL_KM, match: int = 1, progress: Progress = silent
) -> FetchedStreets:
    """Fetch a square, `km` wide, around a town's name or a latitude and longitude. This alone uses the internet.

    Where several places have the name, `match` takes the second or a later one.
    """
    side = SIDE_KM.read(km)
    place = _named(search(town, progress), match) if isinstance(town, str) else _pointed_at(town)
    content = streets_in(square_around(place.lat, place.lon, side), progress)
    source = Source.from_bytes(place.file_name, content, STREET_FILE_MB)
    return FetchedStreets(source.name, source.open, place=place.full_name)


def street_file_at(path: File) -> Path:
    target = path_of(path, "the file")
    if target.suffix.lower() != ".pbf" or target.is_dir():
        raise HyTaskerError(f"Cannot write the streets to {target}. Name a file that ends in .osm.pbf.")
    return target


def _named(matches: tuple[Match, ...], number: int) -> Match:
    if number not in range(1, len(matches) + 1):
        raise HyTaskerError(f"There is no match {shortened(number)}: the name fits {counted(len(matches), 'place')}.")
    return matches[int(number) - 1]


def _pointed_at(spot: object) -> Match:
    match spot:
        case (numbers.Real() as lat, numbers.Real() as lon):
            return Match.at(float(lat), float(lon))
    raise HyTaskerError(f"Give a town by its name, or as (latitude, longitude), and not as {shortened(spot)}.")
