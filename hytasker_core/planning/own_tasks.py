"""Edit and list an organizer's own inputs."""

from collections import Counter

import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.city.inputs import MOST_TASKS, OwnTask, Volunteer
from hytasker_core.city.places import Towers


def with_task_at(tasks: tuple[OwnTask, ...], towers: Towers, lat: float, lon: float) -> tuple[OwnTask, ...]:
    if len(tasks) >= MOST_TASKS:
        raise HyTaskerError(f"A campaign holds at most {MOST_TASKS:,} tasks. Remove one first.")
    return (*tasks, OwnTask(_nearest(towers, lat, lon)))


def without_task_at(tasks: tuple[OwnTask, ...], towers: Towers, lat: float, lon: float) -> tuple[OwnTask, ...]:
    tower = _nearest(towers, lat, lon)
    last = max((number for number, task in enumerate(tasks) if task.tower == tower), default=None)
    return tuple(task for number, task in enumerate(tasks) if number != last)


def _nearest(towers: Towers, lat: float, lon: float) -> str:
    return towers.ids[towers.km_from(lat, lon).argmin()]


def own_tasks_table(tasks: tuple[OwnTask, ...]) -> pd.DataFrame:
    rows = [(task.name, task.tower, count, task.km_to_tower) for task, count in Counter(tasks).items()]
    return pd.DataFrame(rows, columns=["name", "tower", "count", "km to tower"])


def roster_table(roster: tuple[Volunteer, ...]) -> pd.DataFrame:
    table = pd.DataFrame(map(vars, roster)).rename(columns=lambda name: name.replace("_", " "))
    if (names := table.pop("name")).any():
        table.insert(1, "name", names)
    return table
