"""A table is read by its mapping alone, and an inferred mapping is plain data."""

import pickle

from hytasker_core.ingest.choices import NO_FILE_CHOICES, Choices
from hytasker_core.ingest.formats.reader import read_tables
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.infer.call_mapping import CallContext, infer_calls
from hytasker_core.ingest.mapping.column_mapping import (
    AxisColumns,
    AxisPair,
    ColumnMapping,
    CoordinateFormat,
    MappedTable,
    TimeFormat,
)
from hytasker_core.ingest.read.fields import read_fields
from hytasker_core.ingest.vocabulary.roles import Role
from tests.support.made_up_calls import TOWERS, call_text, source


def table_of(text):
    (table,) = read_tables([source(text)], TableRequest(NO_FILE_CHOICES))
    return table


def test_a_mapping_is_followed_whatever_the_columns_are_called():
    table = table_of("lat,lon,user,time\n739869000,407205000,2024-03-08 09:00:00,anna\n")
    axes = AxisPair(lat=AxisColumns((1,)), lon=AxisColumns((0,)))
    mapping = ColumnMapping(
        columns={Role.USER: (3,)},
        times=TimeFormat(time=(2,)),
        coordinates=CoordinateFormat(axes, units_per_degree=1e7, hemisphere="NW"),
    )
    fields = read_fields(MappedTable(table, mapping)).fields
    assert {role: str(text[0]) for role, text in fields.items()} == {
        Role.USER: "anna",
        Role.TIME: "2024-03-08 09:00:00",
        Role.LAT: "40.7205",
        Role.LON: "-73.9869",
    }


def test_an_inferred_mapping_holds_no_cells_and_serves_a_fresh_table():
    def row(user, time, tower):
        lat, lon = TOWERS[tower]
        return user, f"{time:%F}", f"{time:%T}", f"POINT ({lon} {lat})"

    text = call_text(row, ("user", "date", "time", "geometry"))
    inferred = infer_calls(table_of(text), Choices(), CallContext())
    assert inferred.mapping.times == TimeFormat(time=(1,), clock=(2,))
    stored = pickle.dumps(inferred.mapping)
    assert b"pyarrow" not in stored
    assert read_fields(MappedTable(table_of(text), pickle.loads(stored))).fields == read_fields(inferred).fields
