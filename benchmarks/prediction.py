"""Measure how well each predictor foresees who will call at which task's tower, on days that are not the test day.

A predictor takes a briefing, which is all that is known before a day, and gives a chance for each person and site. A
site is a group of tasks at one place.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.common import named_cities, print_table
from benchmarks.ideas import fixed_blend, poisson
from hytasker_core import Settings
from hytasker_core.model.dataset import Dataset
from hytasker_core.recruiting.greedy import greedy_order
from hytasker_core.recruiting.prediction import VisitChances, learned_chances
from hytasker_core.scenario.calendar import full_days
from hytasker_core.scenario.scenario import NEVER, Briefing, build_scenario

SCENARIOS = 80
RECRUITS = 8
PREDICTORS: dict[str, Callable[[Briefing], VisitChances]] = {
    "Poisson, as in the paper": poisson,
    "Share of days": partial(fixed_blend, (1, 0, 0)),
    "Learned blend": learned_chances,
}


def measure(dataset: Dataset) -> dict[str, str]:
    """For each predictor, its squared error as a share of the first's, and the mean tasks that its recruits pass."""
    # Up to 40 full days with 4 days of history before them. The latest is the test day, and is left out.
    days = full_days(dataset, Settings(), 4, 41)[1:]
    squared_errors = np.zeros(len(PREDICTORS))
    tasks_passed = np.zeros(len(PREDICTORS))
    for seed in range(SCENARIOS):
        scenario = build_scenario(dataset, Settings(seed=seed, test_day=days[seed % len(days)]))
        tasks_per_site = scenario.campaign.tasks.per_site
        has_called = scenario.day.first_call < NEVER
        for index, predict in enumerate(PREDICTORS.values()):
            chances = predict(scenario.briefing).whole_day
            recruits = greedy_order(scenario.campaign, chances, tasks_per_site.astype(float))[:RECRUITS]
            squared_errors[index] += ((chances - has_called) ** 2).sum()
            tasks_passed[index] += tasks_per_site @ has_called[recruits].any(axis=0)
    return {
        name: f"{error / squared_errors[0]:.2f}, {passed / SCENARIOS:.1f}"
        for name, error, passed in zip(PREDICTORS, squared_errors, tasks_passed, strict=True)
    }


def main() -> None:
    """Print a row for each city."""
    rows = [{"City": city, **measure(dataset)} for city, dataset in named_cities().items()]
    print_table(f"Squared error as a share of Poisson's, and tasks passed by the best {RECRUITS} recruits", rows)


if __name__ == "__main__":
    main()
