"""Streets: from a file to a table beside OSMnx, a comparison beside the grid, and growth with size.

STREETS names a folder with .osm.pbf files at or under it, and CITIES those with calls. Without, a made-up town serves.
"""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import osmium
from osmium.osm import mutable

from benchmarks.common import cities_on, print_table, street_files, timed
from benchmarks.memory import fresh_processes, peak_megabytes
from hytasker_core import Settings, sample_city
from hytasker_core.base.arrays import Floats
from hytasker_core.geo.osm.reader import read_streets
from hytasker_core.geo.places import KM_PER_DEGREE, Places
from hytasker_core.geo.travel import Mode
from hytasker_core.ingest.load import street_source
from hytasker_core.methods.table import PAPER_METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.simulation.comparison import Trial

_PLACES, _REPEATS, _SEEDS = 100, 2, 5
_BLOCK_DEGREES = 0.1 / KM_PER_DEGREE


def write_made_up_town(path: Path, corners: int, centre: tuple[float, float] = (0, 10)) -> Floats:
    """Crooked blocks of 100 m. Each street has a bend, one in ten is missing and one in five is one-way."""
    random, side = np.random.default_rng(0), round(corners**0.5)
    at = np.indices((side, side)).reshape(2, -1).T
    spots = centre + _BLOCK_DEGREES * (at - side / 2 + random.uniform(-0.3, 0.3, at.shape))
    ends = [(a, a + step) for axis, step in ((0, side), (1, 1)) for a in np.flatnonzero(at[:, axis] < side - 1)]
    ends = [pair for pair in ends if random.random() < 0.9]
    bends = spots[np.array(ends)].mean(axis=1) + _BLOCK_DEGREES * random.uniform(-0.1, 0.1, (len(ends), 2))
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for number, (lat, lon) in enumerate(np.vstack([spots, bends]).tolist(), start=1):
            writer.add_node(mutable.Node(id=number, location=(lon, lat)))
        for number, (a, b) in enumerate(ends, start=1):
            tags = {"highway": "residential", "oneway": "yes" if random.random() < 0.2 else "no"}
            nodes = [int(a) + 1, len(spots) + number, int(b) + 1][:: random.choice([1, -1])]
            writer.add_way(mutable.Way(id=number, nodes=nodes, tags=tags))
    return spots


def write_streets_alone(source: Path, xml: Path) -> Floats:
    """OSMnx reads only XML, and no way that lacks a node. Give the spots on the streets."""
    reading = osmium.FileProcessor(source).with_locations().with_filter(osmium.filter.KeyFilter("highway"))
    spots: dict[int, tuple[float, float]] = {}
    ways = []
    for way in reading:
        if isinstance(way, osmium.osm.Way) and all(node.location.valid() for node in way.nodes):
            spots |= {node.ref: (node.lon, node.lat) for node in way.nodes}
            tags = {key: way.tags[key] for key in ("highway", "oneway") if key in way.tags}
            ways.append(mutable.Way(id=way.id, nodes=[node.ref for node in way.nodes], tags=tags))
    with osmium.SimpleWriter(xml, overwrite=True) as writer:
        for number in sorted(spots):
            writer.add_node(mutable.Node(id=number, location=spots[number]))
        for street in ways:
            writer.add_way(street)
    return np.array(list(spots.values()))[:, ::-1]


def places_among(spots: Floats) -> Places:
    lat, lon = np.random.default_rng(0).permutation(spots)[:_PLACES].T
    return Places.at([f"P{number}" for number in range(_PLACES)], lat, lon)


def our_table(file: Path, places: Places, mode: Mode) -> None:
    read_streets(street_source(file), places).travel(mode)


def osmnx_table(xml: Path, places: Places) -> list[list[float]]:
    import networkx as nx
    import osmnx
    from scipy.spatial import KDTree

    graph = osmnx.graph_from_xml(xml, bidirectional=True)
    nodes, spots = list(graph), [(node["y"], node["x"] * places.lon_scale) for node in graph.nodes.values()]
    nearest = [nodes[at] for at in KDTree(spots).query(np.column_stack([places.lat, places.lon * places.lon_scale]))[1]]
    searches = (nx.single_source_dijkstra_path_length(graph, node, weight="length") for node in nearest)
    return [[metres.get(node, np.inf) for node in nearest] for metres in searches]


def against_osmnx(name: str, file: Path, scratch: Path) -> dict[str, object]:
    places = places_among(write_streets_alone(file, xml := scratch / "streets.osm"))
    runs = [(timed(our_table, file, places, Mode.WALK)[1], timed(osmnx_table, xml, places)[1]) for _ in range(2)]
    ours, theirs = np.min(runs, axis=0)
    return {"Town": name, "Ours, s": f"{ours:.2f}", "OSMnx, s": f"{theirs:.2f}", "Ratio": f"{ours / theirs:.2f}"}


def against_the_grid(name: str, city: Dataset) -> Iterator[dict[str, object]]:
    for label, methods in (("The paper's four", PAPER_METHODS), ("HyTasker+", ("hytasker-plus",))):
        Trial(city, Settings()).compare(methods)
        seconds = np.zeros(2)
        for settings in (Settings(seed=seed, budget=budget) for seed in range(_SEEDS) for budget in (200, 800)):
            both = [replace(settings, distance=distance) for distance in ("streets", "grid")]
            seconds += np.min([[timed(Trial(city, one).compare, methods)[1] for one in both] for _ in range(2)], axis=0)
        streets, grid = seconds / (2 * _SEEDS)
        times = {"Streets, s": f"{streets:.3f}", "Grid, s": f"{grid:.3f}", "Ratio": f"{streets / grid:.2f}"}
        yield {"City": name, "Methods": label, **times}


def time_and_memory(file: Path, places: Places, mode: Mode) -> tuple[float, float]:
    """Memory beyond what the libraries take."""
    before = peak_megabytes()
    return timed(our_table, file, places, mode)[1], peak_megabytes() - before


def growth(scratch: Path) -> Iterator[dict[str, object]]:
    file, sizes = scratch / "made-up.osm.pbf", (25_000, 250_000)
    cases = {
        "Walking": (Mode.WALK, np.inf),
        "Driving": (Mode.DRIVE, np.inf),
        "Walking in its middle 2 km": (Mode.WALK, 1),
    }
    costs: dict[str, list[Floats]] = {case: [] for case in cases}
    with fresh_processes() as pool:
        for corners in sizes:
            spots = pool.submit(write_made_up_town, file, corners).result()
            for case, (mode, km) in cases.items():
                places = places_among(spots[KM_PER_DEGREE * np.abs(spots - spots.mean(axis=0)).max(axis=1) < km])
                runs = [pool.submit(time_and_memory, file, places, mode).result() for _ in range(_REPEATS)]
                costs[case].append(np.min(runs, axis=0))
    for case, (small, large) in costs.items():
        seconds, megabytes = (f"{a:,.1f} → {b:,.1f}, {b / a:.1f}×" for a, b in zip(small, large, strict=True))
        yield {f"From {sizes[0]:,} corners to {sizes[1]:,}": case, "Seconds": seconds, "MB": megabytes}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        print_table("Ten times the streets", list(growth(scratch)))
        if not (files := street_files()):
            towers, files = sample_city().towers, {"made up": scratch / "made-up.osm.pbf"}
            write_made_up_town(files["made up"], 60_000, (float(towers.lat.mean()), float(towers.lon.mean())))
        print_table("File to table", [against_osmnx(name, file, scratch) for name, file in files.items()])
        if rows := [row for name, city, _ in cities_on(files) for row in against_the_grid(name, city)]:
            print_table("A comparison", rows)


if __name__ == "__main__":
    main()
