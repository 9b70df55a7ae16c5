"""Read the position that each row gives."""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Floats
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.values.numbers import parse_degrees_column
from hytasker_core.ingest.values.text import cells_equal
from hytasker_core.ingest.vocabulary.roles import Role

NO_POSITION = "no usable position"
"""The reason for dropping a row that needs a position and has none."""


class Positions(NamedTuple):
    """Each row's position in degrees. It is 0, 0 for a row that gives none."""

    lat: Floats
    lon: Floats
    is_placed: Bools


def read_positions(rows: RowAudit) -> Positions:
    """Each row's position, with longitudes from -180 to 180. (0, 0) counts as missing, as systems use it so."""
    if Role.LAT not in rows.fields:
        return Positions(np.zeros(len(rows)), np.zeros(len(rows)), np.zeros(len(rows), bool))
    lat = parse_degrees_column(rows.fields[Role.LAT])
    lon = parse_degrees_column(rows.fields[Role.LON])
    is_placed = (np.abs(lat) <= 90) & (lon >= -180) & (lon <= 360) & ((lat != 0) | (lon != 0))
    lon = np.where(lon > 180, np.round(lon - 360, 10), lon)
    return Positions(np.where(is_placed, lat, 0), np.where(is_placed, lon, 0), is_placed)


def has_coordinate_cells(rows: RowAudit) -> Bools:
    """Which rows have anything under latitude or longitude, whether it can be read or not."""
    if Role.LAT not in rows.fields:
        return np.zeros(len(rows), bool)
    return ~cells_equal(rows.fields[Role.LAT], "") | ~cells_equal(rows.fields[Role.LON], "")
