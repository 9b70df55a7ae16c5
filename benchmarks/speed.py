"""Measure the running times of the main steps, each beside its baseline in the same run.

The offline phase chooses whom to recruit before the day. Dispatch sends workers on routes with the money left.
"""

import resource
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.common import all_cities, print_table, seconds_taken, timed
from benchmarks.plain_offline import recruit_plainly
from hytasker_core import Settings, compare, sample_city
from hytasker_core.base.progress import silent
from hytasker_core.experiments.sweep import Sweep
from hytasker_core.methods.table import METHODS, PAPER_METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.decisions import Recruitment
from hytasker_core.planning.plans.budget_curve import budget_curve
from hytasker_core.planning.plans.choose_planner import planner_for
from hytasker_core.recruiting.recruiters import recruit_by_estimate
from hytasker_core.routing.paper.flow_network import dispatch_by_flow
from hytasker_core.routing.paper.rule import dispatch_by_paper_rule
from hytasker_core.scenario.scenario import build_scenario
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.day import job_at_dispatch_time, play

SEEDS = range(8)


def time_cases(function: Callable[[Any], Any], cases: list[Any]) -> tuple[list[Any], float]:
    """A function's result for each case, and its mean seconds. A first call, which may compile, is not timed."""
    function(cases[0])
    results, seconds = zip(*(timed(function, case) for case in cases), strict=True)
    return list(results), float(np.mean(seconds))


def measure(dataset: Dataset) -> dict[str, str]:
    """Each timing on one city, by its description. A fast version must give the same answers as its baseline."""
    small_scenarios = [build_scenario(dataset, Settings(seed=seed, tasks=12, workers=30)) for seed in SEEDS]
    jobs = [job_at_dispatch_time(scenario, Recruitment(())) for scenario in small_scenarios]
    flow_routes, flow_seconds = time_cases(dispatch_by_flow, jobs)
    rule_routes, rule_seconds = time_cases(dispatch_by_paper_rule, jobs)
    assert flow_routes == rule_routes

    scenarios = [build_scenario(dataset, Settings(seed=seed)) for seed in SEEDS]
    briefings = [scenario.briefing for scenario in scenarios]
    plain_recruits, plain_seconds = time_cases(recruit_plainly, briefings)
    tuned_recruits, tuned_seconds = time_cases(
        lambda briefing: recruit_by_estimate(briefing, silent).recruits, briefings
    )
    assert plain_recruits == tuned_recruits
    _, plus_seconds = time_cases(lambda scenario: play(scenario, "hytasker-plus"), scenarios)
    _, comparison_seconds = time_cases(lambda seed: compare(dataset, Settings(seed=seed)), list(SEEDS))

    sweep = Sweep(Trial(dataset, Settings()), "budget", (200, 400, 600, 800, 1000), PAPER_METHODS, repeats=5)
    planner = planner_for(Trial(dataset, Settings()))
    return {
        "Dispatch rule in networkx, 12 tasks and 30 workers": f"{flow_seconds:.2f} s",
        "The same, compiled": f"{rule_seconds * 1000:.2f} ms, {flow_seconds / rule_seconds:,.0f}× as fast",
        "HyTasker's offline phase, plain": f"{plain_seconds:.2f} s",
        "The same, tuned": f"{tuned_seconds * 1000:.0f} ms, {plain_seconds / tuned_seconds:.0f}× as fast",
        "HyTasker+, whole": f"{plus_seconds:.2f} s, {plus_seconds / plain_seconds:.1f}× the plain time",
        "Comparison of the paper's four methods": f"{comparison_seconds:.2f} s",
        "Sweep of 5 values, 5 seeds and 4 methods": f"{seconds_taken(lambda: list(sweep.run())):.1f} s",
        "Plan": f"{seconds_taken(planner.plan):.1f} s",
        "Budget curve": f"{seconds_taken(budget_curve, planner, 90):.1f} s",
    }


def main() -> None:
    """Print a table with a row for each timing and a column for each city."""
    compare(sample_city(), methods=METHODS)  # Compiles every method before any is timed.
    timings_by_city = {city: measure(dataset) for city, dataset in all_cities().items()}
    descriptions = next(iter(timings_by_city.values()))
    rows = []
    for description in descriptions:
        rows.append({"": description, **{city: timings[description] for city, timings in timings_by_city.items()}})
    print_table("At the default settings", rows)
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


if __name__ == "__main__":
    main()
