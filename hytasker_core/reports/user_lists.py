"""An organizer's tasks and roster as tables that read back in, and the templates for them."""

from collections import Counter
from collections.abc import Sequence
from datetime import time
from typing import Any

import pandas as pd

from hytasker_core.geo.globe import SAMPLE_TOWN_AT
from hytasker_core.geo.travel import Mode
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import Kind, Limits, ListedTask, Spot, Terms, Volunteer

_TEMPLATE_ROWS = 6
_TEMPLATE_OFFSETS = ((0.005, 0.002), (0.008, 0.008), (0.011, -0.004))


def listed_tasks_table(tasks: Sequence[ListedTask]) -> pd.DataFrame:
    rows = [
        {"name": task.name, **_at("", task.spot), "tower_id": task.tower, "count": count if count > 1 else None}
        | {"worth": task.terms.worth, "minutes": task.terms.minutes, **_hours(task.terms.opens, task.terms.closes)}
        for task, count in Counter(tasks).items()
    ]
    return _filled_columns(rows)


def roster_table(roster: Sequence[Volunteer]) -> pd.DataFrame:
    rows = [
        {"user_id": one.user, "name": one.name, "kind": one.kind and one.kind.value, "start_tower": one.start_tower}
        | {**_at("start_", one.start), **_at("end_", one.end), "returns": "yes" * one.returns}
        | {"max_km": one.limits.max_km, **_hours(one.limits.free_from, one.limits.free_until)}
        | {"hours": one.limits.max_hours, "travel": one.limits.travel and one.limits.travel.value}
        | {"task_limit": one.task_limit, "acceptance_rate": one.acceptance_rate, "reward": one.reward}
        for one in roster
    ]
    return _filled_columns(rows)


def _at(prefix: str, spot: Spot | None) -> dict[str, float | None]:
    return {f"{prefix}lat": spot and spot[0], f"{prefix}lon": spot and spot[1]}


def _hours(first: time | None, last: time | None) -> dict[str, str | None]:
    return {name: f"{clock:%H:%M}" if clock else None for name, clock in (("from", first), ("until", last))}


def _filled_columns(rows: list[dict[str, Any]]) -> pd.DataFrame:
    filled = [{name: None if cell == "" else cell for name, cell in row.items()} for row in rows]
    return pd.DataFrame(filled).dropna(axis="columns", how="all")


def tasks_template(dataset: Dataset) -> pd.DataFrame:
    """A task list to fill in, with one row of each kind."""
    towers, last = dataset.towers, len(dataset.towers) - 1
    rows = [
        (towers.ids[0], None, None, "At a tower, by its id", 2),
        ("", float(towers.lat[last]), float(towers.standard_lon[last]), "Anywhere, by its coordinates", 1),
    ]
    table = pd.DataFrame(rows, columns=["tower_id", "lat", "lon", "name", "count"])
    return table.assign(**dict.fromkeys(["worth", "minutes", "from", "until"]))


def roster_template(dataset: Dataset) -> pd.DataFrame:
    """A roster to fill in, begun with some of the dataset's users."""
    rows = [
        (user, "", Kind.PARTICIPATORY.value, 3, 0.9, dataset.towers.ids[0], None, None, None)
        if at % 2
        else (user, "", Kind.OPPORTUNISTIC.value, None, None, "", None, None, None)
        for at, user in enumerate(dataset.user_ids[:_TEMPLATE_ROWS])
    ]
    settings = ["kind", "task_limit", "acceptance_rate", "start_tower", "start_lat", "start_lon", "reward"]
    table = pd.DataFrame(rows, columns=["user_id", "name", *settings], dtype=object)
    return table.assign(**dict.fromkeys(["end_lat", "end_lon", "returns", "max_km", "from", "until", "travel"]))


def lists_template() -> tuple[pd.DataFrame, pd.DataFrame]:
    """Tasks and a roster for a plan with no calls, in the made-up town. Each row shows another choice."""
    lat, lon = SAMPLE_TOWN_AT
    here, there, beyond = ((round(lat + north, 4), round(lon + east, 4)) for north, east in _TEMPLATE_OFFSETS)
    tasks = [
        ListedTask(None, "Only a place is needed", here, Terms(worth=1)),
        ListedTask(None, "This counts three times as much", there, Terms(worth=3)),
        ListedTask(None, "This takes ten minutes, in the morning", beyond, Terms(1, 10, time(9), time(12))),
    ]
    sent = Kind.PARTICIPATORY
    roster = [
        Volunteer("V1", sent, name="Walks from home and back", start=here, returns=True, limits=Limits(max_km=5)),
        Volunteer(
            "V2",
            sent,
            20,
            name="Cycles to another place",
            start=there,
            end=here,
            limits=Limits(None, time(9), time(11), None, Mode.CYCLE),
        ),
        Volunteer("V3", Kind.OPPORTUNISTIC, None, 0.8, name="Senses on the way to work", start=here, end=beyond),
    ]
    return listed_tasks_table(tasks), roster_table(roster)
