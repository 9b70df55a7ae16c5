"""What the benchmarks share: the data to measure on, timing, and printing tables.

A city is a folder with towers.csv and calls.csv. The variable CITIES, or the command line, names where to find them.
The variable STREETS names a folder with OpenStreetMap files.
"""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Any, TypeVar

from hytasker_core import HyTaskerError, load, sample_city
from hytasker_core.base.parallel import run_in_parallel
from hytasker_core.base.progress import silent
from hytasker_core.geo.travel import Mode
from hytasker_core.ingest.load import street_source, with_streets
from hytasker_core.model.dataset import Dataset

_SAMPLE = "sample (synthetic)"
_MAX_METRES_TO_A_STREET = 1000
_Result = TypeVar("_Result")


def named_cities() -> dict[str, Dataset]:
    """The cities at or under the folders on the command line or in CITIES, by name. With none, the bundled sample."""
    roots = sys.argv[1:] or [os.environ.get("CITIES", "")]
    cities: dict[str, Dataset] = {}
    for root in filter(None, roots):
        folders = sorted(towers.parent for towers in Path(root).resolve().rglob("towers.csv"))
        if not folders:
            sys.exit(f"There is no city in {root}. Make one with `hytasker import --out {root}/NAME`.")
        for folder in folders:
            cities[folder.name] = load(folder / "calls.csv", folder / "towers.csv")
    return cities or {_SAMPLE: sample_city()}


def all_cities() -> dict[str, Dataset]:
    """The bundled sample, and then the named cities."""
    return {_SAMPLE: sample_city(), **named_cities()}


def street_files() -> dict[str, Path]:
    """The .osm.pbf files at or under STREETS, each by its folder's name and its own."""
    root = os.environ.get("STREETS")
    if not root:
        return {}
    return {f"{file.parent.name}/{file.name}": file for file in sorted(Path(root).rglob("*.osm.pbf"))}


def cities_with_streets(files: dict[str, Path]) -> Iterator[tuple[str, Dataset, Path]]:
    """Each named city that one of the street files covers: its name, its data with those streets, and the file."""
    for name, city in named_cities().items():
        for file in files.values():
            with suppress(HyTaskerError):
                city_with_streets = with_streets(city, street_source(file))
                if _has_a_street_near_every_tower(city_with_streets):
                    yield name, city_with_streets, file
                    break


def _has_a_street_near_every_tower(city: Dataset) -> bool:
    if not city.streets:
        return False
    links = city.streets.joined(Mode.WALK)
    if not links:
        return False
    return bool(links.link_metres.max() < _MAX_METRES_TO_A_STREET)


def timed(function: Callable[..., _Result], *arguments: Any) -> tuple[_Result, float]:
    """Call a function, and give its result and the seconds that it took."""
    started = perf_counter()
    result = function(*arguments)
    return result, perf_counter() - started


def seconds_taken(function: Callable[..., object], *arguments: Any) -> float:
    """Call a function, and give the seconds that it took."""
    _, seconds = timed(function, *arguments)
    return seconds


def on_all_cores(function: Callable[..., _Result], cases: Iterable[Sequence[Any]]) -> list[_Result]:
    """Call a function with each case's arguments in parallel threads, and give the results in the cases' order."""

    def run_case(number: int, case: Sequence[Any], _progress: object) -> tuple[int, _Result]:
        return number, function(*case)

    jobs = [partial(run_case, number, case) for number, case in enumerate(cases)]
    results = dict(run_in_parallel(jobs, silent, ""))
    return [results[number] for number in sorted(results)]


def print_table(title: str, rows: Sequence[Mapping[str, object]]) -> None:
    """Print a Markdown table, whose headings are the keys of the first row."""
    headings = list(rows[0])
    lines = [headings, ["---"] * len(headings)]
    for row in rows:
        lines.append([str(value) for value in row.values()])
    print(f"\n{title}\n")
    for cells in lines:
        print(f"| {' | '.join(cells)} |", flush=True)
