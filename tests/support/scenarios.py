"""Settings at the edges of their ranges, and data with another test day."""

from dataclasses import replace

import numpy as np

from hytasker_core.model.dataset import Calls, day_number
from tests.support.cities import day, random_city


def rewritten(dataset, number, from_second):
    """Move every call of the day with that number, from some time on, to other towers and users."""
    calls = dataset.calls
    late = (calls.day == day_number(day(number))) & (calls.second >= from_second)
    user = np.where(late, (calls.user + 1) % len(dataset.user_ids), calls.user)
    return replace(dataset, calls=Calls(user, np.where(late, (calls.tower + 3) % 20, calls.tower), calls.time))


# By name, a dataset and the settings that differ from the defaults.
EDGES = {
    "no budget": (random_city(0), {"budget": 0}),
    "less than one reward": (random_city(0), {"budget": 9}),
    "the most money at the least reward": (random_city(0), {"budget": 1e8, "recruit_reward": 0.01}),
    "the dearest travel": (random_city(0), {"budget": 1e8, "reward_per_km": 1e8}),
    "free travel": (random_city(0), {"reward_per_km": 0}),
    "nobody opportunistic": (random_city(0), {"gamma": 0}),
    "nobody participatory": (random_city(0), {"gamma": 1}),
    "nobody accepts": (random_city(0), {"mu": 0, "sigma": 0}),
    "one task": (random_city(0), {"tasks": 1}),
    "one worker": (random_city(0), {"workers": 1}),
    "one tower": (random_city(0, towers=1), {}),
    "two days": (random_city(0, days=2), {}),
    "a silent test day": (random_city(0), {"test_day": day(9)}),
    "dispatch at dawn": (random_city(0), {"dispatch_time": "08:00"}),
    "dispatch at dusk": (random_city(0), {"dispatch_time": "18:00", "speed_kmh": 5}),
    "one spot": (random_city(0, lattice=1), {}),
    "south": (random_city(0, lat=-33.9), {"budget": 40}),
    "date line": (random_city(0, lat=-16.8, lon=179.99), {"budget": 40}),
}
