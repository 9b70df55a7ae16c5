"""Measure what the method HyTasker+ completes and pays as the budget grows past what the tasks need."""

from itertools import product
from typing import Any

import pandas as pd

from benchmarks.common import all_cities, on_all_cores, print_table
from hytasker_core import Settings
from hytasker_core.model.dataset import Dataset
from hytasker_core.simulation.comparison import Trial

SEEDS = range(24)
BUDGETS = (250, 800, 1600)


def measure(city: str, dataset: Dataset, budget: int, seed: int) -> dict[str, Any]:
    """Run the method on one random scenario, and give one row of results."""
    outcome = Trial(dataset, Settings(budget=budget, seed=seed)).outcome("hytasker-plus")
    assert outcome.forecast
    return {
        "city": city,
        "budget": budget,
        "tasks": outcome.completed,
        "spent": outcome.spent_cents / 100,
        "expected spend": (outcome.forecast.spend_cents or 0) / 100,
    }


def main() -> None:
    """Print the means over the seeds, with a row for each city and budget."""
    combinations = product(all_cities().items(), BUDGETS, SEEDS)
    cases = [(city, dataset, budget, seed) for (city, dataset), budget, seed in combinations]
    runs = pd.DataFrame(on_all_cores(measure, cases))
    averages = runs.groupby(["city", "budget"], sort=False).mean().round(1)
    print_table(f"HyTasker+, means of {len(SEEDS)} seeds", averages.reset_index().to_dict("records"))


if __name__ == "__main__":
    main()
