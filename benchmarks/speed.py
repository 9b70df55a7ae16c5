"""Running times, each beside its baseline in the same run."""

import resource
from collections.abc import Callable
from typing import Any

import numpy as np

from benchmarks.common import all_cities, print_table, timed
from benchmarks.plain_offline import recruit_plainly
from hytasker_core import Settings, compare, sample_city
from hytasker_core.base.progress import silent
from hytasker_core.experiments.sweep import Sweep
from hytasker_core.methods.table import METHODS, PAPER_METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.decisions import Recruitment
from hytasker_core.planning.budget_curve import budget_curve
from hytasker_core.planning.planners import planner_for
from hytasker_core.recruiting.recruiters import recruit_by_estimate
from hytasker_core.routing.paper.flow_network import dispatch_by_flow
from hytasker_core.routing.paper.rule import dispatch_by_paper_rule
from hytasker_core.scenario.scenario import build_scenario
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.day import job_at_dispatch_time, play

SEEDS = range(8)


def mean_seconds(work: Callable[[Any], Any], cases: list[Any]) -> tuple[list[Any], float]:
    work(cases[0])
    results, seconds = zip(*(timed(work, case) for case in cases), strict=True)
    return list(results), float(np.mean(seconds))


def measure(dataset: Dataset) -> dict[str, str]:
    small = [build_scenario(dataset, Settings(seed=seed, tasks=12, workers=30)) for seed in SEEDS]
    jobs = [job_at_dispatch_time(scenario, Recruitment(())) for scenario in small]
    by_flow, flow = mean_seconds(dispatch_by_flow, jobs)
    by_rule, rule = mean_seconds(dispatch_by_paper_rule, jobs)
    assert by_flow == by_rule

    scenarios = [build_scenario(dataset, Settings(seed=seed)) for seed in SEEDS]
    plainly, plain = mean_seconds(lambda scenario: recruit_plainly(scenario.briefing), scenarios)
    quickly, tuned = mean_seconds(lambda scenario: recruit_by_estimate(scenario.briefing, silent).recruits, scenarios)
    assert plainly == quickly
    _, plus = mean_seconds(lambda scenario: play(scenario, "hytasker-plus"), scenarios)
    _, comparison = mean_seconds(lambda seed: compare(dataset, Settings(seed=seed)), list(SEEDS))

    sweep = Sweep(Trial(dataset, Settings()), "budget", (200, 400, 600, 800, 1000), PAPER_METHODS, 5)
    planner = planner_for(Trial(dataset, Settings()))
    return {
        "Dispatch rule in networkx, 12 tasks and 30 workers": f"{flow:.2f} s",
        "The same, compiled": f"{rule * 1000:.2f} ms, {flow / rule:,.0f}× as fast",
        "HyTasker's offline phase, plain": f"{plain:.2f} s",
        "The same, tuned": f"{tuned * 1000:.0f} ms, {plain / tuned:.0f}× as fast",
        "HyTasker+, whole": f"{plus:.2f} s, {plus / plain:.1f}× the plain time",
        "Comparison of the paper's four methods": f"{comparison:.2f} s",
        "Sweep of 5 values, 5 seeds and 4 methods": f"{timed(lambda: list(sweep.run()))[1]:.1f} s",
        "Plan": f"{timed(planner.plan)[1]:.1f} s",
        "Budget curve": f"{timed(budget_curve, planner, 90)[1]:.1f} s",
    }


def main() -> None:
    compare(sample_city(), methods=METHODS)
    columns = {city: measure(dataset) for city, dataset in all_cities().items()}
    names = next(iter(columns.values()))
    rows = [{"": name, **{city: column[name] for city, column in columns.items()}} for name in names]
    print_table("At the default settings", rows)
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")


if __name__ == "__main__":
    main()
