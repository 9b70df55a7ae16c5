"""Time and peak memory of loading calls, beside pandas on the same file: `python -m benchmarks.loading`."""

import argparse
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.memory import fresh_processes, peak_megabytes
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.load import load_with_report
from hytasker_core.ingest.read.calls.clean_tables import calls_csv, towers_csv
from hytasker_core.model.dataset import SECONDS_PER_DAY, Calls, Dataset

_USERS, _TOWERS, _DAYS = 50_000, 1_200, 14
"""The size of one fortnight of the D4D data."""
_FIRST_DAY = 15_313


def write_city(folder: Path, rows: int, shuffled: bool) -> None:
    random = np.random.default_rng(0)
    lat, lon = random.uniform(5.3, 5.5, _TOWERS).round(5), random.uniform(-4.1, -3.9, _TOWERS).round(5)
    towers = Towers.at([f"T{number}" for number in range(_TOWERS)], lat, lon)
    seconds = (_FIRST_DAY + random.integers(_DAYS, size=rows)) * SECONDS_PER_DAY + random.integers(21_600, 82_800, rows)
    calls = Calls(
        random.integers(_USERS, size=rows),
        random.integers(_TOWERS, size=rows),
        seconds if shuffled else np.sort(seconds),
    )
    city = Dataset("", towers, tuple(f"u{number}" for number in range(_USERS)), calls)
    (folder / "towers.csv").write_bytes(towers_csv(city))
    (folder / "calls.csv").write_bytes(calls_csv(city))


def measure(reader: str, folder: Path) -> tuple[float, float, float]:
    """Seconds for a process's first load, its peak memory in MB, and seconds for a later load, as in the app."""

    def seconds() -> float:
        start = time.perf_counter()
        if reader == "pandas":
            pd.read_csv(folder / "calls.csv", parse_dates=["timestamp"])
        else:
            load_with_report(folder / "calls.csv", folder / "towers.csv", Choices())
        return time.perf_counter() - start

    return seconds(), peak_megabytes(), min(seconds(), seconds())


def main() -> None:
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
            first, peak, later = np.min(runs, axis=0).T
            times = [f"{ours:.2f} | {theirs:.2f} | {ours / theirs:.1f}" for ours, theirs in (later, first)]
            print(f"| {rows:,} | {' | '.join(times)} | {peak[0]:,.0f} | {peak[1]:,.0f} |")


if __name__ == "__main__":
    main()
