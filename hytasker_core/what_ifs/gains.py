"""Where one what-if gets more tasks done than another, and where fewer.

Tasks are matched by their position, and not by their number, since two what-ifs need not have the same tasks.
"""

from collections import defaultdict
from dataclasses import dataclass

from hytasker_core.geo.box import Box
from hytasker_core.what_ifs.alternatives import Result

_DECIMALS = 6
"""Positions that agree to this many decimals of a degree, about 10 cm, are one place."""


@dataclass(frozen=True)
class Change:
    """The tasks that are done at one place, or expected to be, before and after."""

    lat: float
    lon: float
    before: float
    after: float
    task_names: tuple[str, ...]

    @property
    def gain(self) -> float:
        """Negative for a loss."""
        return self.after - self.before


def changes(before: Result, after: Result) -> list[Change]:
    """A change for each place where either result has a task."""
    done_before = _done_by_position(before)
    done_after = _done_by_position(after)
    names = _names_by_position(before) | _names_by_position(after)
    return [
        Change(*position, done_before[position], done_after[position], tuple(task_names))
        for position, task_names in names.items()
    ]


def are_in_one_town(first: Result, second: Result) -> bool:
    """Whether the ground that two results cover overlaps, so that one map can hold both."""
    return _ground(first).intersection(_ground(second)) is not None


def _ground(result: Result) -> Box:
    places = result.campaign.places
    return Box.around(places.lat, places.lon).widened(km=1)


def _task_positions(result: Result) -> list[tuple[float, float]]:
    places = result.campaign.places
    return [
        (round(float(places.lat[place]), _DECIMALS), round(float(places.lon[place]), _DECIMALS))
        for place in result.campaign.tasks.place
    ]


def _done_by_position(result: Result) -> defaultdict[tuple[float, float], float]:
    done: defaultdict[tuple[float, float], float] = defaultdict(float)
    for position, chance in zip(_task_positions(result), result.task_chances.tolist(), strict=True):
        done[position] += chance
    return done


def _names_by_position(result: Result) -> dict[tuple[float, float], list[str]]:
    names = defaultdict(list)
    for task, position in enumerate(_task_positions(result)):
        names[position].append(result.campaign.tasks.label(task))
    return dict(names)
