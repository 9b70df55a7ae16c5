"""A campaign as plain tables in ordinary units. Each is a copy, and leads back to nothing."""

from collections.abc import Sequence
from datetime import time

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import SECONDS_PER_DAY, clock_of, day_number
from hytasker_core.model.shift import NOWHERE
from hytasker_core.scenario.history import History


def _index(ids: Sequence[str], name: str) -> pd.Index:
    return pd.Index(list(ids), dtype="str", name=name)


def _where(campaign: Campaign, places: Ints, prefix: str = "") -> dict[str, Floats]:
    degrees = {"lat": campaign.places.lat, "lon": campaign.places.standard_lon}
    return {prefix + name: np.where(places == NOWHERE, np.nan, axis[places]) for name, axis in degrees.items()}


def _towers(campaign: Campaign, towers: Ints) -> pd.api.extensions.ExtensionArray:
    return pd.array([campaign.tower_id(tower) or None for tower in towers], dtype="str")


def _km(cm: Ints) -> Floats:
    return np.where(cm >= NO_WAY, np.inf, cm / CM_PER_KM)


def _clocks(seconds: Sequence[int] | Ints) -> list[time]:
    return [*map(clock_of, seconds)]


def tower_table(campaign: Campaign) -> pd.DataFrame:
    return pd.DataFrame(_where(campaign, np.arange(len(campaign.towers))), _index(campaign.towers.ids, "tower"))


def task_table(campaign: Campaign) -> pd.DataFrame:
    tasks, (opens, closes) = campaign.tasks, campaign.tasks.hours
    columns = {
        "name": tasks.names,
        "tower": _towers(campaign, tasks.tower),
        **_where(campaign, tasks.place),
        "worth": tasks.worth,
        "minutes": campaign.timing.seconds / 60,
        "opens": _clocks(opens),
        "closes": _clocks(closes),
    }
    return pd.DataFrame(columns, _index(tasks.ids, "task"), copy=True)


def candidate_table(campaign: Campaign) -> pd.DataFrame:
    people = campaign.opportunistic
    columns = {
        "reward": people.reward_cents / 100,
        "pinned": people.pinned,
        "tower": _towers(campaign, people.home),
        **_where(campaign, people.home),
    }
    return pd.DataFrame(columns, _index(people.ids, "person"), copy=True)


def worker_table(campaign: Campaign) -> pd.DataFrame:
    people = campaign.participatory
    shifts = [*map(campaign.shift, range(len(people)))]
    columns = {
        "task_limit": people.task_limit,
        "acceptance_rate": people.acceptance_rate,
        "tower": _towers(campaign, people.start),
        **_where(campaign, people.start),
        **_where(campaign, people.end, "end_"),
        "max_km": np.array([np.inf if one.max_km is None else one.max_km for one in people.limits]),
        "max_hours": np.array([np.inf if one.max_hours is None else one.max_hours for one in people.limits]),
        "free_from": _clocks([shift.earliest for shift in shifts]),
        "free_until": _clocks([shift.latest for shift in shifts]),
        "travel": pd.array([shift.mode.value for shift in shifts], dtype="str"),
        "speed_kmh": np.array([campaign.speed_kmh(shift.mode) or np.inf for shift in shifts]),
    }
    return pd.DataFrame(columns, _index(people.ids, "person"), copy=True)


def by_task(campaign: Campaign, people: Sequence[str], by_site: np.ndarray) -> pd.DataFrame:
    """A row for each person and a column for each task."""
    tasks = campaign.tasks
    return pd.DataFrame(by_site[:, tasks.site], _index(people, "person"), _index(tasks.ids, "task"))


def task_distances(campaign: Campaign) -> pd.DataFrame:
    tasks = campaign.tasks
    km = _km(campaign.travel.distances_cm(tasks.site_places, tasks.site_places))
    return pd.DataFrame(km[np.ix_(tasks.site, tasks.site)], _index(tasks.ids, "from"), _index(tasks.ids, "task"))


def start_distances(campaign: Campaign) -> pd.DataFrame:
    """Each worker by their own way of travelling."""
    people, sites = campaign.participatory, campaign.tasks.site_places
    km, modes = np.empty((len(people), len(sites))), [*map(campaign.mode, range(len(people)))]
    for mode in set(modes):
        theirs = np.array([one is mode for one in modes])
        km[theirs] = _km(campaign.travel_by(mode).distances_cm(people.start[theirs], sites))
    return by_task(campaign, people.ids, km)


def history_table(campaign: Campaign, history: History) -> pd.DataFrame:
    midnights = np.array([day_number(day) for day in history.days], dtype=np.int64) * SECONDS_PER_DAY
    parts = []
    for people, visits in (
        (campaign.opportunistic, history.opportunistic),
        (campaign.participatory, history.participatory),
    ):
        calls = visits.without_copies(campaign)
        columns = {
            "person": _index(people.ids, "person")[calls.worker],
            "time": (midnights[calls.day] + calls.second).astype("datetime64[s]"),
            "tower": _index(campaign.towers.ids, "tower")[calls.tower],
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts).sort_values(["time", "person", "tower"], ignore_index=True)
