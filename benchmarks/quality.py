"""Tasks completed by every method, with HyTasker+'s bound and forecast."""

from itertools import product
from typing import Any

import pandas as pd

from benchmarks.common import named_cities, on_all_cores, print_table
from hytasker_core import Settings
from hytasker_core.experiments.statistics import Estimate
from hytasker_core.methods.table import METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.simulation.comparison import Trial

SEEDS, BUDGETS, PLUS = range(24), (200, 400, 800), "hytasker-plus"


def measure(city: str, dataset: Dataset, budget: int, seed: int) -> dict[str, Any]:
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
    cities = named_cities().items()
    runs = pd.DataFrame(on_all_cores(measure, [(*city, *rest) for city, *rest in product(cities, BUDGETS, SEEDS)]))
    means = runs.groupby(["city", "budget"])[[*METHODS, "ceiling"]].mean().round(1).reset_index()
    print_table(f"Mean tasks completed of 90, {len(SEEDS)} seeds", means.to_dict("records"))
    tight = runs[runs["budget"] < 800]
    groups = [("all, 200 and 400", tight), *((f"{city}, 200 and 400", rows) for city, rows in tight.groupby("city"))]
    print_table("HyTasker+", [gains(*group) for group in (*groups, ("all, 800", runs[runs["budget"] == 800]))])


if __name__ == "__main__":
    main()
