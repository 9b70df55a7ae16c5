"""Made-up people on street files: where they live, work and have their towers."""

import gzip
import re
from collections import defaultdict
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import osmium
import pytest
import shapely

from hytasker_core import Area, HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.cli.main import main
from hytasker_core.geo.area import EVERYWHERE
from hytasker_core.geo.travel import Mode
from hytasker_core.ingest.clean_tables import calls_csv, distances_csv
from hytasker_core.ingest.load import street_source, with_streets
from hytasker_core.model.settings import Settings
from hytasker_core.simulation.comparison import Trial
from hytasker_core.storage.run_file import run_file
from hytasker_core.synthetic.population import read_town
from hytasker_core.synthetic.recipe import Recipe
from tests.support.habits import calls_of, km_to_neighbour, top_shares, towers_a_person
from tests.support.land_use import buildings, plots, points, zone_in_two_ways
from tests.support.shared_files import SHARED, audit, needs_shared, usually_first
from tests.support.towns import Town, river_town

TOWNS = ["baltimore", "monaco", "boston-back-bay", "helsinki", "manhattan-downtown", "new-york", "niteroi"]


def read(town, area=EVERYWHERE, content=None):
    return read_town(Source.from_bytes("town.osm", content or town.xml()), area)


def spots_of(town, dataset):
    return town.metres(np.column_stack([dataset.towers.lat, dataset.towers.lon]))


def zone(town, west, east, **tags):
    town.area(west + 1, 1, east - 1, 999, **tags)


def outlined_buildings(town, west, east, **tags):
    for x, y in plots(west, east):
        town.relation(("way", town.area(x, y, x + 30, y + 30), "outer"), type="multipolygon", **tags)


def plain_buildings_in_a_zone(town, west, east, **tags):
    zone(town, west, east, **tags)
    buildings(town, west, east, building="yes")


@pytest.mark.parametrize(
    ("mapped_as", "housing", "working_as", "work"),
    [
        (buildings, {"building": "house"}, buildings, {"building": "office"}),
        (buildings, {"building": "apartments", "building__levels": "6;7"}, buildings, {"building": "warehouse"}),
        (outlined_buildings, {"building": "terrace"}, outlined_buildings, {"building": "school", "height": "12 m"}),
        (zone, {"landuse": "residential"}, zone, {"landuse": "industrial"}),
        (zone_in_two_ways, {"landuse": "residential"}, zone_in_two_ways, {"landuse": "retail"}),
        (zone, {"landuse": "residential"}, points, {"shop": "bakery"}),
        (buildings, {"building": "house"}, points, {"amenity": "school"}),
        (plain_buildings_in_a_zone, {"landuse": "residential"}, plain_buildings_in_a_zone, {"landuse": "commercial"}),
    ],
)
def test_homes_follow_housing_and_days_follow_work_however_they_are_mapped(mapped_as, housing, working_as, work):
    town = Town().blocks(0, 0, 2000, 1000)
    mapped_as(town, 0, 1000, **housing)
    working_as(town, 1000, 2000, **work)
    people = read(town).people()
    calls = calls_of(people).assign(east=spots_of(town, people)[people.calls.tower, 0] > 1000)
    first = calls.groupby([calls["hour"].between(1, 5), calls["hour"].between(10, 14), "user"])["east"].mean()
    at_night, by_day = first[True, False].mean(), first[False, True].mean()
    assert at_night < (0.4 if working_as is points else 0.15)  # Flats may lie over the shops.
    assert by_day > at_night + 0.2


def test_with_bare_streets_both_follow_their_density():
    town = Town().blocks(0, 0, 1200, 1200, 60).blocks(1200, 0, 2400, 1200, 240)
    made = read(town)
    ground, people = made.settlement.ground, made.people(Recipe(towers=30))
    west = town.metres(ground.plane.degrees(ground.spots))[:, 0] < 1200
    assert 0.75 < ground.homes[west].sum() <= ground.daytime[west].sum() < 0.97
    km, west = km_to_neighbour(people.towers), spots_of(town, people)[:, 0] < 1200
    assert km[west].mean() < 0.8 * km[~west].mean()
    assert made.settlement.mapped == (0, 0)


def test_a_few_mapped_houses_do_not_empty_the_rest_of_the_town():
    town = Town().blocks(0, 0, 3000, 1000)
    buildings(town, 0, 100, building="house")
    ground = read(town).settlement.ground
    assert ground.homes[town.metres(ground.plane.degrees(ground.spots))[:, 0] > 1500].sum() == pytest.approx(
        0.5, abs=0.1
    )


def test_no_tower_stands_on_a_bridge_a_pier_a_country_road_or_an_islet_with_no_bridge():
    town = Town(bounds=(-6000, -1500, 3500, 2000)).blocks(0, 0, 1000, 1000).blocks(1600, 0, 2600, 1000)
    town.area(1020, -100, 1580, 2500, natural="water")
    town.way((-7000, -100), (4000, -100), natural="coastline")
    town.street((1000, 500), (1600, 500), bridge="yes")
    town.street((1000, 800), (1600, 800))  # A bridge that is not tagged as one.
    town.street((500, 0), (500, -900), highway="pedestrian")
    town.street((0, 500), (-5500, 500), highway="secondary")
    town.area(1900, -1100, 2400, -700, natural="coastline")
    town.blocks(2000, -1000, 2200, -800)
    made = read(town)
    for seed in range(5):
        east, north = spots_of(town, made.people(Recipe(people=10, towers=60, seed=seed))).T
        assert (north.min() > -90, east.min() > -1500, ((east > 1020) & (east < 1580)).sum()) == (True, True, 0)
        assert 20 < (east > 1500).sum() < 40


def test_two_halves_with_no_bridge_both_get_people_and_a_doubt():
    town = Town().blocks(0, 0, 1000, 1000).blocks(1600, 0, 2600, 1000)
    town.area(1020, -500, 1580, 1500, natural="water")
    assert "No way on foot" in read(town).populated().streets.travel(Mode.WALK).warnings[0]


@pytest.mark.parametrize(
    "town",
    [
        Town().blocks(0, 0, 200, 100),
        Town(-16.8, 179.995).blocks(0, 0, 1500, 1000),
        Town(-16.8, -179.995).blocks(-1500, 0, 0, 1000),
        Town(78.2, 15.6).blocks(0, 0, 1500, 1000),
        Town(0, 0).blocks(-500, -500, 500, 500),
        Town(bounds=(-200_000, -200_000, 200_000, 200_000)).blocks(0, 0, 1500, 1000),
    ],
    ids=["hamlet", "to 180", "from 180", "arctic", "null island", "wide bounds"],
)
def test_odd_towns_get_people_on_their_streets(town):
    people = read(town).populated()
    assert people.streets.joined(Mode.WALK).link_metres.max() < 2
    assert 2 <= towers_a_person(people).median() <= 6
    assert Trial(people, Settings()).outcome("par").completed > 45


def test_areas_that_enclose_nothing_or_cross_themselves_do_no_harm():
    town = Town().blocks(0, 0, 1000, 1000)
    for tags in ({"landuse": "residential"}, {"leisure": "park"}, {"building": "yes"}, {"man_made": "pier"}):
        town.way((10, 10), (10, 10), (10, 10), **tags)
        town.way((10, 10), (90, 90), (10, 10), **tags)
        town.way((10, 10), (90, 90), (90, 10), (10, 90), (10, 10), **tags)
        town.way((10, 10), **tags)
        town.way(**tags)
        town.relation(("way", 9999, "outer"), type="multipolygon", **tags)
    assert len(read(town).populated().towers) >= 12


@pytest.mark.parametrize("highway", ["footway", "pedestrian", "track", "service"])
def test_a_town_of_paths_alone_gets_people(highway):
    town = Town().blocks(0, 0, 1000, 1000)
    for _, tags in town.ways:
        tags["highway"] = highway
    assert len(read(town).people().towers) >= 12


def with_own_coordinates(town):
    root = town.tree()
    nodes = {node.get("id"): node for node in root.findall("node")}
    for part in root.iter("nd"):
        part.attrib |= {name: nodes[part.get("ref")].get(name) for name in ("lat", "lon")}
    for node in nodes.values():
        root.remove(node)
    return ElementTree.tostring(root)


def test_every_form_of_a_file_gives_the_same_people(tmp_path):
    town = Town().blocks(0, 0, 2000, 1000)
    buildings(town, 0, 1000, building="house")
    zone(town, 1000, 2000, landuse="retail")
    with osmium.SimpleWriter(tmp_path / "town.pbf") as writer:
        osmium.apply(town.save(tmp_path), writer)
    forms = [town.xml(), gzip.compress(town.xml()), (tmp_path / "town.pbf").read_bytes(), with_own_coordinates(town)]
    assert len({read(town, content=form).people().digest for form in forms}) == 1
    never_uploaded = read(town, content=re.sub(rb'\b(id|ref)="', rb'\1="-', town.xml()))
    assert list(never_uploaded.settlement.mapped) == pytest.approx([*read(town).settlement.mapped], abs=0.1)


@pytest.fixture(scope="module")
def region():
    """A town far east of a village, with a ferry's worth of path that leaves for another continent."""
    town = Town().blocks(0, 0, 1000, 1000, 250)
    for x in range(40_000, 43_000, 500):
        for y in range(0, 3000, 500):
            town.blocks(x, y, x + 500, y + 500, 250)
    town.street((0, 0), (-3_000_000, 2_000_000), highway="path")
    return town


def test_of_a_region_the_densest_part_is_taken_unless_an_area_is_chosen(region):
    usual, village = read(region), read(region, Area(centre=region.degrees((500, 500)), radius_km=0.4))
    boxed = read(region, Area(box=(*region.degrees((41_000, -50)), *region.degrees((42_000, 1000)))))
    assert (usual.leaves_out_streets, village.leaves_out_streets) == (True, False)
    assert spots_of(region, usual.people())[:, 0].min() > 39_990
    assert np.hypot(*(spots_of(region, village.people()) - 500).T).max() < 402
    assert (np.abs(spots_of(region, boxed.people()) - (41_500, 500)) < 503).all()


@pytest.mark.parametrize(
    ("area", "words"),
    [
        (Area(centre=(10, 0)), "no streets to walk in the chosen area. It has some around 0.0., 10.0.*latitude first"),
        (Area(box=(0.03, 10, 0.031, 10.01)), "no streets to walk in the chosen area"),
        (Area(box=(0, 10, 0, 10)), "no streets to walk in the chosen area"),
        (Area(centre=(0, 10), radius_km=500), "limit of 60 km across"),
        (Area(busiest=50), "a box or a circle"),
    ],
)
def test_an_area_that_cannot_serve_is_refused(area, words):
    with pytest.raises(HyTaskerError, match=words):
        read(Town().blocks(0, 0, 1000, 1000), area)


@pytest.mark.parametrize("bounds", [None, (-100, -100, 600, 600)])
@pytest.mark.parametrize(
    ("tags", "length", "words"),
    [
        ({"building": "yes"}, 500, "holds no streets"),
        ({"highway": "motorway"}, 500, "no streets that people could live on"),
        ({"highway": "residential"}, 20, "too few streets for two towers"),
    ],
)
def test_a_file_with_nowhere_to_live_is_refused(bounds, tags, length, words):
    town = Town(bounds=bounds)
    town.way((10, 10), (length, 10), **tags)
    with pytest.raises(HyTaskerError, match=words):
        read(town).people()


def test_the_distances_are_those_that_the_saved_tables_get():
    town, _ = river_town()
    people = read(town).populated()
    again = with_streets(people, Source.from_bytes("town.osm", town.xml()))
    assert distances_csv(people.streets.travel(Mode.DRIVE)) == distances_csv(again.streets.travel(Mode.DRIVE))


def test_real_files_in_the_folder_are_never_replaced(tmp_path, capsys):
    words = ["population", "--streets", str(river_town()[0].save(tmp_path)), "--people", "20", "--out"]
    assert [main([*words, str(tmp_path / "out")]) for _ in range(2)] == [0, 0]
    for name in ("towers.csv", "calls.csv"):
        (tmp_path / name).write_text("real")
        assert (main([*words, str(tmp_path)]), (tmp_path / name).read_text()) == (1, "real")
        assert f"{name} exists, and may hold real data" in capsys.readouterr().err


def wet_towers(file, towers):
    """By osmium's own areas, and by the side of the nearest coastline, which has the sea on its right."""
    shapes = defaultdict(list)
    reading = osmium.FileProcessor(file).with_areas().with_filter(osmium.filter.KeyFilter("natural", "waterway"))
    for one in reading:
        is_water = one.tags.get("natural") == "water" or one.tags.get("waterway") == "riverbank"
        if one.is_area() and is_water and one.num_rings()[0]:
            shapes["water"].append(shapely.from_wkb(osmium.geom.WKBFactory().create_multipolygon(one)))
        elif one.is_way() and one.tags.get("natural") == "coastline":
            nodes = [(node.lon, node.lat) if node.location.valid() else None for node in one.nodes]
            shapes["coast"] += [(a, b) for a, b in pairwise(nodes) if a and b and a != b]
    spots = shapely.points(towers.lon, towers.lat)
    wet = set(shapely.STRtree(shapes["water"]).query(spots, "within")[0])
    if shapes["coast"]:
        ends = np.array(shapes["coast"])
        tower, nearest = shapely.STRtree(shapely.linestrings(ends)).query_nearest(spots, max_distance=0.003)
        along, out = ends[nearest, 1] - ends[nearest, 0], shapely.get_coordinates(spots)[tower] - ends[nearest, 0]
        on_left = along[:, 0] * out[:, 1] > along[:, 1] * out[:, 0]
        wet |= set(tower) - set(tower[on_left])
    assert shapes["water"] or shapes["coast"]
    return wet


@needs_shared
@pytest.mark.parametrize("name", usually_first(TOWNS, 2))
def test_on_real_towns_people_have_real_habits_towers_are_dry_and_the_audit_passes(name, tmp_path):
    file = SHARED / "data/streets" / name / "streets.osm.pbf"
    people = read_town(street_source(file)).populated()
    assert 2 <= towers_a_person(people).median() <= 6
    assert 0.55 <= top_shares(people)[0] <= 0.8
    assert wet_towers(file, people.towers) == set()
    files = {
        "run.json": run_file(Trial(people, Settings(budget=150)).compare(["opp", "par", "bp-hybrid", "hytasker"])),
        "calls.csv": calls_csv(people),
        "distances.csv": distances_csv(people.streets.travel(Mode.WALK)),
    }
    for file_name, content in files.items():
        (tmp_path / file_name).write_bytes(content)
    assert "0 faults" in audit(*(tmp_path / file_name for file_name in files))
