"""The same places from every GIS program, survey tool and map, as towers, as tasks and as workers' starts."""

import re
import struct

import pytest

from hytasker_core import load
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.cli.wording import with_flags
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.importers.roster import read_roster
from hytasker_core.ingest.importers.tasks import read_tasks
from tests.support import file_forms
from tests.support.file_forms import kml, placemark, projected
from tests.support.made_up_calls import CALL_TEXT, TOWERS, TRUTH, calls_in, imported, lines, source, zipped
from tests.support.place_forms import FORMS, PLACES, table

CITY = imported()[0]
NOT_JUST_POINTS = r"/dir/|maps/@|node/42|cp=|every kind|\bareas?\b|a route among|beside a track"


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_towers_tasks_and_starts(form):
    dataset, report = imported(towers=FORMS[form](PLACES))
    assert (calls_in(dataset), dataset.towers.ids) == (TRUTH, tuple(TOWERS))
    assert len(report.warnings) == bool(re.search(NOT_JUST_POINTS, form))
    file = source(FORMS[form]([(f"u{n}", *position) for n, position in enumerate(TOWERS.values())]), "list")
    tasks, _ = read_tasks(file, CITY.towers)
    assert [(task.name, task.tower, task.spot is None) for task in tasks] == [
        (f"u{n}", f"T{n + 1}", True) for n in range(4)
    ]
    people, _ = read_roster(file, CITY)
    assert [(person.user, person.start_tower) for person in people] == [(f"u{n}", f"T{n + 1}") for n in range(4)]


@pytest.mark.parametrize(
    "fields",
    [
        '<ExtendedData><Data name="site_id"><value>{}</value></Data></ExtendedData>',
        '<ExtendedData><SchemaData><SimpleData name="site_id">{}</SimpleData></SchemaData></ExtendedData>',
        "<description><![CDATA[<table><tr><td>site_id</td>\n<td>{}</td></tr></table>]]></description>",
    ],
)
def test_an_id_among_the_fields_of_a_placemark(fields):
    towers = kml(placemark("Mast", *position, fields.format(name)) for name, *position in PLACES)
    assert calls_in(imported(towers=towers)[0]) == TRUTH


def test_a_transit_feed_gives_its_stops_and_not_its_shapes():
    stops = lines(
        [
            ("stop_id", "stop_code", "stop_name", "stop_lat", "stop_lon"),
            *((f"9{n}", n, "Main St", *position) for n, *position in PLACES),
        ]
    )
    shapes = "shape_id,shape_pt_lat,shape_pt_lon\n" + "T1,40.7123,-74.0123\n" * 20
    feed = zipped({"agency.txt": "agency_name\nMetro\n", "shapes.txt": shapes, "stops.txt": stops})
    for column, calls in {"stop_code": CALL_TEXT, "boarding_stop_id": CALL_TEXT.replace(",T", ",9T")}.items():
        dataset, report = imported(calls.replace("tower_id", column), feed)
        assert (calls_in(dataset), report.warnings) == (TRUTH, ())


def test_a_shapefile_on_disk_finds_its_parts(tmp_path):
    for name, content in {"calls.csv": CALL_TEXT, **file_forms.shapefile_parts(PLACES)}.items():
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    assert calls_in(load(tmp_path / "calls.csv", tmp_path / "sites.shp")) == calls_in(load(tmp_path)) == TRUTH


@pytest.mark.parametrize(("encoding", "page"), [("cp932", "932"), ("cp932", ""), ("utf-8", "")])
def test_a_shapefiles_text_with_and_without_its_code_page(encoding, page):
    names = ["渋谷", "新宿駅", "品川", "上野"]
    parts = file_forms.shapefile_parts(
        [(name, *position) for name, position in zip(names, TOWERS.values(), strict=True)], encoding=encoding
    )
    tasks, _ = read_tasks(source(zipped(parts | {"sites.cpg": page})), CITY.towers)
    assert [task.name for task in tasks] == names


def test_a_deleted_feature_does_not_shift_the_others():
    parts = file_forms.shapefile_parts([("gone", 41, -75), *PLACES])
    fields = bytearray(parts["sites.dbf"])
    fields[struct.unpack_from("<H", fields, 8)[0]] = ord("*")
    assert calls_in(imported(towers=zipped(parts | {"sites.dbf": bytes(fields)}))[0]) == TRUTH


def test_metres_with_no_projection_are_refused_until_it_is_named():
    parts = file_forms.shapefile_parts(PLACES)
    del parts["sites.prj"]
    for towers in (
        zipped(parts),
        table("id;x;y", projected)(PLACES),
        lines((n, *projected(*position)) for n, *position in PLACES),
    ):
        with pytest.raises(HyTaskerError, match="metres") as refusal:
            imported(towers=towers)
        assert "--tower-coordinates-in EPSG:" in with_flags(refusal.value.issue)
        assert calls_in(imported(towers=towers, towers_are=FileChoices(coordinates_in="epsg:32618"))[0]) == TRUTH


def test_a_short_link_or_a_search_is_never_guessed():
    with pytest.raises(HyTaskerError, match="search by name"):
        read_tasks(source("name;link\nA;https://www.google.com/maps/search/pharmacy/@40.72,-73.98,12z\n"), CITY.towers)
    listed = "name,link\nGate,https://maps.app.goo.gl/Ab3dE\n"
    with pytest.raises(HyTaskerError, match=r"link has 1 short link.*maps.app.goo.gl/Ab3dE.*offline"):
        read_tasks(source(listed), CITY.towers)
    tasks, report = read_tasks(source(listed + 'Park,"geo:40.7205,-73.9869"\n'), CITY.towers)
    assert ([task.name for task in tasks], "short link" in report.warnings[0]) == (["Park"], True)


@pytest.mark.parametrize(
    ("towers", "words"),
    [
        (file_forms.shapefile_parts(PLACES)["sites.shp"], "one part of a Shapefile"),
        (zipped(file_forms.shapefile_parts(PLACES) | {"sites.prj": "+init=/etc/passwd"}), "projection of .* is not"),
        (kml(["<NetworkLink><Link><href>http://127.0.0.1:9/a.kml</href></Link></NetworkLink>"]), "not fetched"),
        (kml(placemark(*place) for place in PLACES)[:-40], r"damaged or cut short \(line 10\)"),
        (FORMS["GeoJSON"](PLACES)[:-9], r"damaged or cut short \(line 1, character"),
        ('<?xml version="1.0"?><osm version="0.6"/>', "is a street file"),
    ],
    ids=range(6),
)
def test_what_cannot_be_placed_is_refused_by_name(towers, words):
    with pytest.raises(HyTaskerError, match=words):
        imported(towers=towers)
