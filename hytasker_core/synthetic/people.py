"""The generator: ground and a recipe in, towers and calls out."""

from datetime import date

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.places import Towers
from hytasker_core.model.dataset import MADE_UP, SECONDS_PER_DAY, Calls, Dataset, day_number
from hytasker_core.synthetic.ground import Ground
from hytasker_core.synthetic.moves import HOURLY_SHARE, SLOTS_PER_DAY, Pulls, whereabouts
from hytasker_core.synthetic.recipe import Recipe
from hytasker_core.synthetic.towers import place_towers, usual_count

_FIRST_DAY = date(2024, 6, 3)
"""A Monday, after which no clock changes for twelve weeks."""
_LOG_DAILY_CALLS = (1.24, 1.26)
"""As in the D4D data."""


def make_up(name: str, ground: Ground, recipe: Recipe) -> Dataset:
    """The towers depend on their number and the seed alone, so that more people or days leave them in place."""
    for_towers, for_moves, for_calls = np.random.default_rng(recipe.seed).spawn(3)
    count = recipe.towers or usual_count(ground)
    if count < 2:
        raise HyTaskerError(f"{name} has too few streets for two towers. Choose a larger area.")
    spots, tower_of_spot = place_towers(ground, count, for_towers)
    homes, daytime = (np.bincount(tower_of_spot, shares).astype(float) for shares in (ground.homes, ground.daytime))
    where = whereabouts(Pulls(spots, homes, daytime), recipe.people, recipe.days, for_moves)
    second, user = _calls(recipe, for_calls)
    tower = where[second * SLOTS_PER_DAY // SECONDS_PER_DAY, user]
    day = second // SECONDS_PER_DAY
    time = second + SECONDS_PER_DAY * (day_number(_FIRST_DAY) + day // 5 * 2)
    lat, lon = ground.plane.degrees(spots).T
    towers = Towers.at(_numbered("T", count), lat.round(5), ((lon + 180) % 360 - 180).round(5))
    calls = Calls(user.astype(np.int32), tower.astype(np.int32), time)
    return Dataset(name, towers, _numbered(MADE_UP, recipe.people), calls)


def _calls(recipe: Recipe, random: np.random.Generator) -> tuple[Ints, Ints]:
    """Each call's second, counted through the weekdays alone, and its caller. Everybody makes at least one."""
    counts = np.maximum(random.poisson(random.lognormal(*_LOG_DAILY_CALLS, recipe.people) * recipe.days), 1)
    user = np.repeat(np.arange(recipe.people), counts)
    hour = 24 * random.integers(recipe.days, size=len(user)) + random.choice(24, len(user), p=HOURLY_SHARE)
    second = 3600 * hour + random.integers(3600, size=len(user))
    return np.divmod(np.unique(second * recipe.people + user), recipe.people)


def _numbered(prefix: str, count: int) -> tuple[str, ...]:
    return tuple(f"{prefix}{number:0{len(str(count))}}" for number in range(1, count + 1))
