"""Give the shapes of a map file (GeoJSON, KML, Shapefile) a latitude and a longitude column, like any other table."""

from dataclasses import replace

from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.values.numbers import parse_number_column, text_of_numbers
from hytasker_core.ingest.values.projections import Projection

LATITUDE = "latitude"
LONGITUDE = "longitude"
CENTROID_ASSUMPTION = {"Shapes": "each line or area stands at its middle"}
"""The import report's entry for a file with shapes other than points."""


def position_cells(position: tuple[float, float] | None) -> dict[str, str]:
    """The longitude and latitude cells for an (x, y), which may still be projected. No shape gives empty cells."""
    if position is None:
        return {LONGITUDE: "", LATITUDE: ""}
    x, y = position
    return {LONGITUDE: repr(x), LATITUDE: repr(y)}


def convert_to_degrees(table: Table, definition: str, request: TableRequest) -> Table:
    """Convert a table's coordinates to degrees. `definition` is the file's projection, as a code or well-known text.

    The table stays as it is if it has no coordinates or no definition, or if the user has named a projection, which is
    applied later.
    """
    has_coordinates = LATITUDE in table.header and LONGITUDE in table.header
    if not definition or request.choices.coordinates_in or not has_coordinates:
        return table
    projection = Projection.defined_by(definition, table.name)
    x_column = table.header.index(LONGITUDE)
    y_column = table.header.index(LATITUDE)
    x = parse_number_column(table.columns[x_column])
    y = parse_number_column(table.columns[y_column])
    lon, lat = projection.degrees(x, y)
    columns = table.columns | {x_column: text_of_numbers(lon), y_column: text_of_numbers(lat)}
    return replace(table, columns=columns, assumed=(*table.assumed, ("Projection", projection.name)))
