"""Time and peak memory of loading calls, beside pandas on the same file: `python -m benchmarks.loading`."""

import argparse
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.memory import fresh_processes, peak_megabytes
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.clean_tables import calls_csv, towers_csv
from hytasker_core.ingest.load import load_with_report
from hytasker_core.model.dataset import SECONDS_PER_DAY, Calls, Dataset

# The size of one fortnight of the D4D call records from Côte d'Ivoire, which the HyTasker paper used.
_USERS = 50_000
_TOWERS = 1_200
_DAYS = 14
_FIRST_DAY = 15_313
"""5 December 2011, in days since 1970."""
_FIRST_SECOND = 6 * 3600
_LAST_SECOND = 23 * 3600


class Cost(NamedTuple):
    """What loading a file takes."""

    first_seconds: float
    """For a process's first load."""
    peak_megabytes: float
    later_seconds: float
    """For a later load, as in the app."""


def write_city(folder: Path, rows: int, shuffled: bool) -> None:
    """Write towers.csv, and calls.csv with so many random calls, in the order of time unless `shuffled`."""
    random = np.random.default_rng(0)
    lat = random.uniform(5.3, 5.5, _TOWERS).round(5)
    lon = random.uniform(-4.1, -3.9, _TOWERS).round(5)
    towers = Towers.at([f"T{number}" for number in range(_TOWERS)], lat, lon)
    days = _FIRST_DAY + random.integers(_DAYS, size=rows)
    seconds = days * SECONDS_PER_DAY + random.integers(_FIRST_SECOND, _LAST_SECOND, rows)
    if not shuffled:
        seconds = np.sort(seconds)
    calls = Calls(random.integers(_USERS, size=rows), random.integers(_TOWERS, size=rows), seconds)
    city = Dataset("", towers, tuple(f"u{number}" for number in range(_USERS)), calls)
    (folder / "towers.csv").write_bytes(towers_csv(city))
    (folder / "calls.csv").write_bytes(calls_csv(city))


def measure(reader: str, folder: Path) -> Cost:
    """Load the folder's calls three times with "pandas" or "hytasker". Call this in a new process."""

    def time_a_load() -> float:
        start = time.perf_counter()
        if reader == "pandas":
            pd.read_csv(folder / "calls.csv", parse_dates=["timestamp"])
        else:
            load_with_report(folder / "calls.csv", folder / "towers.csv", Choices())
        return time.perf_counter() - start

    first_seconds = time_a_load()
    peak = peak_megabytes()
    return Cost(first_seconds, peak, later_seconds=min(time_a_load(), time_a_load()))


def time_cells(our_seconds: float, pandas_seconds: float) -> str:
    """Three cells of the table: both times, and their ratio."""
    return f"{our_seconds:.2f} | {pandas_seconds:.2f} | {our_seconds / pandas_seconds:.1f}"


def main() -> None:
    """Print a Markdown table with a row for each size of file."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[500_000, 1_500_000, 5_000_000])
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--shuffled", action="store_true", help="rows in no order, in place of by time")
    options = parser.parse_args()
    print("| Calls | Load, s | pandas, s | Ratio | First load, s | pandas, s | Ratio | Peak MB | pandas, MB |")
    print("|--:" * 9 + "|")
    with tempfile.TemporaryDirectory() as scratch, fresh_processes() as pool:
        folder = Path(scratch)
        for rows in options.rows:
            pool.submit(write_city, folder, rows, options.shuffled).result()
            runs = [
                [pool.submit(measure, reader, folder).result() for reader in ("hytasker", "pandas")]
                for _ in range(options.repeats)
            ]
            ours, pandas = (Cost(*least) for least in np.min(runs, axis=0))
            later = time_cells(ours.later_seconds, pandas.later_seconds)
            first = time_cells(ours.first_seconds, pandas.first_seconds)
            print(f"| {rows:,} | {later} | {first} | {ours.peak_megabytes:,.0f} | {pandas.peak_megabytes:,.0f} |")


if __name__ == "__main__":
    main()
