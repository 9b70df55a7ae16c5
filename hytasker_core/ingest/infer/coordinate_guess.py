"""A guess at how a table writes its positions, while their unit, order and hemisphere are being settled."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.issues import Notice
from hytasker_core.geo.places import Places
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import CoordinateFormat
from hytasker_core.ingest.mapping.columns import Columns
from hytasker_core.ingest.mapping.coordinate_text import CoordinateText, coordinate_text
from hytasker_core.ingest.values.numbers import column_of_degrees
from hytasker_core.ingest.values.text import cells_at, cells_equal, sample_positions

MOSTLY = 0.6
"""The share of cells or places above which something is taken to hold for all of a column."""


@dataclass(frozen=True)
class CoordinateGuess:
    """A `CoordinateFormat` for one table, with what speaks for it and how to word it."""

    table: Table
    format: CoordinateFormat
    columns: Columns
    """The two main columns as first found, then those of other parts. One column may be both."""
    lat_label: str
    lon_label: str
    is_named: bool
    """Whether a name, the cells' form or the user says which coordinate is which."""
    remark: str = ""
    """For the report, after the latitude's label: why it is read as it is."""
    issues: tuple[Notice, ...] = ()
    named_projection: str = ""
    """The code of a projection that the file names. It applies only if the numbers are not degrees."""

    @property
    def text(self) -> CoordinateText:
        """Each row's coordinates by this guess."""
        return coordinate_text(self.table, self.format)

    @property
    def labels(self) -> str:
        return f"{self.lat_label} and {self.lon_label}"

    @property
    def assumed(self) -> tuple[tuple[str, str], ...]:
        """The lines of the import report."""
        return ("Latitude", self.lat_label + self.remark), ("Longitude", self.lon_label)

    @cached_property
    def sampled(self) -> tuple[Floats, Floats]:
        """The latitudes and the longitudes of some rows that give a position."""
        text = self.text
        filled = np.flatnonzero(~cells_equal(text.lat, "") & ~cells_equal(text.lat, "0"))
        rows = filled[sample_positions(len(filled))]
        lat = column_of_degrees(cells_at(text.lat, rows))
        lon = column_of_degrees(cells_at(text.lon, rows))
        known = np.isfinite(lat) & np.isfinite(lon) & ((lat != 0) | (lon != 0))
        return lat[known], lon[known]

    def swapped(self) -> "CoordinateGuess":
        """The guess that takes this one's latitude for the longitude."""
        written = replace(self.format, lat_first=not self.format.lat_first)
        if written.projection:
            written = replace(written, is_swapped_after_projection=not written.is_swapped_after_projection)
        else:
            written = replace(written, is_swapped=not written.is_swapped)
        return replace(self, format=written, lat_label=self.lon_label, lon_label=self.lat_label)

    def with_issue(self, issue: Notice) -> "CoordinateGuess":
        return replace(self, issues=(*self.issues, issue))


@dataclass(frozen=True)
class Overrides:
    """What is known of a file's coordinates from outside it. The middle three are the user's choices."""

    file_kind: str
    """As options name it: calls, towers, task or roster."""
    coordinates_in: str | None = None
    """A projection such as EPSG:32618, or a scale such as E7."""
    lat_first: bool | None = None
    hemisphere: str | None = None
    near: Places | None = None
    """Known places, among which those of the file should lie."""

    @classmethod
    def from_choices(cls, choices: Choices, file_kind: str, near: Places | None = None) -> Self:
        """The overrides for a file of "calls" or of "towers"."""
        return cls(
            file_kind=file_kind,
            coordinates_in=getattr(choices, file_kind).coordinates_in,
            lat_first=choices.lat_first,
            hemisphere=choices.hemisphere,
            near=near,
        )


def are_degrees(lat: Floats, lon: Floats) -> bool:
    """Whether most of these numbers lie in the range of degrees. Longitudes may run to 360."""
    return are_mostly_true(((np.abs(lat) <= 90) & (np.abs(lon) <= 360)).tolist())


def are_mostly_true(values: Sequence[object]) -> bool:
    """Whether the share of true values is above `MOSTLY`. Of no values, it is not."""
    return sum(map(bool, values)) / max(len(values), 1) > MOSTLY


def rough_position(lat: float, lon: float) -> str:
    """A position such as 5.3°N 4.0°W, by which a user can tell their town."""
    north_or_south = "N"
    if lat < 0:
        north_or_south = "S"
    east_or_west = "E"
    if lon < 0:
        east_or_west = "W"
    return f"{abs(lat):.1f}°{north_or_south} {abs(lon):.1f}°{east_or_west}"
