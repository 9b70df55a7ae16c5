"""A place is never made of something else without a warning: several points, a line, an area or a map's view."""

import io
import json

import pytest
import shapefile
import shapely

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.places import NO_TOWERS
from hytasker_core.ingest.importers.roster import read_roster
from hytasker_core.ingest.importers.tasks import read_tasks
from tests.support.file_forms import geojson, gpx, kml, parquet, placemark, waypoint
from tests.support.made_up_calls import CALL_TEXT, TOWERS, TRUTH, calls_in, imported, source, zipped

BOXES = shapely.MultiPoint([(-0.2, 5.6), (-0.195, 5.61), (-0.19, 5.6)])
BEND = shapely.LineString([(-0.2, 5.6), (-0.2, 5.62), (-0.19, 5.62)])
RING = shapely.box(-0.2, 5.6, -0.18, 5.62).difference(shapely.box(-0.198, 5.602, -0.182, 5.618))
ISLANDS = shapely.MultiPolygon([shapely.box(-0.2, 5.6, -0.198, 5.602), shapely.box(-0.18, 5.6, -0.177, 5.603)])
GATE = shapely.Point(-0.21, 5.59)


def tasks_in(content):
    """Each task's name and position, and all the warnings as one text."""
    tasks, report = read_tasks(source(content), NO_TOWERS)
    return [(task.name, *task.spot) for task in tasks], " ".join(report.warnings)


def as_geojson(shape):
    named = {"Gate": GATE, "Site": shape}
    return geojson(
        {"type": "Feature", "properties": {"name": name}, "geometry": named[name].__geo_interface__} for name in named
    )


def as_arcgis(shape):
    if shape.geom_type == "MultiPoint":
        geometry = {"points": shapely.get_coordinates(shape).tolist()}
    elif shape.geom_type == "LineString":
        geometry = {"paths": [list(shape.coords)]}
    else:
        geometry = {"rings": [list(ring.coords) for ring in shapely.get_rings(shapely.get_parts(shape))]}
    gate = {"attributes": {"name": "Gate"}, "geometry": {"x": GATE.x, "y": GATE.y}}
    return json.dumps({"features": [gate, {"attributes": {"name": "Site"}, "geometry": geometry}]})


def kml_geometry(shape):
    if hasattr(shape, "geoms"):
        return f"<MultiGeometry>{''.join(map(kml_geometry, shape.geoms))}</MultiGeometry>"
    if shape.geom_type == "Polygon":
        holes = "".join(f"<innerBoundaryIs>{kml_geometry(hole)}</innerBoundaryIs>" for hole in shape.interiors)
        return f"<Polygon><outerBoundaryIs>{kml_geometry(shape.exterior)}</outerBoundaryIs>{holes}</Polygon>"
    vertices = " ".join(f"{x},{y},0" for x, y in shape.coords)
    return f"<{shape.geom_type}><coordinates>{vertices}</coordinates></{shape.geom_type}>"


def as_kml(shape):
    return kml([placemark("Gate", GATE.y, GATE.x), f"<Placemark><name>Site</name>{kml_geometry(shape)}</Placemark>"])


def as_shapefile(shape):
    parts = {kind: io.BytesIO() for kind in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        writer.field("name")
        writer.record("Site")
        writer.shape(shape.__geo_interface__)
    return zipped({f"sites.{kind}": stream.getvalue() for kind, stream in parts.items()})


FORMS = {
    "record 2": [as_geojson, as_arcgis],
    "point 2": [as_kml],
    "feature 1": [as_shapefile],
    "row 2": [lambda shape: parquet({"name": ["Gate", "Site"], "geometry": [GATE.wkb, shape.wkb]})],
    "line 3": [
        lambda shape: f"name;WKT\nGate;{GATE.wkt}\nSite;{shape.wkt}\n",
        lambda shape: f"name;geom\nGate;{GATE.wkb_hex}\nSite;{shape.wkb_hex}\n",
    ],
}
EACH_FORM = pytest.mark.parametrize(("where", "write"), [(where, write) for where in FORMS for write in FORMS[where]])


@EACH_FORM
def test_each_of_several_points_is_a_task(where, write):
    tasks, warnings = tasks_in(write(BOXES))
    assert tasks[-3:] == [("Site", point.y, point.x) for point in BOXES.geoms]
    assert f"Several points in one row were read as a row each, with the same other cells ({where})" in warnings


@EACH_FORM
@pytest.mark.parametrize("shape", [BEND, RING, ISLANDS], ids=["bend", "ring", "islands"])
def test_a_line_or_an_area_stands_at_a_point_on_it(where, write, shape):
    tasks, warnings = tasks_in(write(shape))
    if write is as_kml and shape is BEND:
        assert ([name for name, *_ in tasks], "Its lines were not read" in warnings) == (["Gate"], True)
        return
    name, lat, lon = tasks[-1]
    assert (name, shape.distance(shapely.Point(lon, lat)) < 1e-7) == ("Site", True)
    assert f"A line or an area was read as one point on it ({where})" in warnings


@pytest.mark.parametrize("write", [as_geojson, as_kml, *FORMS["line 3"]])
def test_a_collection_gives_its_points_and_any_area_that_none_of_them_labels(write):
    park = ISLANDS.geoms[0]
    label = shapely.Point(-0.1985, 5.6005)
    assert tasks_in(write(shapely.GeometryCollection([label, park])))[0][1:] == [("Site", 5.6005, -0.1985)]
    tasks, _ = tasks_in(write(shapely.GeometryCollection([GATE, park])))
    assert tasks[1:] == [("Site", 5.59, -0.21), ("Site", 5.601, -0.199)]


def test_several_points_keep_their_projection():
    tasks, _ = tasks_in('name,geom\nBoxes,"SRID=32631;MULTIPOINT (500000 663000, 500000 664000)"\n')
    assert [(round(lat, 2), round(lon, 5)) for _, lat, lon in tasks] == [(6.0, 3), (6.01, 3)]


@pytest.mark.parametrize("shape_type", ["MultiPoint", "LineString"])
def test_a_shape_in_whole_metres_is_read(shape_type):
    shape = {"type": shape_type, "coordinates": [[500000, 663000], [500000, 663100]]}
    feature = {"type": "Feature", "properties": {"name": "Site"}, "geometry": shape}
    tasks, _ = tasks_in(json.dumps({"crs": {"properties": {"name": "EPSG:32631"}}, "features": [feature]}))
    assert {(name, round(lat, 2), round(lon, 5)) for name, lat, lon in tasks} == {("Site", 6.0, 3)}


def test_an_apostrophe_inside_a_geometry_does_no_harm():
    shape = BOXES.__geo_interface__ | {"title": "St John's"}
    tasks, _ = tasks_in(geojson([{"type": "Feature", "properties": {"name": "Site"}, "geometry": shape}]))
    assert tasks == [("Site", point.y, point.x) for point in BOXES.geoms]


def test_a_shapefile_of_solids_is_refused_in_words():
    parts = {kind: io.BytesIO() for kind in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        writer.field("name")
        writer.record("Roof")
        writer.multipatch([[(-0.2, 5.6, 9), (-0.19, 5.6, 9), (-0.19, 5.61, 9)]], [shapefile.TRIANGLE_STRIP])
    with pytest.raises(HyTaskerError, match="no usable position"):
        tasks_in(zipped({f"roofs.{kind}": stream.getvalue() for kind, stream in parts.items()}))


def test_a_view_among_several_links_in_a_cell_is_still_warned_of():
    tasks, warnings = tasks_in('name,link\nYews,"geo:5.6,-0.2 https://www.google.com/maps/@5.62,-0.21,11z"\n')
    assert tasks == [("Yews", 5.6, -0.2), ("Yews", 5.62, -0.21)]
    assert "middle of its view, which may be far from the place (line 2)" in warnings


def test_a_volunteer_with_several_points_is_one_person_with_a_warning():
    people, report = read_roster(source("user_id;start\nu1;MULTIPOINT (-74 40.72, -73.99 40.73)\n"), imported()[0])
    assert (len(people), "Several points in one row" in report.warnings[0]) == (1, True)


def test_a_call_with_several_points_is_one_call():
    rows = [f"{user};{time};MULTIPOINT ({lon} {lat}, -74 40.7)" for user, time, lat, lon in TRUTH]
    dataset, report = imported("user;time;geom\n" + "\n".join(rows), None)
    assert (len(calls_in(dataset)), "the first of them (line 2, " in report.warnings[0]) == (len(TRUTH), True)


def test_a_tower_at_several_points_is_named():
    rows = [f"{name};MULTIPOINT ({lon} {lat})" for name, (lat, lon) in TOWERS.items()]
    rows[0] = rows[0].replace(")", ", -74.05 40.75)")
    _, report = imported(CALL_TEXT, "tower_id;geom\n" + "\n".join(rows))
    assert any("Several points" in warning and "(line 2)" in warning for warning in report.warnings)


@pytest.mark.parametrize("quote", ["", '"'])
def test_a_surveys_points_traces_and_shapes_in_one_column(quote):
    cells = {
        "Well": "5.6 -0.2 12.0 4.9",
        "Path": "5.6 -0.19 0 0;5.62 -0.19 0 0;",
        "Field": "5.6 -0.18 0.0 0.0; 5.6 -0.16 0.0 0.0; 5.62 -0.16 0.0 0.0; 5.62 -0.18 0.0 0.0; 5.6 -0.18 0.0 0.0",
    }
    rows = [f"{name},{quote}{cell}{quote}\n" for name, cell in cells.items()]
    tasks, warnings = tasks_in("label,geometry\n" + "".join(rows))
    assert tasks == [("Well", 5.6, -0.2), ("Path", 5.61, -0.19), ("Field", 5.61, -0.17)]
    assert "(line 3 and line 4)" in warnings


LINKS = {
    "": [
        "https://www.google.com/maps/place/5%C2%B037'12.0%22N+0%C2%B012'36.0%22W/@5.7,-0.3,12z",
        "https://osmand.net/map?pin=5.62,-0.21#12/5.7/-0.3",
        "https://www.bing.com/maps?cp=5.7~-0.3&sp=point.5.62_-0.21_Yew",
        "https://www.openstreetmap.org/?mlon=-0.21&mlat=5.62#map=12/5.7/-0.3",
        "https://yandex.com/maps/?ll=-0.3,5.7&poi[point]=-0.21,5.62",
        "https://2gis.ae/dubai/geo/7003/-0.21,5.62?m=-0.3,5.7/16",
        "https://maps.google.com/?ll=5.7,-0.3&q=Yew@5.62,-0.21",
        "https://maps.apple.com/?address=Yew%20Road&ll=5.62,-0.21",
        "https://www.waze.com/live-map/directions?to=ll.5.62%2C-0.21&from=ll.5.7%2C-0.3",
    ],
    "middle of its view": [
        "https://www.google.com/maps/place/Yew+Cafe/@5.62,-0.21,11z",
        "https://maps.google.com/?q=Yew+Cafe&ll=5.62,-0.21",
        "https://waze.com/ul?q=Yew%20Cafe&ll=5.62,-0.21",
        "https://maps.apple.com/?q=Yew&sll=5.62,-0.21",
        "https://yandex.com/maps/?ll=-0.21,5.62&z=11",
        "https://2gis.ae/dubai?m=-0.21,5.62/11",
    ],
    "journey's end": [
        "https://www.openstreetmap.org/directions?engine=osrm&route=5.7,-0.3;5.62,-0.21#map=12/5.66/-0.25",
        "https://yandex.com/maps/?ll=-0.25,5.66&rtext=5.7,-0.3~5.62,-0.21&rtt=auto",
        "https://www.bing.com/maps?cp=5.66~-0.25&rtp=pos.5.7_-0.3_A~pos.5.62_-0.21_B",
        "https://maps.google.com/maps?saddr=5.7,-0.3&daddr=5.66,-0.25+to:5.62,-0.21",
        "https://www.google.com/maps/dir/5.7,-0.3/'5.62,-0.21'/@5.66,-0.25,12z",
    ],
}


@pytest.mark.parametrize(("words", "link"), [(words, link) for words in LINKS for link in LINKS[words]])
def test_a_link_gives_its_pin_or_says_what_it_gave(words, link):
    tasks, warnings = tasks_in(f'name,link\nOak,"geo:5.6,-0.2"\nYew,"{link}"\n')
    assert (tasks[1], words in warnings, "(line 3)" in warnings) == (("Yew", 5.62, -0.21), True, bool(words))


def test_a_route_that_ends_at_a_view_is_warned_of():
    roster = "user_id;end\nu1;https://www.google.com/maps/@40.72,-73.99,12z\n"
    assert "middle of its view" in " ".join(read_roster(source(roster), imported()[0])[1].warnings)


def route(*points):
    return f"<rte>{''.join(waypoint(*point) for point in points).replace('wpt', 'rtept')}</rte>"


def test_the_stops_of_a_route_join_the_waypoints():
    stops = [("Car park", 5.6, -0.2), ("Oak", 5.61, -0.2), ("Yew", 5.62, -0.2)]
    tasks, warnings = tasks_in(gpx([waypoint(*stops[0]), route(*stops, stops[0])]))
    assert (tasks, "only show the way" in warnings) == (stops, True)
    bends = [("", 5.6 + step / 1e4, -0.21) for step in range(40)]
    tasks, warnings = tasks_in(gpx([waypoint(*stops[0]), route(stops[1], *bends, stops[2])]))
    assert (tasks, "Its route points were not read" in warnings) == (stops, True)


def test_a_route_alone_gives_each_stop_once_and_its_bends_only_with_a_warning():
    stops = [("Car park", 5.6, -0.2), ("Oak", 5.61, -0.2), ("Yew", 5.62, -0.2)]
    bends = [("", 5.6 + step / 1e4, -0.21) for step in range(40)]
    assert tasks_in(gpx([route(*stops, stops[0]), route(*stops[1:])])) == (stops, "")
    assert tasks_in(gpx([route(stops[0], *bends, *stops[1:])]))[0] == stops
    tasks, warnings = tasks_in(gpx([route(*bends)]))
    assert (len(tasks), "only show the way" in warnings) == (40, True)


@pytest.mark.parametrize("wrapper", [{"count": 2}, {"meta": {"totalCount": 2, "page": 1}}, {"@odata.count": 2}])
def test_the_size_of_a_web_services_answer_is_no_count_of_tasks(wrapper):
    sites = [{"name": "Oak", "lat": 5.6, "lon": -0.2}, {"name": "Yew", "lat": 5.62, "lon": -0.21}]
    assert tasks_in(json.dumps(wrapper | {"results": sites}))[0] == [("Oak", 5.6, -0.2), ("Yew", 5.62, -0.21)]


@pytest.mark.parametrize(
    "content",
    [
        'name,Where is it? (paste coordinates or a link)\nOak,"5.6, -0.2"\nYew,"geo:5.62,-0.21"\n',
        "Nom;Latitude;Longitude;2023;2024\nOak;5,6;-0,2;31,5;30,1\nYew;5,62;-0,21;22,4;21,9\n",
    ],
)
def test_a_question_or_a_year_among_the_headings_hides_no_position(content):
    assert tasks_in(content)[0] == [("Oak", 5.6, -0.2), ("Yew", 5.62, -0.21)]
