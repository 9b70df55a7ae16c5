"""Measure HyTasker+'s routes beside those of PyVRP, a leading routing solver, on the same jobs.

A job is the state at dispatch time: the open tasks, the workers who will go, and the money left.

PyVRP has no budget that routes share. It is given a prize for each task instead,
and the prize is bisected for the most tasks within the money. Each solution is
also trimmed to the money, so that no solve is wasted.
"""

import numpy as np
import pyvrp
from pyvrp.stop import NoImprovement

from benchmarks.common import named_cities, print_table, timed
from hytasker_core import Settings
from hytasker_core.base.progress import silent
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.decisions import DispatchJob, Route, pay_of, tasks_on
from hytasker_core.recruiting.recruiters import recruit_by_estimate
from hytasker_core.routing.exact.optimal import dispatch_optimally
from hytasker_core.scenario.scenario import build_scenario
from hytasker_core.simulation.day import job_at_dispatch_time

SEEDS = range(4)
BUDGETS = (200, 400)
_BISECTION_STEPS = 7
_ITERATIONS_WITHOUT_IMPROVEMENT = 1_000
_FORBIDDEN_METRES = 10**7


def solve_with_prize(job: DispatchJob, prize_metres: int) -> list[Route]:
    """PyVRP's routes if each task is worth so many metres of way, whatever they cost in all.

    Each worker has a depot and a distance matrix of their own, which forbids what lies outside their region. The
    locations are the workers' starts, and then the tasks.
    """
    campaign = job.campaign
    workers = np.flatnonzero(job.available & campaign.reach[:, job.open_per_site > 0].any(axis=1))
    tasks = np.flatnonzero(job.open_tasks & campaign.reach[workers][:, campaign.tasks.site].any(axis=0))
    places = np.concatenate([campaign.participatory.start[workers], campaign.tasks.place[tasks]])
    metres = campaign.travel.distances_cm(places, places) // 100
    metres[:, : len(workers)] = 0  # Routes are open, so the way back is free.
    matrices = []
    for worker in workers:
        matrix = metres.copy()
        outside_region = np.flatnonzero(~campaign.reach[worker, campaign.tasks.site[tasks]])
        matrix[:, len(workers) + outside_region] = _FORBIDDEN_METRES
        np.fill_diagonal(matrix, 0)
        matrices.append(matrix)
    task_locations = range(len(workers), len(places))
    vehicles = []
    for depot, worker in enumerate(workers):
        task_limit = int(campaign.participatory.task_limit[worker])
        vehicles.append(pyvrp.VehicleType(1, capacity=[task_limit], start_depot=depot, end_depot=depot, profile=depot))
    data = pyvrp.ProblemData(
        [pyvrp.Location(campaign.places.lon[place], campaign.places.lat[place]) for place in places],
        [pyvrp.Client(location, delivery=[1], prize=prize_metres, required=False) for location in task_locations],
        [pyvrp.Depot(location) for location in range(len(workers))],
        vehicles,
        matrices,
        [np.zeros_like(metres)] * len(matrices),
    )
    stop_rule = NoImprovement(_ITERATIONS_WITHOUT_IMPROVEMENT)
    best = pyvrp.solve(data, stop_rule, seed=0, collect_stats=False, display=False).best
    if not best.is_feasible():
        return []
    return [
        Route.of(campaign, workers[route.vehicle_type()], [tasks[stop.idx] for stop in route if stop.is_client()])
        for route in best.routes()
    ]


def trim_to_budget(job: DispatchJob, routes: list[Route]) -> list[Route]:
    """Drop the stop that saves the most, again and again, until the money suffices."""
    while pay_of(routes) > job.money_cents:
        options = []
        for route_number, route in enumerate(routes):
            for task in route.tasks:
                other_tasks = [other for other in route.tasks if other != task]
                shortened = []
                if other_tasks:
                    shortened.append(Route.of(job.campaign, route.worker, other_tasks))
                options.append(routes[:route_number] + shortened + routes[route_number + 1 :])
        routes = min(options, key=pay_of)
    return routes


def served_by_pyvrp(job: DispatchJob) -> int:
    """The most tasks that PyVRP serves within the money, at any prize that the bisection tries."""
    low_prize = 50.0
    high_prize = 50_000.0
    most_served = 0
    for _ in range(_BISECTION_STEPS):
        prize = (low_prize * high_prize) ** 0.5
        routes = solve_with_prize(job, round(prize))
        most_served = max(most_served, len(tasks_on(trim_to_budget(job, routes))))
        if pay_of(routes) <= job.money_cents:
            low_prize = prize
        else:
            high_prize = prize
    return most_served


def served_by_us(job: DispatchJob) -> int:
    """The tasks that HyTasker+'s exact solver serves."""
    return dispatch_optimally(job).served


def city_row(city: str, dataset: Dataset) -> dict[str, str]:
    """Run both solvers on the jobs that HyTasker's recruits leave in one city."""
    scenarios = [build_scenario(dataset, Settings(budget=budget, seed=seed)) for budget in BUDGETS for seed in SEEDS]
    jobs = [job_at_dispatch_time(scenario, recruit_by_estimate(scenario.briefing, silent)) for scenario in scenarios]
    served_by_us(jobs[0])  # Compiling is not timed.
    our_tasks, our_seconds = np.array([timed(served_by_us, job) for job in jobs]).T
    their_tasks, their_seconds = np.array([timed(served_by_pyvrp, job) for job in jobs]).T
    return {
        "City": city,
        "Ours": f"{our_tasks.mean():.1f} tasks in {our_seconds.mean():.2f} s",
        "PyVRP": f"{their_tasks.mean():.1f} tasks in {their_seconds.mean():.2f} s",
        "Share of its time": f"{our_seconds.sum() / their_seconds.sum():.0%}",
        "Jobs where it serves more": f"{(their_tasks > our_tasks).sum()} of {len(jobs)}",
    }


def main() -> None:
    """Print a row for each city."""
    print_table("Mean of one dispatch", [city_row(city, dataset) for city, dataset in named_cities().items()])


if __name__ == "__main__":
    main()
