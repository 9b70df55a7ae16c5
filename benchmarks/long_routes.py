"""Long routes: their score on the team orienteering benchmark, their time beside plain PyVRP's, and a large campaign.

ORIENTEERING names a folder of Chao, Golden and Wasil's instances, with their scores in published.csv.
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
from hytasker_core.ingest.load import street_source, without_calls
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.model.settings import UNPAID
from hytasker_core.model.user_lists import NO_LISTS, Limits, ListedTask, Terms, UserLists, Volunteer
from hytasker_core.planning.picked_tasks import spread_over
from hytasker_core.planning.planners import planner_for
from hytasker_core.reports.user_lists import listed_tasks_table, roster_table
from hytasker_core.scenario.roster_settings import settings_without_calls
from hytasker_core.simulation.comparison import Trial
from hytasker_core.storage.campaign_file import read_campaign_file

_KM_PER_UNIT, _CM_PER_UNIT = 0.1, 10_000
_PLAIN_PRIZE_CM = 100_000
_PLAIN_PATIENCE_SECONDS = 60
_TASKS, _VOLUNTEERS = 1_000, 50
_CASES = {
    "Unpaid": ["--unpaid"],
    "A tight budget": ["--budget", "600"],
    "Shared evenly": ["--unpaid", "--share-evenly"],
}


def our_score(points: Floats, workers: int, longest: float) -> float:
    start, *sites, end = ((y * _KM_PER_UNIT / KM_PER_DEGREE, x * _KM_PER_UNIT / KM_PER_DEGREE) for x, y, _ in points)
    tasks = tuple(ListedTask(None, "", site, Terms(worth)) for site, worth in zip(sites, points[1:-1, 2], strict=True))
    limits = Limits(max_km=longest * _KM_PER_UNIT)
    user_lists = UserLists(tasks, tuple(Volunteer(str(n), start=start, end=end, limits=limits) for n in range(workers)))
    settings = settings_without_calls(user_lists, UNPAID | {"distance": "straight"})
    return planner_for(Trial(NO_CALLS, settings, user_lists)).plan().forecast.worth or 0


def plain_score(points: Floats, workers: int, longest: float, wanted: float) -> float:
    """PyVRP as it comes, on one core, until it has our score or its time is up."""
    cm = np.ceil(np.hypot(*(points[:, None, :2] - points[:, :2]).T) * _CM_PER_UNIT).astype(np.int64)
    last = len(points) - 1
    data = pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y, _ in points],
        [pyvrp.Client(n, prize=int(points[n, 2] * _PLAIN_PRIZE_CM), required=False) for n in range(1, last)],
        [pyvrp.Depot(0), pyvrp.Depot(last)],
        [pyvrp.VehicleType(workers, [], 0, 1, max_distance=int(longest * _CM_PER_UNIT))],
        [cm],
        [np.zeros_like(cm)],
    )
    best, until = [0.0], time.perf_counter() + _PLAIN_PATIENCE_SECONDS

    class Watch(pyvrp.IteratedLocalSearchCallbacks):
        def on_best(self, solution: pyvrp.Solution) -> None:
            best.append(solution.prizes() / _PLAIN_PRIZE_CM * solution.is_feasible())

    settings = pyvrp.SolveParams(pyvrp.IteratedLocalSearchParams(callbacks=Watch()))
    with warnings.catch_warnings(action="ignore"):
        pyvrp.solve(data, lambda _: best[-1] >= wanted or time.perf_counter() > until, 0, False, params=settings)
    return max(best)


def orienteering(folder: Path) -> Iterator[dict[str, object]]:
    with (folder / "published.csv").open(newline="") as file:
        published = {row["instance"]: row["score"] for row in csv.DictReader(file)}
    for name, score in published.items():
        _, (_, workers), (_, longest), *rows = (
            line.split() for line in (folder / name).read_text().strip().splitlines()
        )
        instance = np.array(rows, dtype=float), int(workers), float(longest)
        ours, seconds = timed(our_score, *instance)
        plain, plain_seconds = timed(plain_score, *instance, ours)
        yield {
            "Instance": name.removesuffix(".txt"),
            "Published": score,
            "Ours": f"{ours:g} in {seconds:.1f} s",
            "Plain PyVRP": f"{plain:g} in {plain_seconds:.1f} s",
        }


def write_lists(streets: Path, folder: Path) -> None:
    """Tasks of three worths all over the town, and volunteers who walk up to 4 km from home and back."""
    town, random = without_calls(street_source(streets), NO_LISTS.places), np.random.default_rng(0)
    assert town.streets
    lat, lon = town.streets.places.lat, town.streets.places.lon
    spots = spread_over(town, (lat.min(), lon.min(), lat.max(), lon.max()), _TASKS + _VOLUNTEERS, Mode.WALK)
    spots = [spots[at] for at in random.permutation(len(spots))]
    tasks = [ListedTask(None, "", spot, Terms(int(random.choice([1, 2, 5])), 3)) for spot in spots[:_TASKS]]
    roster = [Volunteer(f"V{n}", start=spot, returns=True, limits=Limits(4)) for n, spot in enumerate(spots[_TASKS:])]
    for name, table in (("tasks.csv", listed_tasks_table(tasks)), ("roster.csv", roster_table(roster))):
        (folder / name).write_bytes(sheet_file(table, name))


def large_campaign(streets: Path, folder: Path, flags: list[str]) -> dict[str, object]:
    """From the three files to the campaign file, and then to the hand-outs. It runs in a process of its own."""
    saved, lists = folder / "campaign.json", ["--task-file", folder / "tasks.csv", "--roster", folder / "roster.csv"]
    plan = ["plan", "--no-calls", *lists, "--streets", streets, *flags, "--out", saved, "--replace"]
    dispatch = ["dispatch", saved, "--hand-outs", folder / "hand-outs.zip"]
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        (failed, planning), (_, handing_out) = (timed(hytasker, list(map(str, words))) for words in (plan, dispatch))
    assert not failed
    routes = read_campaign_file(saved.read_bytes(), saved.name).routes
    counts = pd.Series([len(route.tasks) for route in routes])
    return {
        "Routes": f"{len(routes)}, of {counts.min()} to {counts.max()} tasks",
        "Tasks, km": f"{counts.sum():,}, {sum(route.km for route in routes):.0f}",
        "Plan": f"{planning:.0f} s",
        "Hand-outs": f"{handing_out:.0f} s",
        "Peak memory": f"{peak_megabytes():.0f} MB",
    }


def large_campaigns() -> Iterator[dict[str, object]]:
    """Every case in the first town, and the first case in every town."""
    for number, (name, streets) in enumerate((street_files() or {"made-up town": TOWN_STREETS}).items()):
        with tempfile.TemporaryDirectory() as folder:
            write_lists(streets, Path(folder))
            for case, flags in list(_CASES.items())[: 1 if number else None]:
                with fresh_processes() as pool:
                    row = pool.submit(large_campaign, streets, Path(folder), flags).result()
                yield {"Town": name.partition("/")[0], "Case": case, **row}


if __name__ == "__main__":
    if instances := os.environ.get("ORIENTEERING"):
        print_table("Team orienteering", list(orienteering(Path(instances))))
    print_table(f"{_TASKS:,} tasks and {_VOLUNTEERS} volunteers", list(large_campaigns()))
