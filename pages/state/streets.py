"""A visitor's street files, and their search for a town whose streets to fetch."""

from dataclasses import dataclass

from hytasker_core.base.issues import Issue
from hytasker_core.base.source import Source
from hytasker_core.geo.places import Towers
from hytasker_core.services.call_obstacles import FileRole
from hytasker_core.services.fetching import Match


@dataclass(frozen=True)
class StreetUpload:
    """An OpenStreetMap file that was uploaded or fetched, and how the last try at using it went."""

    source: Source
    place: str = ""
    """The full name of the place that it was fetched for. Empty for an upload."""
    town: str = ""
    """That place's short name, if it was found by name."""
    name: str = ""
    """The name that the visitor typed for the people who are made up on it, if any."""
    tried_on: Towers | None = None
    """The towers that were in use at the last try. With other towers, it is tried again."""
    error: Issue | None = None
    is_of_another_town: bool = False
    """Whether the file was refused only because it does not cover the towers."""
    likely_role: FileRole | None = None
    """What a refused file seems to be for."""

    @property
    def is_useless(self) -> bool:
        """Whether the file was refused, and other calls would not change that."""
        return self.error is not None and not self.is_of_another_town


@dataclass
class StreetFiles:
    """The street file of the dataset in use, and a later one that may take its place."""

    current: StreetUpload | None = None
    candidate: StreetUpload | None = None
    """A newer file. It replaces a sound `current` only once it has loaded, so that a bad file loses nothing."""

    @property
    def in_use(self) -> StreetUpload | None:
        """The current file, unless it was refused."""
        if self.current and self.current.error is None:
            return self.current
        return None

    @property
    def uploads(self) -> list[StreetUpload]:
        """The files that there are, the current one first."""
        return [upload for upload in (self.current, self.candidate) if upload]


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
