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
from hytasker_core.ingest.mapping.coordinate_text import CoordinateText, coordinate_text, hemisphere_at
from hytasker_core.ingest.values.numbers import parse_degrees_column
from hytasker_core.ingest.values.text import cells_at, cells_equal, sample_positions

MOSTLY = 0.6
"""The share of cells or places above which something is taken to hold for all of a column."""
HEMISPHERES = ("NE", "NW", "SE", "SW")
ORDERS = {True: "lat,lon", False: "lon,lat"}
"""How a list says whether the latitude comes first."""


@dataclass(frozen=True)
class CoordinateGuess:
    """A `CoordinateFormat` for one table, with its evidence and its labels for the import report."""

    table: Table
    format: CoordinateFormat
    columns: Columns
    """The latitude's and the longitude's column before any swap, and then those of any minutes, seconds or hemisphere.

    Where one column holds both coordinates, it is listed twice.
    """
    lat_label: str
    lon_label: str
    is_named: bool
    """Whether it is known which coordinate is which: from the columns' names, the cells' form or the user."""
    is_chosen: bool = False
    """Whether the user said which column is which coordinate. No guess overrules that."""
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
        lat = parse_degrees_column(cells_at(text.lat, rows))
        lon = parse_degrees_column(cells_at(text.lon, rows))
        known = np.isfinite(lat) & np.isfinite(lon) & ((lat != 0) | (lon != 0))
        return lat[known], lon[known]

    def swapped(self) -> "CoordinateGuess":
        """The guess that takes this one's latitude for the longitude."""
        new_format = replace(self.format, lat_first=not self.format.lat_first)
        if new_format.projection:
            new_format = replace(new_format, is_swapped_after_projection=not new_format.is_swapped_after_projection)
        else:
            new_format = replace(new_format, is_swapped=not new_format.is_swapped)
        return replace(self, format=new_format, lat_label=self.lon_label, lon_label=self.lat_label)

    def with_issue(self, issue: Notice) -> "CoordinateGuess":
        return replace(self, issues=(*self.issues, issue))


@dataclass(frozen=True)
class Overrides:
    """What the user said of a file's coordinates, and where they are expected to lie. None leaves it to be inferred."""

    file_kind: str
    """The kind of file, for remedies: "calls", "towers", "task" or "roster"."""
    coordinates_in: str | None = None
    """A projection such as EPSG:32618, or a scale such as E7, which is degrees times ten million."""
    lat_first: bool | None = None
    """Whether the first of the two coordinates in the file is the latitude."""
    hemisphere: str | None = None
    """NE, NW, SE or SW: the signs of coordinates that have none."""
    near: Places | None = None
    """Known places, near which the file's positions should lie."""

    @classmethod
    def for_list(cls, file_kind: str, coordinates_in: str | None, near: Places | None) -> Self:
        """The overrides for a task list or a roster. Its `coordinates_in` may also be an order or a hemisphere."""
        stated = (coordinates_in or "").replace(" ", "")
        if stated.lower() in ORDERS.values():
            return cls(file_kind, lat_first=stated.lower() == ORDERS[True], near=near)
        if stated.upper() in HEMISPHERES:
            return cls(file_kind, hemisphere=stated.upper(), near=near)
        return cls(file_kind, coordinates_in, near=near)

    @classmethod
    def from_choices(cls, choices: Choices, file_kind: str, near: Places | None = None) -> Self:
        """The overrides for a file of "calls" or of "towers"."""
        coordinates_in = getattr(choices, file_kind).coordinates_in
        return cls(file_kind, coordinates_in, choices.lat_first, choices.hemisphere, near)


def are_degrees(lat: Floats, lon: Floats) -> bool:
    """Whether most of these numbers lie in the range of degrees. Longitudes may run to 360."""
    return are_mostly_true(((np.abs(lat) <= 90) & (np.abs(lon) <= 360)).tolist())


def are_mostly_true(values: Sequence[object]) -> bool:
    """Whether the share of true values is above `MOSTLY`. False if there are no values."""
    return sum(map(bool, values)) / max(len(values), 1) > MOSTLY


def rough_position(lat: float, lon: float) -> str:
    """A position such as 5.3°N 4.0°W, by which a user can tell their town."""
    sides = hemisphere_at(lat, lon)
    return f"{abs(lat):.1f}°{sides[0]} {abs(lon):.1f}°{sides[1]}"
