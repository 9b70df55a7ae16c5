"""The settings of a campaign with no call records, whose hours follow from the organizer's tasks and roster."""

from collections.abc import Mapping
from datetime import time
from typing import Any

from hytasker_core.model.dataset import clock_of, seconds_of
from hytasker_core.model.settings import DEFAULTS, FIELDS, Settings
from hytasker_core.model.user_lists import UserLists

_SECONDS_AFTER_LAST_BEGINNING = 2 * 3600


def settings_without_calls(user_lists: UserLists, stated: Mapping[str, Any]) -> Settings:
    """Build settings from the `stated` values, keyed by setting name, with suitable hours for any left out.

    By default the sensing hours are widened to include every time on the lists, and dispatch is at their start.
    """
    values = {name: FIELDS[name].read(value) for name, value in stated.items()}
    if "day_start" not in values:
        values["day_start"] = min(DEFAULTS.day_start, values.get("dispatch_time", time.max), *user_lists.times_of_day)
    values.setdefault("dispatch_time", values["day_start"])
    if "day_end" not in values:
        last_beginning = max(values["day_start"], values["dispatch_time"], *_open_ended_beginnings(user_lists))
        time_to_finish = clock_of(seconds_of(last_beginning) + _SECONDS_AFTER_LAST_BEGINNING).replace(second=0)
        values["day_end"] = max(DEFAULTS.day_end, time_to_finish, *user_lists.times_of_day)
    return Settings(**values)


def settings_to_state(user_lists: UserLists, settings: Settings) -> dict[str, Any]:
    """The fewest values from which `settings_without_calls` builds these settings, with dispatch at the day's start."""
    unstated = settings_without_calls(user_lists, {})
    stated = {name: value for name, value in vars(settings).items() if value != getattr(unstated, name)}
    stated.pop("dispatch_time", None)
    if "day_start" in stated:
        stated["day_end"] = settings.day_end  # Unstated, it would move with the start.
    return stated


def _open_ended_beginnings(user_lists: UserLists) -> list[time]:
    """The start times on the lists that have no matching end time, so that the day must leave time after them.

    A task's closing time counts as one, because the task only has to be begun by then.
    """
    times = [task.terms.closes or task.terms.opens for task in user_lists.tasks]
    times += [person.limits.free_from for person in user_lists.roster if person.limits.free_until is None]
    return [beginning for beginning in times if beginning is not None]
