"""A visitor's street files, and their search for a town whose streets to fetch."""

from dataclasses import dataclass

from hytasker_core.base.issues import Issue
from hytasker_core.base.source import Source
from hytasker_core.geo.places import Towers
from hytasker_core.services.fetching import Match


@dataclass(frozen=True)
class StreetUpload:
    """An OpenStreetMap file that was uploaded or fetched, and how the last try at using it went."""

    source: Source
    place: str = ""
    """The full name of the place that it was fetched for. Empty for an upload."""
    tried_on: Towers | None = None
    """The towers that were in use at the last try. With other towers, it is tried again."""
    error: Issue | None = None
    is_of_another_town: bool = False
    """Whether the file was refused only because it does not cover the towers."""


@dataclass
class StreetFiles:
    """The street file of the dataset in use, and a later one that may take its place."""

    current: StreetUpload | None = None
    candidate: StreetUpload | None = None
    """A newer file. It replaces an existing `current` only once it has loaded, so that a bad file loses nothing."""

    def discard_candidate(self) -> None:
        """Forget the later file, and go on with the current one."""
        self.candidate = None


@dataclass
class TownSearch:
    """The town that was last asked for, and the places that matched its name."""

    town: str | tuple[float, float] = ""
    """A name, or a latitude and longitude."""
    matches: tuple[Match, ...] = ()
    requested_match: int | None = None
    """The number, from 1, of a match that was clicked and is yet to be fetched."""

    def request_match(self, number: int) -> None:
        """Have the next run of the page fetch this match."""
        self.requested_match = number
