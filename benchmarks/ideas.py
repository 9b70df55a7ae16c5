"""What each idea in HyTasker+ adds, and what the rejected ones would have.

Ideas were chosen on the three full days before each city's test day. The test day played no part in that.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.common import named_cities, on_all_cores, print_table
from hytasker_core import Settings
from hytasker_core.base.progress import silent
from hytasker_core.experiments.statistics import Estimate
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.decisions import Recruitment
from hytasker_core.recruiting.prediction import Chances, learned_chances, predictors, with_early_share
from hytasker_core.recruiting.price_aware import choose_recruits
from hytasker_core.recruiting.recruiters import recruit_by_estimate
from hytasker_core.recruiting.shadow_prices import Market
from hytasker_core.recruiting.swaps import improved_by_swaps
from hytasker_core.routing.exact.optimal import dispatch_optimally
from hytasker_core.scenario.calendar import full_days
from hytasker_core.scenario.scenario import Briefing, build_scenario
from hytasker_core.simulation.day import job_at_dispatch_time, play
from hytasker_core.simulation.referee import results_of_recruits

SEEDS = 12


def poisson(briefing: Briefing) -> Chances:
    return with_early_share(briefing, briefing.history.visit_chances(briefing.campaign.tasks.site_towers))


def fixed_blend(weights: tuple[float, float, float], briefing: Briefing) -> Chances:
    visits, sites = briefing.history.opportunistic.once_a_day(), briefing.campaign.tasks.site_towers
    parts = predictors(visits, np.ones(len(briefing.history.days)), sites)
    return with_early_share(briefing, np.tensordot(weights, parts, 1))


def any_time_of_day(briefing: Briefing) -> Chances:
    chances = learned_chances(briefing)
    return replace(chances, before_dispatch=chances.whole_day)


def by_price(predict: Callable[[Briefing], Chances], briefing: Briefing, swaps: bool = True) -> Recruitment:
    chances, campaign = predict(briefing), briefing.campaign
    improve = improved_by_swaps if swaps else lambda *arguments: list(arguments[-1])
    recruits = choose_recruits(campaign, chances, Market(campaign), improve=improve)
    return Recruitment(tuple(recruits), chances.late(recruits))


def by_replayed_days(briefing: Briefing) -> Recruitment:
    """Swap for coverage of whole days of history, half blended with the chances, so that silence is shared."""
    chances, campaign, visits = learned_chances(briefing), briefing.campaign, briefing.history.opportunistic
    market, days = Market(campaign), range(len(briefing.history.days))
    seen = [visits.where(visits.day == day).counts(campaign.tasks.site_towers) > 0 for day in days]
    replayed = np.hstack([(day + chances.whole_day) / 2 for day in seen])

    def improve(*arguments: list[int]) -> list[int]:
        values = np.tile(market.price * campaign.tasks.per_site, len(days))
        return improved_by_swaps(campaign, replayed, values, arguments[-1])

    recruits = choose_recruits(campaign, chances, market, improve=improve)  # type: ignore[arg-type]
    return Recruitment(tuple(recruits), chances.late(recruits))


IDEAS: dict[str, Callable[[Briefing], Recruitment]] = {
    "HyTasker's recruits with optimal dispatch": lambda briefing: recruit_by_estimate(briefing, silent),
    "Recruiting by price, with Poisson chances": partial(by_price, poisson),
    "… with the share of days in their place": partial(by_price, partial(fixed_blend, (1, 0, 0))),
    "… with recent days weighted": partial(by_price, partial(fixed_blend, (0, 1, 0))),
    "… with the share shrunk toward popularity": partial(by_price, partial(fixed_blend, (0.8, 0, 0.2))),
    "… with a learned blend of the three: HyTasker+": partial(by_price, learned_chances),
    "HyTasker+ without swaps": partial(by_price, learned_chances, swaps=False),
    "HyTasker+ blind to calls coming after dispatch": partial(by_price, any_time_of_day),
    "HyTasker+ with whole days replayed": by_replayed_days,
}


def measure(dataset: Dataset, day: date, budget: int, seed: int) -> dict[str, int]:
    scenario = build_scenario(dataset, Settings(budget=budget, seed=seed, test_day=day))
    completed = {"hytasker": play(scenario, "hytasker").completed}
    for name, recruit in IDEAS.items():
        recruitment = recruit(scenario.briefing)
        routes = dispatch_optimally(job_at_dispatch_time(scenario, recruitment)).routes
        passed = results_of_recruits(scenario.campaign, recruitment.recruits, scenario.day.first_call)
        completed[name] = len({*passed, *(task for route in routes for task in route.tasks)})
    return completed


def main() -> None:
    cities = [(dataset, full_days(dataset, Settings(), 1, 4)) for dataset in named_cities().values()]
    rows = {name: {"Idea": name} for name in IDEAS}
    for title, first, count, first_seed in (("Days used for tuning", 1, 3, 100), ("The test day", 0, 1, 0)):
        cases = [
            (dataset, days[first + seed % count], budget, first_seed + seed)
            for dataset, days in cities
            for budget in (200, 400)
            for seed in range(SEEDS)
        ]
        runs = pd.DataFrame(on_all_cores(measure, cases))
        for name, row in rows.items():
            gap = Estimate.of(runs[name] - runs["… with a learned blend of the three: HyTasker+"])
            row[title] = f"{runs[name].mean() / runs['hytasker'].mean() - 1:+.1%} ({gap})"
    print_table("Tasks over `hytasker` (and the gap to HyTasker+, in tasks)", list(rows.values()))


if __name__ == "__main__":
    main()
