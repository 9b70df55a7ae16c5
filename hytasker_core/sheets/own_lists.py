"""An organizer's tasks and roster as tables, and the templates for them."""

from collections import Counter

import pandas as pd

from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import (
    Kind,
    OwnTask,
    Volunteer,
)


def own_tasks_table(tasks: tuple[OwnTask, ...]) -> pd.DataFrame:
    rows = [(task.name, task.tower, count, task.km_to_tower) for task, count in Counter(tasks).items()]
    return pd.DataFrame(rows, columns=["name", "tower", "count", "km to tower"])


def roster_table(roster: tuple[Volunteer, ...]) -> pd.DataFrame:
    table = pd.DataFrame(map(vars, roster)).rename(columns=lambda name: name.replace("_", " "))
    if (names := table.pop("name")).any():
        table.insert(1, "name", names)
    return table


def tasks_template(dataset: Dataset) -> pd.DataFrame:
    """A task list to fill in, with one row of each kind."""
    towers, last = dataset.towers, len(dataset.towers) - 1
    rows = [
        (towers.ids[0], None, None, "At a tower, by its id", 2),
        ("", float(towers.lat[last]), float(towers.standard_lon[last]), "Anywhere, by its coordinates", 1),
    ]
    return pd.DataFrame(rows, columns=["tower_id", "lat", "lon", "name", "count"])


_TEMPLATE_ROWS = 6


def roster_template(dataset: Dataset) -> pd.DataFrame:
    """A roster to fill in, begun with some of the dataset's users."""
    rows = [
        (user, "", Kind.PARTICIPATORY.value, 3, 0.9, dataset.towers.ids[0], None, None, None)
        if at % 2
        else (user, "", Kind.OPPORTUNISTIC.value, None, None, "", None, None, None)
        for at, user in enumerate(dataset.user_ids[:_TEMPLATE_ROWS])
    ]
    settings = ["kind", "task_limit", "acceptance_rate", "start_tower", "start_lat", "start_lon", "reward"]
    return pd.DataFrame(rows, columns=["user_id", "name", *settings], dtype=object)
