"""Give the shapes of a map file (GeoJSON, KML, Shapefile) a latitude and a longitude column, like any other table.

A doubt is a sentence that says how a shape became a place, or what was left out. Each is shown as a warning.
"""

import json
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.limits import Allowance
from hytasker_core.base.text import listed
from hytasker_core.ingest.formats.records import TableBuilder
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.values.numbers import parse_number_column, text_of_numbers
from hytasker_core.ingest.values.points import point_in, points_in
from hytasker_core.ingest.values.projections import Projection
from hytasker_core.ingest.values.text import as_strings, cells_matching, sample_cells, text_column
from hytasker_core.ingest.vocabulary.roles import Role, columns_named

LATITUDE = "latitude"
LONGITUDE = "longitude"
DOUBT = "Doubt"
"""The topic under which a table's assumptions hold its doubts."""
_SPLIT = "Several points in one row were read as a row each, with the same other cells"
_MAX_ROWS_LISTED = 10


def position_cells(geometry: Mapping[str, Any]) -> dict[str, str]:
    """The longitude and latitude cells for a GeoJSON geometry, which may still be projected.

    Any shape but a point waits whole in the longitude's cell, for `convert_to_degrees`. No shape gives empty cells.
    """
    if geometry.get("type") != "Point" and (geometry.get("coordinates") or geometry.get("geometries")):
        return {LONGITUDE: json.dumps(geometry), LATITUDE: ""}
    with suppress(TypeError, ValueError, LookupError):
        x, y, *_ = geometry["coordinates"]
        return {LONGITUDE: repr(float(x)), LATITUDE: repr(float(y))}
    return {LONGITUDE: "", LATITUDE: ""}


def table_of_best_kind(
    file: str, format_name: str, builders: Mapping[str, TableBuilder], request: TableRequest, unread: Collection[str]
) -> Table:
    """The table of the first kind of thing that a map file holds, with a doubt about the rest.

    `builders` are by kind, in the order that suits a list of places, which puts tracks last. For calls, tracks come
    first, and what has no times is not missed. `unread` are further kinds.
    """
    kinds = list(builders)
    tracks = kinds[-1]
    if request.for_calls:
        kinds = [tracks, *kinds[:-1]]
    tables = {kind: builders[kind].build(file) for kind in kinds if builders[kind]}
    kind, *others = tables
    description = f"{format_name}, by its {kind}" + "".join(f", not its {other}" for other in others)
    table = tables[kind].assuming("Format", description)
    if request.for_calls:
        others = [other for other in others if _has_times(tables[other])]
    elif kind == tracks:
        table = table.assuming(DOUBT, "Each point of a recorded track was read as a place")
    if left_out := listed([*others, *unread]):
        return table.assuming(DOUBT, f"Its {left_out} were not read. If they count, export them as a file of their own")
    return table


def doubts_of_rows(table: Table, doubts: Sequence[str], doubt_of_row: Ints) -> list[str]:
    """Each distinct doubt, followed by the rows that it concerns. `doubt_of_row` gives positions in `doubts`."""
    sentences = []
    for doubt in dict.fromkeys(filter(None, doubts)):
        rows = np.flatnonzero(np.array([other == doubt for other in doubts])[doubt_of_row])
        lines = [f"{table.wording.row} {line}" for line in table.lines[rows]]
        sentences.append(f"{doubt} ({listed(lines, _MAX_ROWS_LISTED)})")
    return sentences


def split_points(table: Table, column: int) -> Table:
    """Repeat each row whose cell in `column` holds several places, once for each. The copies keep the row's line."""
    cells = []
    counts = np.ones(len(table), np.int64)
    doubts = [""] * len(table)
    for row, cell in enumerate(table.columns[column].to_pylist()):
        points = points_in(cell)
        if len(points) > 1:
            counts[row] = len(points)
            doubts[row] = max(point.doubt for point in points)  # Any but an empty one. Well-known text would lose it.
            cells += [point.as_wkt for point in points]
        else:
            cells.append(cell)
    if len(cells) == len(table):
        return table
    others = {position: as_strings(text) for position, text in table.columns.items() if position != column}
    size = sum(int(counts @ [len(cell) for cell in text.to_pylist()]) for text in others.values())
    Allowance().spend(table.name, size=size, rows=len(cells), cells=len(cells) * len(table.columns))
    table = table.assuming(DOUBT, *doubts_of_rows(table, ["", _SPLIT], np.sign(counts - 1)))
    table = table.assuming(DOUBT, *doubts_of_rows(table, doubts, np.arange(len(table))))
    rows = np.repeat(np.arange(len(table)), counts)
    columns = {position: text.take(rows) for position, text in others.items()} | {column: text_column(cells)}
    return replace(
        table,
        sizes=tuple(int(part.sum()) for part in np.split(counts, np.cumsum(table.sizes)[:-1])),
        columns=dict(sorted(columns.items())),
        lines=table.lines[rows],
        broken=table.broken[rows],
        hidden=table.hidden[rows],
    )


def convert_to_degrees(table: Table, definition: str, request: TableRequest) -> Table:
    """Turn a table's shapes into places in degrees. `definition` is its projection, as a code or well-known text.

    The numbers stay as they are if there is no definition, or if the user has named a projection, to be applied later.
    """
    for column, name in enumerate(table.header):
        latitude = name.removesuffix(LONGITUDE) + LATITUDE  # Nested JSON has names such as location.longitude.
        if latitude in table.header and cells_matching(table.columns[column], r"^\{").any():
            if not request.for_calls:  # One call is at one place.
                table = split_points(table, column)
            table = _place_shapes(table, column, table.header.index(latitude))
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
    return replace(table, columns=columns).assuming("Projection", projection.name)


def _has_times(table: Table) -> bool:
    return any(sample_cells(table.columns[column], 1) for column in columns_named(table.header, Role.TIME))


def _place_shapes(table: Table, x_column: int, y_column: int) -> Table:
    x = table.columns[x_column].to_pylist()
    y = table.columns[y_column].to_pylist()
    doubts = [""] * len(table)
    for row, point in enumerate(map(point_in, x)):
        if point:
            x[row] = point.lon
            y[row] = point.lat
            doubts[row] = point.doubt
    table = replace(table, columns=table.columns | {x_column: text_column(x), y_column: text_column(y)})
    return table.assuming(DOUBT, *doubts_of_rows(table, doubts, np.arange(len(table))))
