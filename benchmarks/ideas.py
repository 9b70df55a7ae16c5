"""Measure what each idea in HyTasker+'s recruiting adds, and what the rejected ones would have.

HyTasker+ predicts each candidate's chance of calling at each site (a group of tasks at one place), recruits by the
price that sending a worker there would have, and then swaps recruits. Each variant here changes one of those steps.
A briefing is all that is known before the day.

Ideas were chosen on the three full days before each city's test day. The test day played no part in that.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from benchmarks.common import named_cities, on_all_cores, print_table
from hytasker_core import Settings
from hytasker_core.base.progress import silent
from hytasker_core.experiments.statistics import Estimate
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.decisions import Recruitment
from hytasker_core.recruiting.prediction import VisitChances, learned_chances, predictors, with_early_share
from hytasker_core.recruiting.price_aware import choose_recruits
from hytasker_core.recruiting.recruiters import recruit_by_estimate
from hytasker_core.recruiting.shadow_prices import ShadowPrices
from hytasker_core.recruiting.swaps import improved_by_swaps
from hytasker_core.routing.exact.optimal import dispatch_optimally
from hytasker_core.scenario.calendar import full_days
from hytasker_core.scenario.scenario import Briefing, build_scenario
from hytasker_core.simulation.day import job_at_dispatch_time, play
from hytasker_core.simulation.referee import results_of_recruits

SEEDS = 12
_HYTASKER_PLUS = "… with a learned blend of the three: HyTasker+"


def poisson(briefing: Briefing) -> VisitChances:
    """The paper's chances: calls come at random, at each person's mean daily rate."""
    return with_early_share(briefing, briefing.history.visit_chances(briefing.campaign.tasks.site_towers))


def fixed_blend(weights: tuple[float, float, float], briefing: Briefing) -> VisitChances:
    """Chances from fixed weights for the share of days, the share with recent days weighted, and popularity."""
    visits = briefing.history.opportunistic.once_a_day()
    predictions = predictors(visits, np.ones(len(briefing.history.days)), briefing.campaign.tasks.site_towers)
    return with_early_share(briefing, np.tensordot(weights, predictions, 1))


def any_time_of_day(briefing: Briefing) -> VisitChances:
    """HyTasker+'s chances, but as if every call came before the workers are sent."""
    chances = learned_chances(briefing)
    return replace(chances, before_dispatch=chances.whole_day)


def _without_swaps(*arguments: list[int]) -> list[int]:
    """Stands in for `improved_by_swaps`, whose last argument is the recruits."""
    return list(arguments[-1])


def by_price(predict: Callable[[Briefing], VisitChances], briefing: Briefing, swaps: bool = True) -> Recruitment:
    """Recruit as HyTasker+ does, with these chances, and with or without its swaps."""
    chances = predict(briefing)
    campaign = briefing.campaign
    improve: Callable[..., list[int]] = improved_by_swaps
    if not swaps:
        improve = _without_swaps
    recruits = choose_recruits(campaign, chances, ShadowPrices(campaign), improve=improve)
    return Recruitment(tuple(recruits), chances.late(recruits))


def by_replayed_days(briefing: Briefing) -> Recruitment:
    """Swap recruits to cover whole days of history, each half blended with the chances.

    Unlike the chances alone, real days show that a person who is silent is silent at all sites at once.
    """
    chances = learned_chances(briefing)
    campaign = briefing.campaign
    visits = briefing.history.opportunistic
    prices = ShadowPrices(campaign)
    days = range(len(briefing.history.days))
    called_by_day = [visits.where(visits.day == day).counts(campaign.tasks.site_towers) > 0 for day in days]
    replayed = np.hstack([(called + chances.whole_day) / 2 for called in called_by_day])

    def improve(*arguments: list[int]) -> list[int]:
        values = np.tile(prices.price * campaign.tasks.per_site, len(days))
        return improved_by_swaps(campaign, replayed, values, arguments[-1])

    recruits = choose_recruits(campaign, chances, prices, improve=improve)  # type: ignore[arg-type]
    return Recruitment(tuple(recruits), chances.late(recruits))


IDEAS: dict[str, Callable[[Briefing], Recruitment]] = {
    "HyTasker's recruits with optimal dispatch": lambda briefing: recruit_by_estimate(briefing, silent),
    "Recruiting by price, with Poisson chances": partial(by_price, poisson),
    "… with the share of days in their place": partial(by_price, partial(fixed_blend, (1, 0, 0))),
    "… with recent days weighted": partial(by_price, partial(fixed_blend, (0, 1, 0))),
    "… with the share shrunk toward popularity": partial(by_price, partial(fixed_blend, (0.8, 0, 0.2))),
    _HYTASKER_PLUS: partial(by_price, learned_chances),
    "HyTasker+ without swaps": partial(by_price, learned_chances, swaps=False),
    "HyTasker+ blind to calls coming after dispatch": partial(by_price, any_time_of_day),
    "HyTasker+ with whole days replayed": by_replayed_days,
}


def measure(dataset: Dataset, day: date, budget: int, seed: int) -> dict[str, int]:
    """The tasks completed on one scenario by the paper's HyTasker, and by each idea with the best routes."""
    scenario = build_scenario(dataset, Settings(budget=budget, seed=seed, test_day=day))
    completed = {"hytasker": play(scenario, "hytasker").completed}
    for name, recruit in IDEAS.items():
        recruitment = recruit(scenario.briefing)
        routes = dispatch_optimally(job_at_dispatch_time(scenario, recruitment)).routes
        passed = results_of_recruits(scenario.campaign, recruitment.recruits, scenario.day.first_call)
        completed[name] = len({*passed, *(task for route in routes for task in route.tasks)})
    return completed


def main() -> None:
    """Print a row for each idea, with its results on the days used for tuning and on the test day."""
    # Each city's last four full days, the latest first.
    cities = [(dataset, full_days(dataset, Settings(), 1, 4)) for dataset in named_cities().values()]
    rows = {name: {"Idea": name} for name in IDEAS}
    columns = [("Days used for tuning", (1, 2, 3), 100), ("The test day", (0,), 0)]
    for heading, day_indexes, first_seed in columns:
        cases = []
        for (dataset, days), budget, repeat in product(cities, (200, 400), range(SEEDS)):
            day = days[day_indexes[repeat % len(day_indexes)]]
            cases.append((dataset, day, budget, first_seed + repeat))
        runs = pd.DataFrame(on_all_cores(measure, cases))
        for name, row in rows.items():
            over_hytasker = runs[name].mean() / runs["hytasker"].mean() - 1
            gap_to_plus = Estimate.of(runs[name] - runs[_HYTASKER_PLUS])
            row[heading] = f"{over_hytasker:+.1%} ({gap_to_plus})"
    print_table("Tasks over `hytasker` (and the gap to HyTasker+, in tasks)", list(rows.values()))


if __name__ == "__main__":
    main()
