"""Time and peak memory of loading calls, beside pandas on the same file: `python -m benchmarks.loading`."""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from hytasker_core.city.dataset import SECONDS_PER_DAY, Calls, Dataset
from hytasker_core.city.towers import Towers
from hytasker_core.loading.clean_tables import calls_csv, towers_csv
from hytasker_core.loading.load import load

_USERS, _TOWERS, _DAYS = 50_000, 1_200, 14
"""The size of one fortnight of the D4D data."""
_FIRST_DAY = 15_313


def write_city(folder: Path, rows: int) -> None:
    """The clean two-table form, with rows in no order, which is the slowest to sort."""
    random = np.random.default_rng(0)
    lat, lon = random.uniform(5.3, 5.5, _TOWERS).round(5), random.uniform(-4.1, -3.9, _TOWERS).round(5)
    towers = Towers.at([f"T{number}" for number in range(_TOWERS)], lat, lon)
    seconds = (_FIRST_DAY + random.integers(_DAYS, size=rows)) * SECONDS_PER_DAY + random.integers(21_600, 82_800, rows)
    calls = Calls(random.integers(_USERS, size=rows), random.integers(_TOWERS, size=rows), seconds)
    city = Dataset("", towers, tuple(f"u{number}" for number in range(_USERS)), calls)
    (folder / "towers.csv").write_bytes(towers_csv(city))
    (folder / "calls.csv").write_bytes(calls_csv(city))


def measure(reader: str, folder: Path) -> tuple[float, float]:
    """Seconds, and the peak memory of the whole process in MB."""
    start = time.perf_counter()
    if reader == "pandas":
        pd.read_csv(folder / "calls.csv", parse_dates=["timestamp"])
    else:
        load(folder / "calls.csv", folder / "towers.csv")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - start, peak


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[500_000, 1_500_000, 5_000_000])
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    print("| Calls | HyTasker, s | pandas, s | Ratio | HyTasker, MB | pandas, MB |\n|--:|--:|--:|--:|--:|--:|")
    # A fresh process for each job, so that each peak is its own.
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
        folder = Path(scratch)
        for rows in options.rows:
            pool.submit(write_city, folder, rows).result()
            runs = [
                [pool.submit(measure, reader, folder).result() for reader in ("hytasker", "pandas")]
                for _ in range(options.repeats)
            ]
            (ours, our_mb), (theirs, their_mb) = np.min(runs, axis=0)
            print(f"| {rows:,} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} | {our_mb:,.0f} | {their_mb:,.0f} |")


if __name__ == "__main__":
    main()
