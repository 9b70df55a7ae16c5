"""How well each predictor of visits does on days that are not the test day."""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.common import named_cities, print_table
from benchmarks.ideas import fixed_blend, poisson
from hytasker_core import Settings
from hytasker_core.model.dataset import Dataset
from hytasker_core.recruiting.greedy import greedy_order
from hytasker_core.recruiting.prediction import Chances, learned_chances
from hytasker_core.scenario.calendar import full_days
from hytasker_core.scenario.scenario import NEVER, Briefing, build_scenario

SCENARIOS, RECRUITS = 80, 8
PREDICTORS: dict[str, Callable[[Briefing], Chances]] = {
    "Poisson, as in the paper": poisson,
    "Share of days": partial(fixed_blend, (1, 0, 0)),
    "Learned blend": learned_chances,
}


def measure(dataset: Dataset) -> dict[str, str]:
    days = full_days(dataset, Settings(), 4, 41)[1:]
    scores = np.zeros((len(PREDICTORS), 2))
    for seed in range(SCENARIOS):
        scenario = build_scenario(dataset, Settings(seed=seed, test_day=days[seed % len(days)]))
        campaign, visited = scenario.campaign, scenario.day.first_call < NEVER
        for row, predict in enumerate(PREDICTORS.values()):
            chances, tasks = predict(scenario.briefing).whole_day, campaign.tasks.per_site
            recruits = greedy_order(campaign, chances, tasks.astype(float))[:RECRUITS]
            scores[row] += ((chances - visited) ** 2).sum(), tasks @ visited[recruits].any(axis=0)
    return {
        name: f"{error / scores[0, 0]:.2f}, {covered / SCENARIOS:.1f}"
        for name, (error, covered) in zip(PREDICTORS, scores, strict=True)
    }


def main() -> None:
    rows = [{"City": city, **measure(dataset)} for city, dataset in named_cities().items()]
    print_table(f"Squared error as a share of Poisson's, and tasks passed by the best {RECRUITS} recruits", rows)


if __name__ == "__main__":
    main()
