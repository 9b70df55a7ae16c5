"""Measure when mixing pays: when a budget does more if it is split between recruits and sent workers.

The first table runs the teaching examples on seeds that played no part in choosing them. Then, for each city, a map
gives the gain of mixing over a grid of budgets and shares of people who can be recruited.
"""

from dataclasses import replace

import pandas as pd

from benchmarks.common import named_cities, on_all_cores, print_table, timed
from hytasker_core.experiments.choice import SweepChoice
from hytasker_core.experiments.examples import EXAMPLES, OPENING_EXAMPLE, Example
from hytasker_core.experiments.gain import GainMap
from hytasker_core.experiments.statistics import Estimate, results_table
from hytasker_core.methods.table import METHODS, PAPER_METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.outcome import Status
from hytasker_core.reports.effects import gains_table
from hytasker_core.simulation.comparison import Trial
from hytasker_core.synthetic.samples import load_sample

FRESH_SEEDS = range(2000, 2048)


def tasks_completed(example: Example, seed: int) -> dict[str, int]:
    """The tasks that each of the paper's methods completes, and under "by recruits" those of HyTasker's recruits."""
    trial = Trial(load_sample(example.sample), replace(example.settings, seed=seed))
    outcomes = trial.compare(PAPER_METHODS).outcomes
    by_method = {method: outcome.completed for method, outcome in outcomes.items()}
    return {**by_method, "by recruits": outcomes["hytasker"].count(Status.OPPORTUNISTIC)}


def example_row(name: str) -> dict[str, str]:
    """One example's means over the fresh seeds, and how HyTasker compares with the paper's other mixing method."""
    runs = pd.DataFrame(on_all_cores(tasks_completed, [(EXAMPLES[name], seed) for seed in FRESH_SEEDS]))
    lead = runs["hytasker"] - runs["bp-hybrid"]
    return {
        "Example": name,
        **{method: f"{runs[method].mean():.1f}" for method in PAPER_METHODS},
        "Of those, by recruits": f"{runs['by recruits'].sum() / runs['hytasker'].sum():.0%}",
        "Over `bp-hybrid`": str(Estimate.of(lead)),
        "Seeds behind it": f"{(lead < 0).mean():.0%}",
    }


def print_map(name: str, dataset: Dataset) -> None:
    """Run and print the map of gains that the app's Experiments page opens on."""
    choice = SweepChoice()
    sweep = choice.sweep(Trial(dataset, OPENING_EXAMPLE.settings), [METHODS[method] for method in choice.methods])
    results, seconds = timed(lambda: results_table(sweep.run()))
    table = gains_table(GainMap.of(sweep, results)).reset_index()
    print_table(f"{name}: the gain by budget, in {seconds:.1f} s", [dict(row) for _, row in table.iterrows()])


def main() -> None:
    """Print the table of examples, and each city's map."""
    print_table(f"Tasks completed, as the mean of {len(FRESH_SEEDS)} seeds", [example_row(name) for name in EXAMPLES])
    for name, dataset in {"made-up town": load_sample(OPENING_EXAMPLE.sample), **named_cities()}.items():
        print_map(name, dataset)


if __name__ == "__main__":
    main()
