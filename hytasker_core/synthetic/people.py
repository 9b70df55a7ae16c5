"""Make up a dataset of phone towers, people and their calls, from where a town's homes and workplaces are."""

from dataclasses import replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.places import Towers
from hytasker_core.geo.projection import wrap_lon
from hytasker_core.model.dataset import APP_USER_PREFIX, MADE_UP_PREFIX, SECONDS_PER_DAY, Calls, Dataset, day_number
from hytasker_core.synthetic.crowding import with_crowding
from hytasker_core.synthetic.ground import Ground
from hytasker_core.synthetic.moves import HOURLY_SHARE, SLOTS_PER_DAY, GravityModel, simulate_moves
from hytasker_core.synthetic.recipe import Crowding, Recipe
from hytasker_core.synthetic.towers import default_tower_count, place_towers

_FIRST_DAY = date(2024, 6, 3)
"""A Monday, after which no clock changes for twelve weeks."""
_LOG_DAILY_CALLS = (1.24, 1.26)
"""The mean and standard deviation of the log of a person's daily calls, as in the D4D records from Ivory Coast."""
_WEEKDAYS = 5
_WEEKEND_DAYS = 2
_SECONDS_PER_HOUR = 3600


def make_up_dataset(name: str, ground: Ground, recipe: Recipe) -> Dataset:
    """Place towers on the ground, move people between them, and record where they are when they call.

    The towers depend on their number and the seed alone, so that other people or more days leave them in place.
    """
    random_for_towers, random_for_moves, random_for_calls = np.random.default_rng(recipe.seed).spawn(3)
    tower_count = recipe.towers or default_tower_count(ground)
    if tower_count < 2:
        raise HyTaskerError(f"{name} has too few streets for two towers. Choose a larger area.")
    positions, tower_of_spot = place_towers(ground, tower_count, random_for_towers)
    lat, lon = ground.plane.degrees(positions).T
    towers = Towers.at(_numbered_ids("T", tower_count), lat.round(5), wrap_lon(lon).round(5))

    gravity = GravityModel(
        positions=positions,
        homes=np.bincount(tower_of_spot, ground.homes).astype(float),
        daytime=np.bincount(tower_of_spot, ground.daytime).astype(float),
    )
    tower_by_slot_and_person = simulate_moves(gravity, recipe.people, recipe.days, random_for_moves)
    second, caller = _draw_calls(recipe, random_for_calls)
    tower = tower_by_slot_and_person[second * SLOTS_PER_DAY // SECONDS_PER_DAY, caller]
    weekends_passed = second // SECONDS_PER_DAY // _WEEKDAYS
    time = second + SECONDS_PER_DAY * (day_number(_FIRST_DAY) + weekends_passed * _WEEKEND_DAYS)
    calls = Calls(caller.astype(np.int32), tower.astype(np.int32), time)
    residents = Dataset(name, towers, _numbered_ids(MADE_UP_PREFIX, recipe.people), calls)
    if recipe.crowding is Crowding.RESIDENTS:
        return residents
    app_users = with_crowding(residents, Crowding.APP_USERS)
    return replace(app_users, user_ids=_numbered_ids(APP_USER_PREFIX, recipe.people))


def _draw_calls(recipe: Recipe, random: np.random.Generator) -> tuple[Ints, Ints]:
    """Each call's time in seconds from the start, skipping weekends, and its caller. Everybody calls at least once."""
    daily_calls = random.lognormal(*_LOG_DAILY_CALLS, recipe.people)
    call_counts = np.maximum(random.poisson(daily_calls * recipe.days), 1)
    caller = np.repeat(np.arange(recipe.people), call_counts)
    day = random.integers(recipe.days, size=len(caller))
    hour = 24 * day + random.choice(24, len(caller), p=HOURLY_SHARE)
    second = _SECONDS_PER_HOUR * hour + random.integers(_SECONDS_PER_HOUR, size=len(caller))
    # One number for each call puts them in order of time, and drops a person's second call within one second.
    keys = np.unique(second * recipe.people + caller)
    return np.divmod(keys, recipe.people)


def _numbered_ids(prefix: str, count: int) -> tuple[str, ...]:
    """Ids of equal length, such as T001 to T100."""
    digits = len(str(count))
    return tuple(f"{prefix}{number:0{digits}}" for number in range(1, count + 1))
