"""Measure the people that HyTasker makes up for a town's streets: how soon, with which habits, and how true to life.

The last is judged by the budget that each method needs with them, beside the budget that it needs with real calls.
STREETS names a folder of .osm.pbf files, and CITIES one of real call records. Without them, the sample town serves.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import cities_with_streets, on_all_cores, print_table, seconds_taken, street_files
from hytasker_core import Area, Settings
from hytasker_core.base.paths import TOWN_STREETS
from hytasker_core.ingest.load import street_source
from hytasker_core.methods.table import METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.simulation.comparison import Trial
from hytasker_core.synthetic.population import read_town
from hytasker_core.synthetic.recipe import Recipe

_TARGET_SHARE = 0.8
"""The share of the tasks that a budget must complete."""
_POPULATIONS = 4
_SEEDS = 12
_BUDGETS = sorted({0, *(round(1.05**step) for step in range(190))})
"""In steps of 5%, up to about 10,000."""


def seconds_to_maps(*flags: object) -> float:
    """The faster of two runs of the whole command that draws a comparison's maps."""
    with tempfile.TemporaryDirectory() as scratch:
        words = [Path(sys.executable).with_name("hytasker"), "run", "--figure", f"{scratch}/maps.html", *flags]
        command = [str(word) for word in words]
        return min(seconds_taken(lambda: subprocess.run(command, check=True, capture_output=True)) for _ in range(2))


def town_rows(files: dict[str, Path]) -> Iterator[dict[str, object]]:
    """For each street file, its people's habits, and the time to its maps beside that of the bundled sample.

    The sample has no streets to read and no people to make.
    """
    sample_seconds = seconds_to_maps()
    for name, file in files.items():
        seconds = seconds_to_maps("--streets", file)
        people = read_town(street_source(file)).people()
        towers_by_user = pd.DataFrame(vars(people.calls)).groupby("user")["tower"]
        favourite_tower_shares = towers_by_user.value_counts(normalize=True).groupby("user").max()
        yield {
            "Town": name,
            "Towers": len(people.towers),
            "Median towers a person": f"{towers_by_user.nunique().median():g}",
            "Calls at the first tower": f"{favourite_tower_shares.mean():.0%}",
            "To the maps, s": f"{seconds:.1f}",
            f"Against the sample's {sample_seconds:.1f} s": f"{seconds / sample_seconds:.1f}×",
        }


def trials(cities: Sequence[Dataset], budget: int) -> list[Trial]:
    """A scenario for each seed, taking the cities in turn."""
    return [Trial(cities[seed % len(cities)], Settings(budget=budget, seed=seed)) for seed in range(_SEEDS)]


def least_budget(cities: Sequence[Dataset], method: str) -> str:
    """Bisect for the least budget that completes the target share on average, and give it with its mean recruits."""

    def mean_share_and_recruits(budget: int) -> tuple[float, float]:
        outcomes = [trial.outcome(method) for trial in trials(cities, budget)]
        pairs = [(outcome.completed / len(outcome.tasks), len(outcome.recruits)) for outcome in outcomes]
        return np.mean(pairs, axis=0)

    # Both are indexes into the budgets.
    too_little = -1
    enough = len(_BUDGETS) - 1
    share, recruits = mean_share_and_recruits(_BUDGETS[enough])
    if share < _TARGET_SHARE:
        return f"never: {share:.0%}"
    while enough - too_little > 1:
        middle = (too_little + enough) // 2
        share, recruits_at_middle = mean_share_and_recruits(_BUDGETS[middle])
        if share >= _TARGET_SHARE:
            enough = middle
            recruits = recruits_at_middle
        else:
            too_little = middle
    return f"{_BUDGETS[enough]:,} ({recruits:.0f})"


def share_of_towers_with_a_worker(cities: Sequence[Dataset]) -> str:
    """The mean share of towers at which somebody who can be sent starts."""
    campaigns = [trial.scenario.campaign for trial in trials(cities, 0)]
    shares = [len(set(campaign.participatory.start)) / len(campaign.towers) for campaign in campaigns]
    return f"{np.mean(shares):.0%}"


def budget_rows(city: Dataset, file: Path) -> list[dict[str, str]]:
    """Each method's least budget with a city's real calls, and with people made up for its streets.

    The made-up people get only the rectangle around the real towers, or also the real numbers of towers and people.
    """
    town = read_town(street_source(file), Area.around(city.towers))
    real_sizes = {"towers": len(city.towers), "people": len(city.user_ids)}
    seeds = range(_POPULATIONS)
    cities_by_column = {
        "Real calls": [city],
        "Made up, as many towers and people": [town.populated(Recipe(seed=seed, **real_sizes)) for seed in seeds],
        "Made up, by default": [town.populated(Recipe(seed=seed)) for seed in seeds],
    }
    cases = [(cities, method) for method in METHODS for cities in cities_by_column.values()]
    budgets = iter(on_all_cores(least_budget, cases))
    rows = []
    for method in METHODS:
        rows.append({"Method": f"`{method}`", **{column: next(budgets) for column in cities_by_column}})
    shares = {column: share_of_towers_with_a_worker(cities) for column, cities in cities_by_column.items()}
    return [*rows, {"Method": "Towers at which a worker starts", **shares}]


def main() -> None:
    """Print the table of towns, and a table of budgets for each real city that has streets."""
    files = street_files() or {"sample town": TOWN_STREETS}
    print_table("From a street file to four maps", list(town_rows(files)))
    for name, city, file in cities_with_streets(files):
        print_table(f"{name}: the budget (and recruits) for {_TARGET_SHARE:.0%} of the tasks", budget_rows(city, file))


if __name__ == "__main__":
    main()
