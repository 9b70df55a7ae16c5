"""The examples on seeds that played no part in choosing them, and the map of when mixing pays for each city."""

from dataclasses import replace

import numpy as np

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
from hytasker_core.synthetic.samples import bundled

FRESH_SEEDS = range(2000, 2048)


def scores(example: Example, seed: int) -> list[int]:
    """Each of the paper's methods' tasks, and then those that HyTasker's recruits did."""
    outcomes = Trial(bundled(example.sample), replace(example.settings, seed=seed)).compare(PAPER_METHODS).outcomes
    return [*(outcome.completed for outcome in outcomes.values()), outcomes["hytasker"].count(Status.OPPORTUNISTIC)]


def example_row(name: str) -> dict[str, str]:
    example = EXAMPLES[name]
    opp, par, hybrid, hytasker, by_recruits = np.array(on_all_cores(scores, [(example, s) for s in FRESH_SEEDS])).T
    means = {
        method: f"{tasks.mean():.1f}" for method, tasks in zip(PAPER_METHODS, (opp, par, hybrid, hytasker), strict=True)
    }
    return {
        "Example": name,
        **means,
        "Of those, by recruits": f"{by_recruits.sum() / hytasker.sum():.0%}",
        "Over `bp-hybrid`": str(Estimate.of(hytasker - hybrid)),
        "Seeds behind it": f"{np.mean(hytasker < hybrid):.0%}",
    }


def print_map(name: str, dataset: Dataset) -> None:
    choice = SweepChoice()
    sweep = choice.sweep(Trial(dataset, OPENING_EXAMPLE.settings), [METHODS[method] for method in choice.methods])
    results, seconds = timed(lambda: results_table(sweep.run()))
    table = gains_table(GainMap.of(sweep, results)).reset_index()
    print_table(f"{name}: the gain by budget, in {seconds:.1f} s", [dict(row) for _, row in table.iterrows()])


def main() -> None:
    print_table(f"Tasks completed, as the mean of {len(FRESH_SEEDS)} seeds", [example_row(name) for name in EXAMPLES])
    for name, dataset in {"made-up town": bundled(OPENING_EXAMPLE.sample), **named_cities()}.items():
        print_map(name, dataset)


if __name__ == "__main__":
    main()
