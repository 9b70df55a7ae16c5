"""Measure the tasks that every method completes, and how good HyTasker+'s routes and forecasts are.

The ceiling is the most tasks that any method could have completed. The bound is the most that any routes could serve.
"""

from itertools import product
from typing import Any

import pandas as pd

from benchmarks.common import named_cities, on_all_cores, print_table
from hytasker_core import Settings
from hytasker_core.experiments.statistics import Estimate
from hytasker_core.methods.table import METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.simulation.comparison import Trial

SEEDS = range(24)
BUDGETS = (200, 400, 800)
PLUS = "hytasker-plus"


def measure(city: str, dataset: Dataset, budget: int, seed: int) -> dict[str, Any]:
    """Run all methods on one scenario, and give one row of results."""
    comparison = Trial(dataset, Settings(budget=budget, seed=seed)).compare(METHODS, with_ceiling=True)
    plus = comparison.outcomes[PLUS]
    assert plus.forecast
    return {
        "city": city,
        "budget": budget,
        "seed": seed,
        **{method: outcome.completed for method, outcome in comparison.outcomes.items()},
        "ceiling": comparison.ceiling,
        "dispatched": plus.dispatch.served,
        "bound": plus.dispatch.bound,
        "forecast": plus.forecast.mean,
        "is_in_interval": plus.forecast.low <= plus.completed <= plus.forecast.high,
    }


def summary_row(name: str, runs: pd.DataFrame) -> dict[str, str]:
    """How HyTasker+ did over a group of scenarios."""

    def lead(method: str, other: str) -> str:
        """As a share, and in tasks with an interval. A city's seed is one sample, whatever the budgets."""
        gap = Estimate.of((runs[method] - runs[other]).groupby([runs["city"], runs["seed"]]).mean())
        return f"{runs[method].mean() / runs[other].mean() - 1:+.1%} ({gap})"

    return {
        "Scenarios": name,
        "Over `hytasker`": lead(PLUS, "hytasker"),
        "Over `bp-hybrid-hindsight`": lead(PLUS, "bp-hybrid-hindsight"),
        "Ceiling over `hytasker`": f"{runs['ceiling'].mean() / runs['hytasker'].mean() - 1:+.1%}",
        "Dispatched, of the linear bound": f"{runs['dispatched'].sum() / runs['bound'].sum():.1%}",
        "Interval holds": f"{runs['is_in_interval'].mean():.0%}",
        "Forecast over outcome": f"{runs['forecast'].mean() / runs[PLUS].mean() - 1:+.1%}",
    }


def main() -> None:
    """Print all methods' means by city and budget, and then HyTasker+'s summary for tight and ample budgets."""
    combinations = product(named_cities().items(), BUDGETS, SEEDS)
    cases = [(city, dataset, budget, seed) for (city, dataset), budget, seed in combinations]
    runs = pd.DataFrame(on_all_cores(measure, cases))
    mean_tasks = runs.groupby(["city", "budget"])[[*METHODS, "ceiling"]].mean().round(1).reset_index()
    print_table(f"Mean tasks completed of 90, {len(SEEDS)} seeds", mean_tasks.to_dict("records"))

    tight_runs = runs[runs["budget"] < 800]
    rows = [summary_row("all, 200 and 400", tight_runs)]
    for city, city_runs in tight_runs.groupby("city"):
        rows.append(summary_row(f"{city}, 200 and 400", city_runs))
    rows.append(summary_row("all, 800", runs[runs["budget"] == 800]))
    print_table("HyTasker+", rows)


if __name__ == "__main__":
    main()
