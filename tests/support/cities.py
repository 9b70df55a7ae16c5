"""Small datasets, scenarios and dispatch jobs that tests share."""

import csv
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

import numpy as np
from scipy.sparse.csgraph import floyd_warshall

from hytasker_core.geo.places import KM_PER_DEGREE, Places, Towers
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY, Distance, Travel
from hytasker_core.model.dataset import Calls, Dataset, clock_of, day_of
from hytasker_core.model.decisions import DispatchJob
from hytasker_core.model.settings import Settings
from hytasker_core.model.user_lists import Kind, ListedTask, UserLists, Volunteer
from hytasker_core.scenario.scenario import build_scenario

MONDAY = date(2024, 3, 4)
SMALL = Settings(budget=60, tasks=12, workers=40, rounds=3)
SMALL_FLAGS = ("--budget", 60, "--tasks", 12, "--workers", 40, "--rounds", 3)
AWKWARD_TEXT = ["<b>bold</b>", "{{7*7}}", "$x$", "=1+1", "{# a", "${x}`", "_div", ":smile: *é*", "</script>"]
"""Names that mean something to HTML, templates, formulas or Markdown."""


def day(number):
    """The date this many days after `MONDAY`."""
    return MONDAY + timedelta(days=number)


def city(towers_km, calls, lat=0.0, lon=10.0):
    """A dataset from towers as {id: (km east, km north)}, and calls as (user, day from Monday, "HH:MM", tower)."""
    east, north = np.array(list(towers_km.values()), dtype=float).T / KM_PER_DEGREE
    towers = Towers.at(towers_km, lat + north, (lon + east + 180) % 360 - 180)
    users = sorted({call[0] for call in calls})
    times = [datetime.fromisoformat(f"{day(number)} {clock}") for _, number, clock, _ in calls]
    columns = Calls(
        np.array([users.index(call[0]) for call in calls]),
        np.array([towers.index[call[3]] for call in calls]),
        np.array(times, dtype="datetime64[s]").astype(np.int64),
    )
    return Dataset.in_order("Test city", towers, users, columns)


def random_city(seed, towers=6, users=8, days=4, calls=4, lattice=4, names=(), **place):
    """A random dataset, with towers on a coarse lattice, so that equal distances and shared spots are common.

    Each user makes fewer than `calls` calls a day. `names` are the first ids of both towers and users.
    """
    random = np.random.default_rng(seed)
    tower_ids = [*names, *(f"T{number}" for number in range(len(names), towers))]
    user_ids = [*names, *(f"u{number}" for number in range(len(names), users))]
    rows = []
    for user in user_ids:
        usual_towers = random.choice(tower_ids, 3).tolist()
        for number in range(days):
            for _ in range(random.integers(number == 0, calls)):
                rows.append(
                    (user, number, f"{clock_of(random.integers(8 * 3600, 18 * 3600))}", random.choice(usual_towers))
                )
    rows += [(user_ids[0], number, clock, tower_ids[0]) for number in range(days) for clock in ("08:00", "17:59")]
    return city({name: random.integers(lattice, size=2) for name in tower_ids}, rows, **place)


def street(*, test_day=(), **settings):
    """A scenario to work by hand. Towers A to E lie 1 km apart, with tasks at B, C, C and E.

    Pat can be sent, starts at A and ranges to D. Olga and Omar can be recruited. `test_day` is that day's calls.
    """
    history = [
        *[("pat", 0, "09:00", tower) for tower in "AAD"],
        *[("olga", number, "10:00", "C") for number in (0, 0, 1)],
        ("omar", 1, "12:00", "E"),
    ]
    dataset = city({name: (km, 0) for km, name in enumerate("ABCDE")}, [*history, *test_day])
    roster = (
        Volunteer("olga", Kind.OPPORTUNISTIC),
        Volunteer("omar", Kind.OPPORTUNISTIC),
        Volunteer("pat", Kind.PARTICIPATORY, task_limit=settings.pop("limit", 3)),
    )
    user_lists = UserLists(tuple(map(ListedTask, "BCCE")), roster)
    return build_scenario(dataset, Settings(test_day=day(2), **settings), user_lists)


def random_job(seed, tasks=7, workers=4, most=4):
    """A random dispatch job with every kind of limit in play. `most` is the highest task limit."""
    random = np.random.default_rng(seed)
    settings = Settings(
        seed=seed,
        tasks=int(random.integers(1, tasks + 1)),
        workers=workers,
        gamma=0,
        mu=random.choice([1, 0.7]),
        min_task_limit=1,
        max_task_limit=most,
        reward_per_km=random.choice([10, 10, 3.33, 0]),
        task_fee=random.choice([0, 0, 2.5]),
        speed_kmh=random.choice([0, 0, 5]),
        minutes_per_task=random.choice([0, 0, 16]),
    )
    scenario = build_scenario(random_city(seed), settings)
    open_tasks = random.random(settings.tasks) < 0.9
    return DispatchJob(scenario.campaign, open_tasks, int(random.integers(8_000)), scenario.day.accepts)


@dataclass(frozen=True, eq=False)
class MadeUpTravel(Travel):
    """A table in km, infinite where there is no way. Every leg bends at the city's north-east corner."""

    distance = Distance.STREETS
    km: np.ndarray

    def distances_cm(self, origins, targets):
        return np.minimum(self.km[np.ix_(origins, targets)] * CM_PER_KM, NO_WAY).round().astype(np.int64)

    def line(self, origin, target):
        lat = self.places.lat
        lon = self.places.lon
        return np.array([(lat[origin], lon[origin]), (lat.max(), lon.max()), (lat[target], lon[target])])


def with_one_way_streets(campaign, seed, *, shortest=True):
    """Move some tasks and starts to places that are no towers, and join the places by a few one-way streets.

    With `shortest`, distances are those of the shortest paths. Without it, a detour may be shorter.
    """
    random = np.random.default_rng(seed)
    towers = campaign.towers
    tasks = campaign.tasks
    places = Places(
        (*towers.ids, *(f"by {name}" for name in towers.ids)), np.tile(towers.lat, 2), np.tile(towers.lon, 2)
    )
    km = random.integers(1, 9, (len(places), len(places))) / 4
    share_joined = 0.17 if shortest else 0.5
    km[random.random(km.shape) > share_joined] = np.inf
    np.fill_diagonal(km, 0)
    if shortest:
        km = floyd_warshall(km)
    task_places = tasks.tower + len(towers) * random.integers(2, size=len(tasks))
    starts = campaign.participatory.start + len(towers) * random.integers(2, size=len(campaign.participatory))
    return replace(
        campaign,
        travel=MadeUpTravel(places, km),
        tasks=replace(tasks, place=task_places),
        participatory=replace(campaign.participatory, start=starts),
    )


def as_files(dataset, folder):
    """Write a dataset as two clean CSV files with the standard library, and give the tower file and the call file."""
    towers = dataset.towers
    calls = dataset.calls
    tables = {
        "towers.csv": [("tower_id", "lat", "lon"), *zip(towers.ids, towers.lat, towers.standard_lon, strict=True)],
        "calls.csv": [("user_id", "timestamp", "tower_id")]
        + [
            (dataset.user_ids[user], f"{day_of(number)} {clock_of(second)}", towers.ids[tower])
            for user, number, second, tower in zip(calls.user, calls.day, calls.second, calls.tower, strict=True)
        ],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        with (folder / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return folder / "towers.csv", folder / "calls.csv"
