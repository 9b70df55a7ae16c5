"""`ColumnMapping`: how one table of calls, towers, tasks or volunteers is to be read.

A mapping is plain data, and holds no cells. `ingest.infer` guesses it, and `ingest.read` follows it. A column is its
position in the header, from 0, and a role is what a column is for.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from hytasker_core.base.issues import Notice
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.columns import Columns
from hytasker_core.ingest.vocabulary.roles import Role


@dataclass(frozen=True)
class AxisColumns:
    """Where one coordinate, a latitude or a longitude, is written."""

    parts: Columns
    """The degrees, and then the minutes and the seconds if they have columns of their own."""
    packing: str = ""
    """For digits that run together: "DDMM", "DDMMSS", "DD.MM" or "DD.MMSS"."""
    side_column: int | None = None
    """A column that says north, south, east or west for each row."""
    side: str = ""
    """S or W if that applies to all rows and the cells do not say so; otherwise empty."""

    @property
    def columns(self) -> Columns:
        """All the columns that the coordinate is made of, with the degrees first."""
        if self.side_column is None:
            return self.parts
        return (*self.parts, self.side_column)


@dataclass(frozen=True)
class AxisPair:
    """A position that is written as two coordinates, each in its own columns."""

    lat: AxisColumns
    lon: AxisColumns

    @property
    def columns(self) -> Columns:
        return (*self.lat.columns, *self.lon.columns)


@dataclass(frozen=True)
class PointColumn:
    """A position that is written in one cell: as two numbers, a GIS shape or a map link."""

    column: int
    bare_pairs_are_lon_first: bool
    """For cells that are just two numbers. Other forms have an order of their own."""

    @property
    def columns(self) -> Columns:
        return (self.column,)


@dataclass(frozen=True)
class CoordinateFormat:
    """How a table writes positions.

    To get degrees: take the two numbers from `source`, swap them if `is_swapped`, divide by `units_per_degree`, convert
    from `projection`, swap them if `is_swapped_after_projection`, and give them the signs of `hemisphere`.
    """

    source: AxisPair | PointColumn
    is_swapped: bool = False
    """Whether the source's latitude really holds the longitude (the easting, if projected)."""
    units_per_degree: float | None = None
    """The scale of coordinates written as whole numbers, such as 1e7."""
    projection: str = ""
    """For metres, the code of their projection, such as EPSG:32618."""
    is_swapped_after_projection: bool = False
    """Whether the latitude and longitude that the projection gives are to be swapped."""
    hemisphere: str = ""
    """NE, NW, SE or SW: the signs of coordinates that have none."""
    lat_first: bool = True
    """Whether the true latitude comes before the longitude in the file. The conversion does not use this."""


@dataclass(frozen=True)
class TimeFormat:
    """How a table of calls writes their times."""

    time: Columns = ()
    """One column of timestamps. If there is a `clock`, the date: in one column, or as year, month and day."""
    clock: Columns = ()
    """The time of day, or its hour, minute and second."""
    am_pm_column: int | None = None
    """A column that says AM or PM."""
    day: date | None = None
    """The day of times that have no date."""

    @property
    def columns(self) -> Columns:
        """All the columns that a time is made of."""
        if self.am_pm_column is None:
            return (*self.time, *self.clock)
        return (*self.time, *self.clock, self.am_pm_column)


@dataclass(frozen=True)
class IncomingCalls:
    """How a table marks the calls whose user is the called party, and not the caller."""

    called_column: int
    direction_column: int
    marks: tuple[str, ...]
    """What the direction's column holds for an incoming call."""


@dataclass(frozen=True, kw_only=True)
class ColumnMapping:
    """Which columns of a table have which role, how its coordinates and times are written, and what was unsure."""

    columns: Mapping[Role, Columns]
    """For the roles whose cells need no format. Calls have no user columns if each file or folder is one user."""
    coordinates: CoordinateFormat | None = None
    times: TimeFormat | None = None
    file_zones: tuple[str, ...] = ()
    """For each file of the table, the time zone that it names for all its times, or an empty string."""
    incoming: IncomingCalls | None = None
    labels: Mapping[Role, str] = field(default_factory=dict)
    """For calls, how messages name the columns of the user and of the time. The user's is empty if no column has it."""
    assumed: tuple[tuple[str, str], ...] = ()
    """The mapping as the import report words it: pairs such as ("Time", "date + hour")."""
    issues: tuple[Notice, ...] = ()
    """Warnings and questions about guesses that were unsure."""
    is_sealed: bool = False
    """Whether these are calls exactly as HyTasker wrote them, to be taken as they stand."""


@dataclass(frozen=True)
class MappedTable:
    """A table with the mapping by which to read it."""

    table: Table
    mapping: ColumnMapping
