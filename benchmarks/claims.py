"""Test the claims of the HyTasker paper, by running its sweeps of settings on the sample and on the named cities."""

from collections.abc import Iterator
from typing import NamedTuple

from benchmarks.common import all_cities, print_table
from hytasker_core import Settings
from hytasker_core.experiments.statistics import Estimate, gap, results_table
from hytasker_core.experiments.sweep import PRESETS, Sweep, read_values
from hytasker_core.methods.table import label_of
from hytasker_core.model.dataset import Dataset
from hytasker_core.simulation.comparison import Trial

REPEATS = 20


class Trend(NamedTuple):
    """The claim that a method completes more tasks at one value of a setting than at another."""

    method: str
    better_value: float
    worse_value: float


def claimed_trends(preset_name: str, lowest: float, highest: float) -> list[Trend]:
    """What the paper claims about the two ends of one of its sweeps."""
    if preset_name == "gamma":  # The share of people who can be recruited (OPP), and so cannot be sent (PAR).
        return [Trend("opp", highest, lowest), Trend("par", lowest, highest)]
    if preset_name in ("budget", "workers"):
        return [Trend("hytasker", highest, lowest)]
    return []


def findings(dataset: Dataset) -> Iterator[tuple[str, str]]:
    """Each claim in words, with what came out on one city."""
    slowest_recruiting_seconds = 0.0
    for name, preset in PRESETS.items():
        values = read_values(preset.setting, preset.values)
        sweep = Sweep(Trial(dataset, Settings()), preset.setting, values, preset.methods, REPEATS)
        results = results_table(sweep.run())
        slowest_recruiting_seconds = max(slowest_recruiting_seconds, results["offline_seconds"].max())
        for rival in preset.methods:
            if rival != "hytasker":
                yield f"{preset.title}: HyTasker beats {label_of(rival)}", _verdict(gap(results, "hytasker", rival))
        completed = results.pivot(index="seed", columns=["method", "value"], values="completed")
        for method, better, worse in claimed_trends(name, values[0], values[-1]):
            claim = f"{preset.title}: {label_of(method)} does more at {better:g} than at {worse:g}"
            yield claim, _verdict(Estimate.of(completed[method, better] - completed[method, worse]))
    yield "Recruiting takes under five minutes", f"at most {slowest_recruiting_seconds:.1f} s"


def _verdict(difference: Estimate) -> str:
    """Such as "ahead, +3.1 ± 0.8"."""
    return f"{difference.standing}, {difference}"


def main() -> None:
    """Print a table with a row for each claim and a column for each city."""
    rows: dict[str, dict[str, str]] = {}
    for city, dataset in all_cities().items():
        for claim, finding in findings(dataset):
            rows.setdefault(claim, {"Claim": claim})[city] = finding
    print_table(f"Paired gaps in tasks, {REPEATS} seeds, with 95% intervals", list(rows.values()))


if __name__ == "__main__":
    main()
