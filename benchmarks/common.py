"""The real cities, timing and tables that benchmarks share."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Any, TypeVar

from hytasker_core import Dataset, load, sample_city
from hytasker_core.base.progress import silent
from hytasker_core.base.workers import as_finished

SHARED = Path(__file__).resolve().parents[2] / "shared"
_Result = TypeVar("_Result")


def city_folders() -> list[Path]:
    """The folders named on the command line, each with towers.csv and calls.csv; by default the shared cities."""
    folders = [Path(word) for word in sys.argv[1:]] or sorted(SHARED.glob("data/cities/*"))
    if not folders:
        sys.exit("No real cities found. Name folders that hold towers.csv and calls.csv.")
    return folders


def real_cities() -> dict[str, Dataset]:
    return {folder.name: load(folder / "calls.csv", folder / "towers.csv") for folder in city_folders()}


def all_cities() -> dict[str, Dataset]:
    return {"sample (synthetic)": sample_city(), **real_cities()}


def timed(work: Callable[..., _Result], *arguments: Any) -> tuple[_Result, float]:
    started = perf_counter()
    return work(*arguments), perf_counter() - started


def on_all_cores(work: Callable[..., _Result], cases: Iterable[Sequence[Any]]) -> list[_Result]:
    def job(number: int, case: Sequence[Any], _: object) -> tuple[int, _Result]:
        return number, work(*case)

    finished = dict(as_finished([partial(job, number, case) for number, case in enumerate(cases)], silent, ""))
    return [finished[number] for number in sorted(finished)]


def print_table(title: str, rows: Sequence[Mapping[str, object]]) -> None:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(map(str, row.values()) for row in rows)]
    print(f"\n{title}\n", *(f"| {' | '.join(line)} |" for line in lines), sep="\n", flush=True)
