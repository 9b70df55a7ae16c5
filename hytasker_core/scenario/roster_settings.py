"""The settings that suit a campaign with no calls, where the organizer states none."""

from collections.abc import Mapping
from datetime import time
from typing import Any

from hytasker_core.model.dataset import clock_of, seconds_of
from hytasker_core.model.settings import DEFAULTS, FIELDS, Settings
from hytasker_core.model.user_lists import UserLists

_SECONDS_AFTER = 2 * 3600


def settings_without_calls(user_lists: UserLists, stated: Mapping[str, Any]) -> Settings:
    """The sensing hours stretch to hold all that the lists name, and workers may leave as soon as they begin."""
    given = {name: FIELDS[name].read(value) for name, value in stated.items()}
    start = given.get(
        "day_start", min(DEFAULTS.day_start, given.get("dispatch_time", time.max), *user_lists.times_of_day)
    )
    # What begins late and names no end needs time after it. So does a task that need only be begun by its hour.
    begins = [start, given.get("dispatch_time"), *(task.terms.closes or task.terms.opens for task in user_lists.tasks)]
    begins += [person.limits.free_from for person in user_lists.roster if person.limits.free_until is None]
    after = clock_of(seconds_of(max(filter(None, begins))) + _SECONDS_AFTER).replace(second=0)
    end = max(DEFAULTS.day_end, after, *user_lists.times_of_day)
    return Settings(**{"day_start": start, "dispatch_time": start, "day_end": end} | given)
