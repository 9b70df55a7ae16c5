"""A visitor's files of calls and towers, on their way from the Data page's boxes to the dataset in use."""

from dataclasses import dataclass, field

from hytasker_core.base.issues import Issue
from hytasker_core.base.source import Source
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.services.call_imports import NO_FILES, CallFiles, LoadedCalls, Provenance
from hytasker_core.services.call_obstacles import Cause, FileRole, Obstacle


@dataclass
class PendingFiles:
    """The files that the visitor wants in use, while they wait to be read or cannot be. Some may be in use already."""

    files: CallFiles
    obstacle: Obstacle | None = None
    """None until they have been tried."""
    likely_roles: dict[Source, FileRole | None] = field(default_factory=dict)
    """What the files that may be at fault seem to be for."""


@dataclass(frozen=True)
class Offer:
    """Call files that came while others were listed. The visitor must say whether they are added or replace those."""

    calls: tuple[Source, ...]
    likely_roles: dict[Source, FileRole | None]


@dataclass
class CallImport:
    """The loaded calls, kept apart from the wanted files and area so that a failed request changes no data."""

    loaded: LoadedCalls | None = None
    pending: PendingFiles | None = None
    offer: Offer | None = None
    remainder: CallFiles | None = None
    """What is left of the loaded files after one was removed, until the next run of a page has read it."""
    requested_area: Area = EVERYWHERE
    area_error: Issue | None = None
    """Why the loaded calls could not be narrowed to the requested area."""
    name: str = ""
    """The name that the visitor typed, if any."""
    provenance: Provenance | None = None
    """Of the data that `name` and `requested_area` were chosen for."""
    role_to_replace_too: FileRole | None = None
    """The role whose file the visitor was last advised to replace, since they had replaced only the other."""

    @property
    def accepted(self) -> CallFiles:
        """The files in use, less any that was just removed."""
        if self.remainder:
            return self.remainder
        if self.loaded:
            return self.loaded.files
        return NO_FILES

    @property
    def wanted(self) -> CallFiles:
        """The files that will be in use once nothing stands in their way."""
        if self.pending:
            return self.pending.files
        return self.accepted

    @property
    def obstacle(self) -> Obstacle | None:
        """What keeps the wanted files from being used."""
        if self.pending:
            return self.pending.obstacle
        return None

    @property
    def has_failed_correction(self) -> bool:
        """Whether the wanted files are those in use, with choices by which they have not been read."""
        return self.pending is not None and self.wanted.sources == self.accepted.sources

    @property
    def new_files(self) -> tuple[Source, ...]:
        """The wanted files that are not in use."""
        accepted = set(self.accepted.sources)
        return tuple(source for source in self.wanted.sources if source not in accepted)

    @property
    def blamed_files(self) -> tuple[Source, ...]:
        """The new files that the obstacle is about. A file in use is never blamed, since it could be read before."""
        obstacle = self.obstacle
        if obstacle is None:
            return ()
        new_files = self.new_files
        new_calls = tuple(source for source in new_files if source is not self.wanted.towers)
        new_towers = tuple(source for source in new_files if source is self.wanted.towers)
        if obstacle.cause is Cause.MISMATCH:
            return new_towers or new_calls
        is_about_one_file = obstacle.cause in (Cause.REFUSAL, Cause.QUESTION) and len(obstacle.files) == 1
        if is_about_one_file and obstacle.files[0] in new_files:
            return obstacle.files
        return new_calls or new_towers

    def queue(self, files: CallFiles) -> None:
        """Have the next run of the page read these files, unless they are those in use."""
        self.pending = None
        if files.sources and files != self.accepted:
            self.pending = PendingFiles(files)
        if self.provenance and not self.provenance.has_any_of((*self.accepted.calls, *files.calls)):
            # The name and the area go with the last of their calls.
            self.provenance = None
            self.name = ""
            self.requested_area = EVERYWHERE
