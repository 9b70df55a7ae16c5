"""Measure the people that HyTasker makes up for a town's streets: how soon, with which habits, and how true to life.

The last is judged by the budget that each method needs with them, beside the budget that it needs with real calls.
STREETS names a folder of .osm.pbf files, and CITIES one of real call records. Without them, the sample town serves.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import cities_with_streets, on_all_cores, print_table, seconds_taken, street_files
from hytasker_core import Area, Settings
from hytasker_core.base.paths import TOWN_STREETS
from hytasker_core.ingest.load import street_source
from hytasker_core.methods.table import METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.services.plans import DEFAULT_METHOD, budget_curve, planner_for
from hytasker_core.simulation.comparison import Trial
from hytasker_core.synthetic.population import read_town
from hytasker_core.synthetic.recipe import USUAL_RECIPE, Crowding, Recipe

_TARGET_SHARE = 0.8
"""The share of the tasks that a budget must complete."""
_POPULATIONS = 4
_SEEDS = 12
_BUDGETS = sorted({0, *(round(1.05**step) for step in range(190))})
"""In steps of 5%, up to about 10,000."""
_TOWERS_OF_THE_FIGURES = 100
_PEOPLE_OF_THE_REACH = 120
_DRAWS = 200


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


def columns_of(city: Dataset, file: Path, recipe: Recipe = USUAL_RECIPE) -> dict[str, list[Dataset]]:
    """A city's real calls, and people of each crowding made up for its streets, by the heading of their column.

    Of the real data, the made-up people get only the rectangle around the towers.
    """
    town = read_town(street_source(file), Area.around(city.towers))
    columns = {}
    for crowding in Crowding:
        recipes = [replace(recipe, seed=seed, crowding=crowding) for seed in range(_POPULATIONS)]
        columns[f"Made-up {crowding.label}"] = list(map(town.populated, recipes))
    return {**columns, "Real calls": [city]}


def planned_budgets(cities: Sequence[Dataset]) -> str:
    """The least budget that a plan forecasts, for each of a few seeds."""
    cells = []
    for trial in trials(cities, 0)[:_POPULATIONS]:
        curve = budget_curve(planner_for(trial), round(100 * _TARGET_SHARE))
        if curve.least_budget is None:
            cells.append("never")
        else:
            cells.append(f"{curve.least_budget:,g}")
    return ", ".join(cells)


def budget_rows(columns: dict[str, list[Dataset]]) -> list[dict[str, str]]:
    """Each method's least budget on the test day, what plans forecast, and how far the workers are spread."""
    cases = [(cities, method) for method in METHODS for cities in columns.values()]
    budgets = iter(on_all_cores(least_budget, cases))
    rows = [{"Method": f"`{method}`", **{column: next(budgets) for column in columns}} for method in METHODS]
    measures = {"Plans, by seed": planned_budgets, "Towers at which a worker starts": share_of_towers_with_a_worker}
    for label, measure in measures.items():
        rows.append({"Method": label, **{column: measure(cities) for column, cities in columns.items()}})
    return rows


def same_size_row(city: Dataset, file: Path) -> dict[str, str]:
    """The usual method's least budget with as many made-up towers and people as the real city has."""
    columns = columns_of(city, file, Recipe(towers=len(city.towers), people=len(city.user_ids)))
    budgets = {column: least_budget(cities, DEFAULT_METHOD) for column, cities in columns.items()}
    return {"Method": f"`{DEFAULT_METHOD}`, at the real size", **budgets}


def crowding_rows(files: dict[str, Path]) -> Iterator[dict[str, object]]:
    """For each street file, the Gini and the reach of people of each crowding, over a hundred towers."""
    for name, file in files.items():
        town = read_town(street_source(file))
        row: dict[str, object] = {"Town": name}
        for crowding in Crowding:
            people = town.people(Recipe(towers=_TOWERS_OF_THE_FIGURES, crowding=crowding))
            row[f"{crowding.label}: Gini, reach"] = gini_and_reach(people)
        yield row


def gini_and_reach(people: Dataset) -> str:
    """The Gini of the people's usual towers, and the share of the towers that is usual for any of 120 of them."""
    calls = pd.DataFrame(vars(people.calls), columns=["user", "tower"])
    usual_towers = calls.groupby("user")["tower"].agg(lambda towers: towers.value_counts().idxmax()).to_numpy()
    counts = np.bincount(usual_towers, minlength=len(people.towers))
    gini = np.abs(counts[:, None] - counts).mean() / (2 * counts.mean())
    random = np.random.default_rng(0)
    reached = [len(set(random.choice(usual_towers, _PEOPLE_OF_THE_REACH, replace=False))) for _ in range(_DRAWS)]
    return f"{gini:.2f}, {np.mean(reached) / len(people.towers):.0%}"


def main() -> None:
    """Print two tables of towns, and a table of budgets for each real city that has streets."""
    files = street_files() or {"sample town": TOWN_STREETS}
    print_table("From a street file to four maps", list(town_rows(files)))
    print_table("How crowded the people are", list(crowding_rows(files)))
    for name, city, file in cities_with_streets(files):
        title = f"{name}: the budget (and recruits) for {_TARGET_SHARE:.0%} of the tasks"
        print_table(title, [*budget_rows(columns_of(city, file)), same_size_row(city, file)])


if __name__ == "__main__":
    main()
