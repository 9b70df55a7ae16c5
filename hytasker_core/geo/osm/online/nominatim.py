"""Find a town by its name, with OpenStreetMap's search service Nominatim.

Its usage policy: https://operations.osmfoundation.org/policies/nominatim/
"""

import io
import re
from dataclasses import dataclass

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import shortened
from hytasker_core.geo.osm.online.service import NOMINATIM, STREET_FILE_ADVICE

LONGEST_NAME = 200
_LONGEST_SHORT_NAME = 60
_MAX_MATCHES = 5
_cached_matches = Memo(size=500)  # The policy forbids asking the same again and again.


class _Place(BaseModel):
    """One entry of Nominatim's answer."""

    display_name: str
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)


@dataclass(frozen=True)
class Match:
    """A place whose streets could be fetched."""

    name: str
    """Such as "Porto"."""
    full_name: str
    """With its region and its country."""
    lat: float
    lon: float

    @classmethod
    def at(cls, lat: float, lon: float) -> "Match":
        """The match for a spot that the user gave by its coordinates, and not by a name."""
        return cls(f"Around {lat:.3f}, {lon:.3f}", f"{lat:.3f}, {lon:.3f}", lat, lon)

    @property
    def file_name(self) -> str:
        """A name for the place's street file that is safe on any system."""
        return re.sub(r'[\\/:*?"<>|]', " ", self.name).strip(" .") + ".osm.pbf"


def search(name: str, progress: Progress = silent) -> tuple[Match, ...]:
    """Find the places of that name, the likeliest first. Raises an error if there is none."""
    valid_unicode = name.encode(errors="replace").decode()
    name = " ".join(valid_unicode.split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise HyTaskerError('Give the name of a town, such as "Porto, Portugal".')
    key = (NOMINATIM.address, name.casefold())
    if matches := _cached_matches.get(key, lambda: _fetch_matches(name, progress), progress):
        return matches
    raise HyTaskerError(
        f'OpenStreetMap knows no place called "{shortened(name, 80)}". Check the spelling, or leave out a part of it. '
        f"{STREET_FILE_ADVICE}"
    )


def _fetch_matches(name: str, progress: Progress) -> tuple[Match, ...]:
    answer = io.BytesIO()
    NOMINATIM.ask("GET", {"q": name, "format": "jsonv2", "limit": str(_MAX_MATCHES)}, answer, progress)
    try:
        places = TypeAdapter(list[_Place]).validate_json(answer.getvalue())
    except ValidationError as error:
        raise NOMINATIM.error("sent something that is no list of places", "Your network may want a login.") from error
    matches: dict[str, Match] = {}
    for place in places[:_MAX_MATCHES]:
        full_name = shortened("".join(filter(str.isprintable, place.display_name)), LONGEST_NAME)
        short_name = shortened(full_name.partition(",")[0].strip(), _LONGEST_SHORT_NAME) or "Town"
        matches.setdefault(full_name, Match(short_name, full_name, place.lat, place.lon))
    return tuple(matches.values())
