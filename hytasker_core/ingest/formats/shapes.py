"""Give a map file's shapes the two columns of any other table."""

from dataclasses import replace

from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.values.numbers import column_of_numbers, text_of_numbers
from hytasker_core.ingest.values.projections import Projection

LATITUDE, LONGITUDE = "latitude", "longitude"
BY_THEIR_MIDDLE = {"Shapes": "each line or area stands at its middle"}


def position_cells(position: tuple[float, float] | None) -> dict[str, str]:
    """From an x and a y. A missing shape gives empty cells."""
    return dict(zip((LONGITUDE, LATITUDE), map(repr, position) if position else ("", ""), strict=True))


def unprojected(table: Table, definition: str, request: TableRequest) -> Table:
    """Turn coordinates into degrees by the file's own `definition`, unless the user has named another."""
    if not definition or request.choices.coordinates_in or not {LATITUDE, LONGITUDE} <= set(table.header):
        return table
    projection = Projection.defined_by(definition, table.name)
    across, up = table.header.index(LONGITUDE), table.header.index(LATITUDE)
    lon, lat = projection.degrees(*(column_of_numbers(table.columns[at]) for at in (across, up)))
    columns = table.columns | {across: text_of_numbers(lon), up: text_of_numbers(lat)}
    return replace(table, columns=columns, assumed=(*table.assumed, ("Projection", projection.name)))
