"""Made-up people: the time from a street file to the maps, their habits, and their budgets beside real calls'.

STREETS names a folder with .osm.pbf files at or under it, and CITIES those with calls. Without, the sample town serves.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import cities_on, on_all_cores, print_table, street_files, timed
from hytasker_core import Area, Settings
from hytasker_core.base.paths import TOWN_STREETS
from hytasker_core.ingest.load import street_source
from hytasker_core.methods.table import METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.simulation.comparison import Trial
from hytasker_core.synthetic.population import read_town
from hytasker_core.synthetic.recipe import Recipe

_SHARE = 0.8
_POPULATIONS, _SEEDS = 4, 12
_BUDGETS = sorted({0, *(round(1.05**step) for step in range(190))})
"""Up to about 10,000."""


def seconds_to_maps(*flags: object) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        command = [Path(sys.executable).with_name("hytasker"), "run", "--figure", f"{scratch}/maps.html", *flags]
        runs = [timed(lambda: subprocess.run(list(map(str, command)), check=True, capture_output=True)) for _ in "ab"]
    return min(seconds for _, seconds in runs)


def first_maps(files: dict[str, Path]) -> Iterator[dict[str, object]]:
    """The whole command, beside the same on the Abidjan sample, which has no streets to read or people to make."""
    sample = seconds_to_maps()
    for name, file in files.items():
        seconds, people = seconds_to_maps("--streets", file), read_town(street_source(file)).people()
        calls = pd.DataFrame(vars(people.calls)).groupby("user")["tower"]
        yield {
            "Town": name,
            "Towers": len(people.towers),
            "Median towers a person": f"{calls.nunique().median():g}",
            "Calls at the first tower": f"{calls.value_counts(normalize=True).groupby('user').max().mean():.0%}",
            "To the maps, s": f"{seconds:.1f}",
            f"Against the sample's {sample:.1f} s": f"{seconds / sample:.1f}×",
        }


def trials(cities: Sequence[Dataset], budget: int) -> list[Trial]:
    return [Trial(cities[seed % len(cities)], Settings(budget=budget, seed=seed)) for seed in range(_SEEDS)]


def least_budget(cities: Sequence[Dataset], method: str) -> str:
    """For the share of the tasks on average over the seeds, to within 5%, and the recruits that this pays."""

    def played(budget: int) -> tuple[float, float]:
        outcomes = [trial.outcome(method) for trial in trials(cities, budget)]
        return np.mean([(one.completed / len(one.tasks), len(one.recruits)) for one in outcomes], axis=0)

    short, enough = -1, len(_BUDGETS) - 1
    share, recruits = played(_BUDGETS[enough])
    if share < _SHARE:
        return f"never: {share:.0%}"
    while enough - short > 1:
        middle = (short + enough) // 2
        share, hired = played(_BUDGETS[middle])
        short, enough, recruits = (short, middle, hired) if share >= _SHARE else (middle, enough, recruits)
    return f"{_BUDGETS[enough]:,} ({recruits:.0f})"


def manned(cities: Sequence[Dataset]) -> str:
    campaigns = [trial.scenario.campaign for trial in trials(cities, 0)]
    return f"{np.mean([len(set(one.participatory.start)) / len(one.towers) for one in campaigns]):.0%}"


def trust(city: Dataset, file: Path) -> list[dict[str, str]]:
    """The made-up people get the real towers' rectangle and nothing else, or also the real numbers."""
    town = read_town(street_source(file), Area.around(city.towers))
    sizes = {"towers": len(city.towers), "people": len(city.user_ids)}
    kinds = {
        "Real calls": [city],
        "Made up, as many towers and people": [town.populated(Recipe(seed=n, **sizes)) for n in range(_POPULATIONS)],
        "Made up, by default": [town.populated(Recipe(seed=n)) for n in range(_POPULATIONS)],
    }
    budgets = iter(on_all_cores(least_budget, [(cities, method) for method in METHODS for cities in kinds.values()]))
    rows = [{"Method": f"`{method}`", **{kind: next(budgets) for kind in kinds}} for method in METHODS]
    return [*rows, {"Method": "Towers at which a worker starts", **{kind: manned(kinds[kind]) for kind in kinds}}]


def main() -> None:
    files = street_files() or {"sample town": TOWN_STREETS}
    print_table("From a street file to four maps", list(first_maps(files)))
    for name, city, file in cities_on(files):
        print_table(f"{name}: the budget (and recruits) for {_SHARE:.0%} of the tasks", trust(city, file))


if __name__ == "__main__":
    main()
