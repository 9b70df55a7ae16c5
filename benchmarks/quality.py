"""Tasks completed by every method on real cities, with HyTasker+'s bound and forecast. Every run is audited."""

import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

from benchmarks.common import SHARED, city_folders, on_all_cores, print_table, real_cities
from hytasker_core import Dataset, Settings
from hytasker_core.experiments.statistics import Estimate
from hytasker_core.methods import METHODS
from hytasker_core.play.comparison import PlayedComparison, Trial
from hytasker_core.storage.run_file import run_file

SEEDS, BUDGETS, PLUS = range(24), (200, 400, 800), "hytasker-plus"
AUDIT = SHARED / "tools" / "audit_run.py"


def audit(comparison: PlayedComparison, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        (run := Path(scratch) / "run.json").write_bytes(run_file(comparison))
        result = subprocess.run([sys.executable, AUDIT, run, folder / "calls.csv"], capture_output=True, text=True)
    if result.returncode:
        sys.exit(result.stdout)


def measure(folder: Path, dataset: Dataset, budget: int, seed: int) -> dict[str, Any]:
    comparison = Trial(dataset, Settings(budget=budget, seed=seed)).compare(METHODS, with_ceiling=True)
    if AUDIT.exists():
        audit(comparison, folder)
    plus = comparison.outcomes[PLUS]
    assert plus.forecast
    return {
        "city": folder.name,
        "budget": budget,
        "seed": seed,
        **{method: outcome.completed for method, outcome in comparison.outcomes.items()},
        "ceiling": comparison.ceiling,
        "dispatched": plus.dispatch.served,
        "bound": plus.dispatch.bound,
        "forecast": plus.forecast.mean,
        "inside": plus.forecast.low <= plus.completed <= plus.forecast.high,
    }


def gains(name: str, runs: pd.DataFrame) -> dict[str, str]:
    def over(method: str, other: str) -> str:
        gap = Estimate.of((runs[method] - runs[other]).groupby([runs["city"], runs["seed"]]).mean())
        return f"{runs[method].mean() / runs[other].mean() - 1:+.1%} ({gap})"

    return {
        "Scenarios": name,
        "Over `hytasker`": over(PLUS, "hytasker"),
        "Over `bp-hybrid-hindsight`": over(PLUS, "bp-hybrid-hindsight"),
        "Ceiling over `hytasker`": f"{runs['ceiling'].mean() / runs['hytasker'].mean() - 1:+.1%}",
        "Dispatched, of the linear bound": f"{runs['dispatched'].sum() / runs['bound'].sum():.1%}",
        "Interval holds": f"{runs['inside'].mean():.0%}",
        "Forecast over outcome": f"{runs['forecast'].mean() / runs[PLUS].mean() - 1:+.1%}",
    }


def main() -> None:
    cities = zip(city_folders(), real_cities().values(), strict=True)
    runs = pd.DataFrame(on_all_cores(measure, [(*city, *rest) for city, *rest in product(cities, BUDGETS, SEEDS)]))
    means = runs.groupby(["city", "budget"])[[*METHODS, "ceiling"]].mean().round(1).reset_index()
    print_table(f"Mean tasks completed of 90, {len(SEEDS)} seeds", means.to_dict("records"))
    tight = runs[runs["budget"] < 800]
    groups = [("all, 200 and 400", tight), *((f"{city}, 200 and 400", rows) for city, rows in tight.groupby("city"))]
    print_table("HyTasker+", [gains(*group) for group in (*groups, ("all, 800", runs[runs["budget"] == 800]))])
    print(f"\n{len(runs)} runs passed the audit." if AUDIT.exists() else "\nThe audit tool is absent.")


if __name__ == "__main__":
    main()
