"""Where a town is, from Nominatim: https://operations.osmfoundation.org/policies/nominatim/."""

import io
import re
from dataclasses import dataclass

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import shortened
from hytasker_core.geo.osm.online.service import NOMINATIM, OTHER_WAY

LONGEST_NAME = 200
_MOST_MATCHES = 5
_answers = Memo(size=500)  # The policy forbids asking the same again and again.


class _Place(BaseModel):
    display_name: str
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)


@dataclass(frozen=True)
class Match:
    name: str
    full_name: str
    lat: float
    lon: float

    @classmethod
    def at(cls, lat: float, lon: float) -> "Match":
        """A spot that was pointed at, not named."""
        return cls(f"Around {lat:.3f}, {lon:.3f}", f"{lat:.3f}, {lon:.3f}", lat, lon)

    @property
    def file_name(self) -> str:
        return re.sub(r'[\\/:*?"<>|]', " ", self.name).strip(" .") + ".osm.pbf"


def search(name: str, progress: Progress = silent) -> tuple[Match, ...]:
    """At least one place of that name, the likeliest first."""
    name = " ".join(name.encode(errors="replace").decode().split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise HyTaskerError('Give the name of a town, such as "Porto, Portugal".')
    if matches := _answers.get((NOMINATIM.address, name.casefold()), lambda: _ask(name, progress), progress):
        return matches
    raise HyTaskerError(
        f'OpenStreetMap knows no place called "{shortened(name, 80)}". Check the spelling, or leave out a part of it. '
        f"{OTHER_WAY}"
    )


def _ask(name: str, progress: Progress) -> tuple[Match, ...]:
    answer = io.BytesIO()
    NOMINATIM.ask("GET", {"q": name, "format": "jsonv2", "limit": str(_MOST_MATCHES)}, answer, progress)
    try:
        places = TypeAdapter(list[_Place]).validate_json(answer.getvalue())
    except ValidationError as error:
        raise NOMINATIM.fault("sent something that is no list of places", "Your network may want a login.") from error
    matches: dict[str, Match] = {}
    for place in places[:_MOST_MATCHES]:
        full_name = shortened("".join(filter(str.isprintable, place.display_name)), LONGEST_NAME)
        short_name = shortened(full_name.partition(",")[0].strip(), 60) or "Town"
        matches.setdefault(full_name, Match(short_name, full_name, place.lat, place.lon))
    return tuple(matches.values())
