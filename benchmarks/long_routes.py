"""Measure the search for long routes: on the team orienteering benchmark beside plain PyVRP, and on a large campaign.

In team orienteering, a few workers collect the most score from points between a start and an end, each within a
longest distance. ORIENTEERING names a folder of Chao, Golden and Wasil's instances, with their scores in
published.csv. STREETS names a folder of towns for the large campaign.
"""

import contextlib
import csv
import io
import os
import tempfile
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyvrp

from benchmarks.common import print_table, street_files, timed
from benchmarks.memory import fresh_processes, peak_megabytes
from hytasker_core.base.arrays import Floats
from hytasker_core.base.paths import TOWN_STREETS
from hytasker_core.base.spreadsheets import sheet_file
from hytasker_core.cli.main import main as hytasker
from hytasker_core.geo.places import KM_PER_DEGREE
from hytasker_core.geo.travel import Mode
from hytasker_core.ingest.load import street_source
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.model.settings import UNPAID
from hytasker_core.model.user_lists import NO_LISTS, Limits, ListedTask, Terms, UserLists, Volunteer
from hytasker_core.planning.picked_tasks import spread_over
from hytasker_core.planning.plans.choose_planner import planner_for
from hytasker_core.planning.plans.roster_dataset import dataset_without_calls
from hytasker_core.reports.user_lists import listed_tasks_table, roster_table
from hytasker_core.scenario.roster_settings import settings_without_calls
from hytasker_core.simulation.comparison import Trial
from hytasker_core.storage.campaign_file import read_campaign_file

# The instances' unit of length is taken as 100 m.
_KM_PER_UNIT = 0.1
_CM_PER_UNIT = 10_000
_PRIZE_CM_PER_SCORE = 100_000
"""PyVRP weighs prizes against distance. A point of score is worth this much way."""
_PYVRP_TIME_LIMIT_SECONDS = 60
_TASKS = 1_000
_VOLUNTEERS = 50
_CASES = {
    "Unpaid": ["--unpaid"],
    "A tight budget": ["--budget", "600"],
    "Shared evenly": ["--unpaid", "--share-evenly"],
}


class Instance(NamedTuple):
    """A team orienteering problem, in its own unit of length."""

    points: Floats
    """A row of x, y and score for each point. The first is the start, and the last is the end."""
    workers: int
    max_length: float


def read_instance(path: Path) -> Instance:
    """Read a file with three lines of a name and a number (points, workers, longest distance), and then the points."""
    lines = [line.split() for line in path.read_text().strip().splitlines()]
    _, (_, workers), (_, max_length), *points = lines
    return Instance(np.array(points, dtype=float), int(workers), float(max_length))


def our_score(instance: Instance) -> float:
    """Lay the instance on the globe as an unpaid campaign of volunteers, and give the worth that our plan collects."""
    lat_lons = [(y * _KM_PER_UNIT / KM_PER_DEGREE, x * _KM_PER_UNIT / KM_PER_DEGREE) for x, y, _ in instance.points]
    start, *task_places, end = lat_lons
    scores = instance.points[1:-1, 2]
    tasks = [ListedTask(None, "", place, Terms(worth=score)) for place, score in zip(task_places, scores, strict=True)]
    limits = Limits(max_km=instance.max_length * _KM_PER_UNIT)
    roster = [Volunteer(str(number), start=start, end=end, limits=limits) for number in range(instance.workers)]
    user_lists = UserLists(tuple(tasks), tuple(roster))
    settings = settings_without_calls(user_lists, UNPAID | {"distance": "straight"})
    return planner_for(Trial(NO_CALLS, settings, user_lists)).plan().forecast.worth or 0


def plain_pyvrp_score(instance: Instance, target_score: float) -> float:
    """Run PyVRP as it comes, on one core, until it has the target score or its time is up."""
    points = instance.points
    cm = np.ceil(np.hypot(*(points[:, None, :2] - points[:, :2]).T) * _CM_PER_UNIT).astype(np.int64)
    last = len(points) - 1
    prizes = [int(score * _PRIZE_CM_PER_SCORE) for score in points[:, 2]]
    max_cm = int(instance.max_length * _CM_PER_UNIT)
    data = pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y, _ in points],
        [pyvrp.Client(point, prize=prizes[point], required=False) for point in range(1, last)],
        [pyvrp.Depot(0), pyvrp.Depot(last)],
        [pyvrp.VehicleType(instance.workers, start_depot=0, end_depot=1, max_distance=max_cm)],
        [cm],
        [np.zeros_like(cm)],
    )
    scores = [0.0]
    deadline = time.perf_counter() + _PYVRP_TIME_LIMIT_SECONDS

    class ScoreRecorder(pyvrp.IteratedLocalSearchCallbacks):
        def on_best(self, solution: pyvrp.Solution) -> None:
            if solution.is_feasible():
                scores.append(solution.prizes() / _PRIZE_CM_PER_SCORE)
            else:
                scores.append(0.0)

    def should_stop(_best_cost: object) -> bool:
        return scores[-1] >= target_score or time.perf_counter() > deadline

    params = pyvrp.SolveParams(pyvrp.IteratedLocalSearchParams(callbacks=ScoreRecorder()))
    with warnings.catch_warnings(action="ignore"):
        pyvrp.solve(data, should_stop, seed=0, collect_stats=False, params=params)
    return max(scores)


def orienteering_rows(folder: Path) -> Iterator[dict[str, object]]:
    """For each instance, the published score, ours, and what plain PyVRP needs to match ours."""
    with (folder / "published.csv").open(newline="") as file:
        published_scores = {row["instance"]: row["score"] for row in csv.DictReader(file)}
    for name, published_score in published_scores.items():
        instance = read_instance(folder / name)
        ours, our_seconds = timed(our_score, instance)
        plain, plain_seconds = timed(plain_pyvrp_score, instance, ours)
        yield {
            "Instance": name.removesuffix(".txt"),
            "Published": published_score,
            "Ours": f"{ours:g} in {our_seconds:.1f} s",
            "Plain PyVRP": f"{plain:g} in {plain_seconds:.1f} s",
        }


def write_lists(streets: Path, folder: Path) -> None:
    """Write tasks of three worths all over the town, and volunteers who walk up to 4 km from home and back."""
    town = dataset_without_calls(street_source(streets), NO_LISTS.places)
    assert town.streets
    lat = town.streets.places.lat
    lon = town.streets.places.lon
    bounds = (lat.min(), lon.min(), lat.max(), lon.max())
    in_order = spread_over(town, bounds, _TASKS + _VOLUNTEERS, Mode.WALK)
    random = np.random.default_rng(0)
    places = [in_order[index] for index in random.permutation(len(in_order))]
    tasks = []
    for place in places[:_TASKS]:
        tasks.append(ListedTask(None, "", place, Terms(worth=int(random.choice([1, 2, 5])), minutes=3)))
    roster = []
    for number, home in enumerate(places[_TASKS:]):
        roster.append(Volunteer(f"V{number}", start=home, returns=True, limits=Limits(max_km=4)))
    for name, table in (("tasks.csv", listed_tasks_table(tasks)), ("roster.csv", roster_table(roster))):
        (folder / name).write_bytes(sheet_file(table, name))


def large_campaign(streets: Path, folder: Path, flags: list[str]) -> dict[str, object]:
    """Time the commands from the three files to a campaign file, and on to hand-outs. Call it in a new process."""
    saved = folder / "campaign.json"
    lists = ["--task-file", folder / "tasks.csv", "--roster", folder / "roster.csv"]
    plan = ["plan", "--no-calls", *lists, "--streets", streets, *flags, "--out", saved, "--replace"]
    dispatch = ["dispatch", saved, "--hand-outs", folder / "hand-outs.zip"]
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        exit_status, plan_seconds = timed(hytasker, [str(word) for word in plan])
        _, hand_out_seconds = timed(hytasker, [str(word) for word in dispatch])
    assert not exit_status
    routes = read_campaign_file(saved.read_bytes(), saved.name).routes
    task_counts = pd.Series([len(route.tasks) for route in routes])
    return {
        "Routes": f"{len(routes)}, of {task_counts.min()} to {task_counts.max()} tasks",
        "Tasks, km": f"{task_counts.sum():,}, {sum(route.km for route in routes):.0f}",
        "Plan": f"{plan_seconds:.0f} s",
        "Hand-outs": f"{hand_out_seconds:.0f} s",
        "Peak memory": f"{peak_megabytes():.0f} MB",
    }


def large_campaigns() -> Iterator[dict[str, object]]:
    """Every case in the first town, and the first case in every town."""
    towns = street_files() or {"made-up town": TOWN_STREETS}
    cases = list(_CASES.items())
    for name, streets in towns.items():
        with tempfile.TemporaryDirectory() as folder:
            write_lists(streets, Path(folder))
            for case, flags in cases:
                with fresh_processes() as pool:
                    row = pool.submit(large_campaign, streets, Path(folder), flags).result()
                yield {"Town": name.partition("/")[0], "Case": case, **row}
        cases = cases[:1]


if __name__ == "__main__":
    if instances := os.environ.get("ORIENTEERING"):
        print_table("Team orienteering", list(orienteering_rows(Path(instances))))
    print_table(f"{_TASKS:,} tasks and {_VOLUNTEERS} volunteers", list(large_campaigns()))
