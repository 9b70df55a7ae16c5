"""Simulate which phone tower each made-up person is at, in each half hour of each day. A half hour is a *slot*.

Days are built around a home and a workplace, as in TimeGeo (Jiang et al. 2016). Outings from them follow exploration
and preferential return (Song et al. 2010), and new places are drawn by gravity (Pappalardo et al. 2016). The D4D data
is the real call records from Ivory Coast that the HyTasker paper used.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from hytasker_core.base.arrays import Bools, Floats, Ints


class _Normal(NamedTuple):
    mean: float
    deviation: float


_SLOTS_PER_HOUR = 2
SLOTS_PER_DAY = 24 * _SLOTS_PER_HOUR
# fmt: off
HOURLY_SHARE = np.array([
    0.9, 0.3, 0.2, 0.2, 0.2, 0.4, 1.9, 4.0, 5.5, 6.6, 6.4, 6.2,
    6.3, 5.8, 5.4, 5.3, 5.7, 5.9, 6.4, 7.1, 7.1, 5.7, 4.0, 2.4,
]) / 99.9
# fmt: on
"""Each hour's share of a Monday's calls in the D4D data, whose percentages sum to 99.9. Outings keep this rhythm."""

# Song et al.: a person who knows S places explores a new one with chance 0.6 S^-0.21. Stays follow a power law.
_EXPLORATION_CHANCE = 0.6
_EXPLORATION_EXPONENT = 0.21
_STAY_EXPONENT = 0.8
_STAY_SLOTS = np.arange(1, 17)
"""The lengths that a stay may have."""
_BEDTIME_SLOT = 2
"""All outings end at 01:00."""

# Our own parameters, set so that calls spread over towers as in the D4D data.
_COMMUTING_SHARE = 0.5
_ATTENDANCE_SHARE = 0.85
_LOG_DAILY_OUTINGS = _Normal(0.1, 1.4)
_WORK_START_HOUR = _Normal(8.5, 1.0)
_WORK_HOURS = _Normal(8.0, 1.2)
_DAILY_DEVIATION_HOURS = 0.5
"""How much one person's start and length of work vary from day to day."""
_BALANCING_ROUNDS = 30


@dataclass(frozen=True, eq=False)
class GravityModel:
    """How strongly each tower attracts people from each other one."""

    positions: Floats
    """The towers' positions, as rows of metres east and north."""
    homes: Floats
    """Each tower's share of the homes."""
    daytime: Floats
    """Each tower's share of the work, schooling and shopping."""
    workplaces: Floats | None = None
    """Each tower's share of the workplaces, if that is not its daytime share."""

    @cached_property
    def outing_weights(self) -> Floats:
        """The pull from each tower (rows) to each other (columns): daytime share / (distance + usual spacing)²."""
        metres = cdist(self.positions, self.positions)
        np.fill_diagonal(metres, np.inf)
        usual_spacing = np.median(metres.min(axis=1))
        return self.daytime / (metres + usual_spacing) ** 2

    @cached_property
    def commute_weights(self) -> Floats:
        """`outing_weights`, rescaled until every tower gets its share of the workers, however far they live."""
        workplaces = self.workplaces
        if workplaces is None:
            workplaces = self.daytime
        weights = self.outing_weights.copy()
        for _ in range(_BALANCING_ROUNDS):
            workers_drawn = self.homes @ (weights / weights.sum(axis=1, keepdims=True))
            weights *= workplaces / workers_drawn
            weights /= weights.sum(axis=1, keepdims=True)
        return weights


def simulate_moves(gravity: GravityModel, people: int, days: int, random: np.random.Generator) -> Ints:
    """Give the tower of each person (columns) in each slot of all the days (rows)."""
    home = random.choice(len(gravity.homes), people, p=gravity.homes)
    commutes = random.random(people) < _COMMUTING_SHARE
    work = np.where(commutes, _draw_columns(gravity.commute_weights[home], random), home)
    tower = np.where(_draw_working_slots(people, days, random), work.astype(np.int16), home.astype(np.int16))

    daily_outings = random.lognormal(*_LOG_DAILY_OUTINGS, people)
    chooser = _DestinationChooser(gravity, home, work, random)
    stay_weights = _STAY_SLOTS ** (-1 - _STAY_EXPONENT)
    stay_chances = stay_weights / stay_weights.sum()
    destination = home.copy()
    return_slot = np.zeros(people, dtype=np.int64)
    for slot in range(len(tower)):
        slot_of_day = slot % SLOTS_PER_DAY
        if slot_of_day == _BEDTIME_SLOT:
            return_slot[:] = 0
        chance = daily_outings * HOURLY_SHARE[slot_of_day // _SLOTS_PER_HOUR] / _SLOTS_PER_HOUR
        leaving = np.flatnonzero((return_slot <= slot) & (random.random(people) < chance))
        destination[leaving] = chooser.choose(leaving, tower[max(slot - 1, 0), leaving])
        return_slot[leaving] = slot + 1 + random.choice(_STAY_SLOTS, len(leaving), p=stay_chances)
        tower[slot] = np.where(return_slot > slot, destination, tower[slot])
    return tower


def _draw_working_slots(people: int, days: int, random: np.random.Generator) -> Bools:
    """Whether each person (columns) works in each slot (rows). Each has usual hours, and misses a day now and then."""
    shape = (days, 1, people)  # The middle axis is for the slots.
    start = random.normal(*_WORK_START_HOUR, people) + random.normal(0, _DAILY_DEVIATION_HOURS, shape)
    length = random.normal(*_WORK_HOURS, people) + random.normal(0, _DAILY_DEVIATION_HOURS, shape)
    attends = random.random(shape) < _ATTENDANCE_SHARE
    hour = (np.arange(SLOTS_PER_DAY)[:, None] + 0.5) / _SLOTS_PER_HOUR
    return (attends & (start <= hour) & (hour < start + length)).reshape(-1, people)


class _DestinationChooser:
    """Chooses where outings go, and remembers how often each person (rows) has gone to each tower (columns)."""

    def __init__(self, gravity: GravityModel, home: Ints, work: Ints, random: np.random.Generator) -> None:
        self._attraction = gravity.outing_weights
        self._random = random
        self._visits = np.zeros((len(home), len(gravity.homes)), dtype=np.int16)
        self._is_known = np.zeros_like(self._visits, dtype=bool)
        self._is_known[np.arange(len(home)), [home, work]] = True

    def choose(self, people: Ints, origins: Ints) -> Ints:
        """A tower for each of these people to go to from their origin: a new one, or one that they often visit."""
        visits = self._visits[people]
        is_known = self._is_known[people]
        exploration_chance = _EXPLORATION_CHANCE * is_known.sum(axis=1) ** -_EXPLORATION_EXPONENT
        explores = self._random.random(len(people)) < exploration_chance
        explores |= ~visits.any(axis=1)
        weights = np.where(explores[:, None], self._attraction[origins] * ~is_known, visits)
        has_seen_all = ~weights.any(axis=1)
        weights[has_seen_all] = self._attraction[origins[has_seen_all]]
        destinations = _draw_columns(weights, self._random)
        self._visits[people, destinations] += 1
        self._is_known[people, destinations] = True
        return destinations


def _draw_columns(weights: Floats, random: np.random.Generator) -> Ints:
    """Draw a column for each row, with chances in proportion to the row's weights."""
    cumulative = weights.cumsum(axis=1)
    threshold = random.random((len(weights), 1)) * cumulative[:, -1:]
    return (cumulative <= threshold).sum(axis=1)
