"""HyTasker+'s dispatch beside PyVRP, a leading routing solver, on the same jobs.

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
from hytasker_core.model.decisions import Dispatch, DispatchJob, Route
from hytasker_core.recruiting.recruiters import recruit_by_estimate
from hytasker_core.routing.exact.optimal import dispatch_optimally
from hytasker_core.scenario.scenario import build_scenario
from hytasker_core.simulation.day import job_at_dispatch_time

SEEDS, BUDGETS = range(4), (200, 400)
_SOLVES, _PATIENCE = 7, 1_000
_FORBIDDEN_METRES = 10**7


def solve_with_prize(job: DispatchJob, prize_metres: int) -> list[Route]:
    """Each worker has a depot and a distance matrix of their own, which forbids what lies outside their region."""
    campaign = job.campaign
    workers = np.flatnonzero(job.available & campaign.reach[:, job.open_per_site > 0].any(axis=1))
    tasks = np.flatnonzero(job.open_tasks & campaign.reach[workers][:, campaign.tasks.site].any(axis=0))
    places = np.concatenate([campaign.participatory.start[workers], campaign.tasks.place[tasks]])
    metres = campaign.travel.distances_cm(places, places) // 100
    metres[:, : len(workers)] = 0  # Routes are open, so the way back is free.
    matrices = []
    for worker in workers:
        matrix = metres.copy()
        matrix[:, len(workers) + np.flatnonzero(~campaign.reach[worker, campaign.tasks.site[tasks]])] = (
            _FORBIDDEN_METRES
        )
        np.fill_diagonal(matrix, 0)
        matrices.append(matrix)
    data = pyvrp.ProblemData(
        [pyvrp.Location(campaign.places.lon[place], campaign.places.lat[place]) for place in places],
        [pyvrp.Client(len(workers) + n, delivery=[1], prize=prize_metres, required=False) for n in range(len(tasks))],
        [pyvrp.Depot(n) for n in range(len(workers))],
        [
            pyvrp.VehicleType(1, [int(campaign.participatory.task_limit[worker])], n, n, profile=n)
            for n, worker in enumerate(workers)
        ],
        matrices,
        [np.zeros_like(metres)] * len(matrices),
    )
    best = pyvrp.solve(data, NoImprovement(_PATIENCE), seed=0, collect_stats=False, display=False).best
    return [
        Route.of(campaign, workers[route.vehicle_type()], [tasks[stop.idx] for stop in route if stop.is_client()])
        for route in (best.routes() if best.is_feasible() else [])
    ]


def trimmed(job: DispatchJob, routes: list[Route]) -> Dispatch:
    """Drop the stop that saves the most until the money suffices."""
    while Dispatch(tuple(routes)).pay_cents > job.money_cents:
        options = []
        for number, route in enumerate(routes):
            for task in route.tasks:
                rest = [other for other in route.tasks if other != task]
                shorter = [Route.of(job.campaign, route.worker, rest)] if rest else []
                options.append((route.pay_cents - Dispatch(tuple(shorter)).pay_cents, number, shorter))
        _, number, shorter = max(options, key=lambda option: option[0])
        routes = routes[:number] + shorter + routes[number + 1 :]
    return Dispatch(tuple(routes))


def served_by_pyvrp(job: DispatchJob) -> int:
    low, high, most = 50.0, 50_000.0, 0
    for _ in range(_SOLVES):
        prize = (low * high) ** 0.5
        routes = solve_with_prize(job, round(prize))
        most = max(most, trimmed(job, routes).served)
        low, high = (prize, high) if Dispatch(tuple(routes)).pay_cents <= job.money_cents else (low, prize)
    return most


def main() -> None:
    rows = []
    for city, dataset in named_cities().items():
        scenarios = [build_scenario(dataset, Settings(budget=b, seed=seed)) for b in BUDGETS for seed in SEEDS]
        jobs = [job_at_dispatch_time(one, recruit_by_estimate(one.briefing, silent)) for one in scenarios]
        dispatch_optimally(jobs[0])
        ours = np.array([timed(lambda job: dispatch_optimally(job).served, job) for job in jobs])
        theirs = np.array([timed(served_by_pyvrp, job) for job in jobs])
        rows.append(
            {
                "City": city,
                "Ours": "{:.1f} tasks in {:.2f} s".format(*ours.mean(axis=0)),
                "PyVRP": "{:.1f} tasks in {:.2f} s".format(*theirs.mean(axis=0)),
                "Share of its time": f"{ours[:, 1].sum() / theirs[:, 1].sum():.0%}",
                "Jobs where it serves more": f"{(theirs[:, 0] > ours[:, 0]).sum()} of {len(jobs)}",
            }
        )
    print_table("Mean of one dispatch", rows)


if __name__ == "__main__":
    main()
