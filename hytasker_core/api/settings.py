"""The library's `Settings`, which also know which of their hours the user left out.

That matters to a plan with no calls, where hours that were left out stretch to fit the tasks and the volunteers.
"""

from dataclasses import dataclass
from datetime import time
from typing import Any

from hytasker_core.api.arguments import expect_type
from hytasker_core.model import settings as model

_HOURS = ("day_start", "dispatch_time", "day_end")


class DefaultHour(time):
    """The value of an hour that the user left out.

    It is a `time` rather than None, since callers read these fields as times. The subclass marks it as a default, and
    that mark survives copies and `dataclasses.replace`.
    """


_DEFAULT_HOURS = {name: DefaultHour.fromisoformat(getattr(model.DEFAULTS, name).isoformat()) for name in _HOURS}


@dataclass(frozen=True, kw_only=True, eq=False)
class Settings(model.Settings):
    """What an organizer can choose about a campaign. All arguments are keywords, and the defaults are the paper's.

    Parameters
    ----------
    budget
        All the money there is, for both kinds of worker.
    tasks, workers
        How many tasks and people are drawn at random, where no list gives them.
    gamma
        The share of the people who can be recruited to sense in passing. The rest can be sent out.
    mu, sigma
        The mean and the spread of the probability that a worker accepts a route.
    seed
        The random seed. The same seed always draws the same tasks and people.
    recruit_reward
        The flat pay of each recruit.
    reward_per_km, task_fee
        The pay for each km of a route, and for each task on it.
    currency
        The symbol that is shown beside amounts. It changes no result.
    min_task_limit, max_task_limit
        The range from which each sent worker's maximum number of tasks is drawn.
    day_start, dispatch_time, day_end
        When sensing starts, when workers are sent out, and when sensing ends, as times or as text such as "09:30".
        Left out or None, they are 08:00, 17:00 and 18:00, and in a plan with no calls they follow the lists.
    speed_kmh
        The speed of travel. With 0, travel takes no time, unless tasks or workers have hours or the plan has no calls.
        In those cases the usual speed of the travel mode applies.
    minutes_per_task
        The time that one task on a route takes.
    test_day
        The day that is played, as a date or as ISO text. By default it is the last full one.
    history_days
        How many earlier days the methods learn from.
    weekdays_only
        Whether Saturdays and Sundays are left out.
    rounds
        The number of simulated days behind each of HyTasker's estimates.
    travel
        How workers get about on streets: "walk", "cycle" or "drive".
    distance
        How distance is measured: "grid", "straight" or "streets". By default, along the streets if there are any.
    share_evenly
        Whether HyTasker+ evens out tasks and km among the workers, as far as it can without losing a task.
    pass_chance
        With no calls, the chance that a recruit senses along their daily route.
    near_metres
        How near a recruit's daily route or a GPS track must come to a task to count as passing it.

    Raises
    ------
    HyTaskerError
        If a value is out of its range, or the hours contradict each other.

    Examples
    --------
    >>> Settings(budget=200, gamma=0.8, dispatch_time="16:00").budget
    200.0
    """

    day_start: time = _DEFAULT_HOURS["day_start"]
    dispatch_time: time = _DEFAULT_HOURS["dispatch_time"]
    day_end: time = _DEFAULT_HOURS["day_end"]

    def __post_init__(self) -> None:
        for name, default in _DEFAULT_HOURS.items():
            if getattr(self, name) is None:
                object.__setattr__(self, name, default)
        super().__post_init__()

    def __eq__(self, other: object) -> bool:
        """Equal settings give equal plans, so an hour that was stated differs from the same hour left out."""
        if isinstance(other, Settings):
            return stated_values(self) == stated_values(other)
        return isinstance(other, model.Settings) and vars(self) == vars(other)

    __hash__ = model.Settings.__hash__


DEFAULT_SETTINGS = Settings()


def stated_values(settings: model.Settings) -> dict[str, Any]:
    """The settings by name, without the hours that the user left out."""
    values = dict(vars(settings))
    for name, default in _DEFAULT_HOURS.items():
        # A time derived from a default, as by `replace(hour=9)`, is still a `DefaultHour`, so compare the value too.
        if isinstance(values[name], DefaultHour) and values[name] == default:
            del values[name]
    return values


def engine_settings(settings: object) -> model.Settings:
    """Check that an argument is `Settings`, and give the plain values that the engine works with."""
    return model.Settings(**stated_values(expect_type(settings, model.Settings, "the settings", "Settings(...)")))
