"""What HyTasker+ completes and pays as the budget grows past what the tasks need."""

from itertools import product
from typing import Any

import pandas as pd

from benchmarks.common import all_cities, on_all_cores, print_table
from hytasker_core import Settings
from hytasker_core.model.dataset import Dataset
from hytasker_core.simulation.comparison import Trial

SEEDS, BUDGETS = range(24), (250, 800, 1600)


def measure(city: str, dataset: Dataset, budget: int, seed: int) -> dict[str, Any]:
    outcome = Trial(dataset, Settings(budget=budget, seed=seed)).outcome("hytasker-plus")
    assert outcome.forecast
    spent, expected = outcome.spent_cents / 100, (outcome.forecast.spend_cents or 0) / 100
    return {"city": city, "budget": budget, "tasks": outcome.completed, "spent": spent, "expected spend": expected}


def main() -> None:
    cases = [(*city, budget, seed) for city, budget, seed in product(all_cities().items(), BUDGETS, SEEDS)]
    means = pd.DataFrame(on_all_cores(measure, cases)).groupby(["city", "budget"], sort=False).mean().round(1)
    print_table(f"HyTasker+, means of {len(SEEDS)} seeds", means.reset_index().to_dict("records"))


if __name__ == "__main__":
    main()
