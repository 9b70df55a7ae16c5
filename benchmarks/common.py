"""The cities, timing and tables that benchmarks share."""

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
_Result = TypeVar("_Result")


def named_cities() -> dict[str, Dataset]:
    """Each folder with towers.csv and calls.csv, at or under those on the command line or CITIES; else the sample."""
    found: dict[str, Dataset] = {}
    for root in filter(None, sys.argv[1:] or [os.environ.get("CITIES", "")]):
        if not (folders := sorted(towers.parent for towers in Path(root).resolve().rglob("towers.csv"))):
            sys.exit(f"There is no city in {root}. Make one with `hytasker import --out {root}/NAME`.")
        found |= {folder.name: load(folder / "calls.csv", folder / "towers.csv") for folder in folders}
    return found or {_SAMPLE: sample_city()}


def all_cities() -> dict[str, Dataset]:
    return {_SAMPLE: sample_city(), **named_cities()}


def street_files() -> dict[str, Path]:
    found = sorted(Path(os.environ["STREETS"]).rglob("*.osm.pbf")) if os.environ.get("STREETS") else []
    return {f"{file.parent.name}/{file.name}": file for file in found}


def cities_on(files: dict[str, Path]) -> Iterator[tuple[str, Dataset, Path]]:
    """Each city on the first of the files that has streets at all its towers."""
    for name, city in named_cities().items():
        for file in files.values():
            with suppress(HyTaskerError):
                laid = with_streets(city, street_source(file))
                if laid.streets and (joined := laid.streets.joined(Mode.WALK)) and joined.link_metres.max() < 1000:
                    yield name, laid, file
                    break


def timed(work: Callable[..., _Result], *arguments: Any) -> tuple[_Result, float]:
    started = perf_counter()
    return work(*arguments), perf_counter() - started


def on_all_cores(work: Callable[..., _Result], cases: Iterable[Sequence[Any]]) -> list[_Result]:
    def job(number: int, case: Sequence[Any], _: object) -> tuple[int, _Result]:
        return number, work(*case)

    finished = dict(run_in_parallel([partial(job, number, case) for number, case in enumerate(cases)], silent, ""))
    return [finished[number] for number in sorted(finished)]


def print_table(title: str, rows: Sequence[Mapping[str, object]]) -> None:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(map(str, row.values()) for row in rows)]
    print(f"\n{title}\n", *(f"| {' | '.join(line)} |" for line in lines), sep="\n", flush=True)
