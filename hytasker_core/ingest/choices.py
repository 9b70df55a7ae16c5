"""What a user can say about their files."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from hytasker_core.model.dataset import StatedClock

FILE_NAME, FOLDER_NAME = "(file name)", "(folder name)"
"""These stand for a column where each file, or each folder, holds one user."""
JOINT = "+"
"""Joins the columns that together fill one role."""


@dataclass(frozen=True)
class FileChoices:
    """How one kind of file is written. What is left out is found from the file."""

    encoding: str | None = None
    separator: str | None = None
    header_line: int | None = None
    """Counted from 1; 0 for a file with no header."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """From a role to a column's name or number. An empty name says that no column has the role."""
    hidden_rows: bool = False
    """Whether a list's hidden rows are read."""
    coordinates_in: str | None = None
    """A projection such as EPSG:32618, or a scale such as E7."""


NO_CHOICES = FileChoices()


@dataclass(frozen=True)
class Choices:
    """Corrections to what an import would assume."""

    calls: FileChoices = field(default_factory=FileChoices)
    towers: FileChoices = field(default_factory=FileChoices)
    timezone: str | None = None
    times_in_utc: bool | None = None
    """Whether times that name no zone are UTC rather than local."""
    day_first: bool | None = None
    lat_first: bool | None = None
    """Whether the first of the two coordinate columns is the latitude."""
    hemisphere: str | None = None
    """NE, NW, SE or SW: the signs of coordinates that have none."""
    keep_repeats: bool | None = None
    """Whether rows that repeat others count again."""
    join_ids: bool | None = None
    """Whether user ids such as 7, 007 and 7.0 are one."""
    nobody: tuple[str, ...] = ()
    """User ids that stand for no id."""
    somebody: tuple[str, ...] = ()
    """User ids that are real, however they look."""
    leave_out: tuple[str, ...] = ()
    """Tests such as is_mock=true or accuracy>1000, for rows that do not count."""
    ignore: tuple[str, ...] = ()
    """Columns that change nothing, however they look."""

    def with_stated_clock(self, clock: StatedClock) -> "Choices":
        """Read times as they were read before, where nothing else is said."""
        in_utc = clock.times_in_utc if self.times_in_utc is None else self.times_in_utc
        return replace(self, timezone=self.timezone or clock.timezone, times_in_utc=in_utc)
