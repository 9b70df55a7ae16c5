"""Where each person is, half hour by half hour.

Days are built around a home and a workplace, as in TimeGeo (Jiang et al. 2016). Outings from them follow exploration
and preferential return (Song et al. 2010), and new places are drawn by gravity (Pappalardo et al. 2016).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial.distance import cdist

from hytasker_core.base.arrays import Floats, Ints

SLOTS_PER_DAY = 48
# fmt: off
HOURLY_SHARE = np.array([
    0.9, 0.3, 0.2, 0.2, 0.2, 0.4, 1.9, 4.0, 5.5, 6.6, 6.4, 6.2,
    6.3, 5.8, 5.4, 5.3, 5.7, 5.9, 6.4, 7.1, 7.1, 5.7, 4.0, 2.4,
]) / 99.9
# fmt: on
"""Of a Monday's calls in the D4D data. It is also the rhythm of outings."""

# Song et al.: who knows S places goes to a new one with chance 0.6 S^-0.21, and long stays are rare by a power law.
_EXPLORING, _SETTLING, _STAY_EXPONENT = 0.6, 0.21, 0.8
_STAY_SLOTS = np.arange(1, 17)
_BEDTIME_SLOT = 2

# Our own, set so that calls spread over towers as in the D4D data.
_COMMUTING_SHARE, _ATTENDANCE = 0.5, 0.85
_LOG_DAILY_OUTINGS = (0.1, 1.4)
_WORK_STARTS, _WORK_LASTS, _DAILY_SPREAD = (8.5, 1.0), (8.0, 1.2), 0.5
"""In hours: a mean and a standard deviation between people, and that between one person's days."""
_BALANCING_ROUNDS = 30


@dataclass(frozen=True, eq=False)
class Pulls:
    """What draws people to each tower."""

    spots: Floats
    homes: Floats
    daytime: Floats

    @cached_property
    def outings(self) -> Floats:
        """From each tower (rows) to each other one: what is there, over the square of the distance."""
        metres = cdist(self.spots, self.spots)
        np.fill_diagonal(metres, np.inf)
        return self.daytime / (metres + np.median(metres.min(axis=1))) ** 2

    @cached_property
    def commutes(self) -> Floats:
        """The same, balanced until every tower gets its share of the workers, however far off they live."""
        pull = self.outings.copy()
        for _ in range(_BALANCING_ROUNDS):
            pull *= self.daytime / (self.homes @ (pull / pull.sum(axis=1, keepdims=True)))
            pull /= pull.sum(axis=1, keepdims=True)
        return pull


def whereabouts(pulls: Pulls, people: int, days: int, random: np.random.Generator) -> Ints:
    """The tower of each person (columns) in each half hour (rows)."""
    home = random.choice(len(pulls.homes), people, p=pulls.homes)
    work = np.where(random.random(people) < _COMMUTING_SHARE, _drawn(pulls.commutes[home], random), home)
    where = np.where(_at_work(people, days, random), work.astype(np.int16), home.astype(np.int16))
    restlessness = random.lognormal(*_LOG_DAILY_OUTINGS, people)
    outings = _Outings(pulls, home, work, random)
    stay_chances = _STAY_SLOTS ** (-1 - _STAY_EXPONENT)
    out_at, out_until = home.copy(), np.zeros(people, dtype=np.int64)
    for slot in range(len(where)):
        if slot % SLOTS_PER_DAY == _BEDTIME_SLOT:
            out_until[:] = 0
        chance = restlessness * HOURLY_SHARE[slot % SLOTS_PER_DAY // 2] / 2
        leaving = np.flatnonzero((out_until <= slot) & (random.random(people) < chance))
        out_at[leaving] = outings.next_places(leaving, where[max(slot - 1, 0), leaving])
        out_until[leaving] = slot + 1 + random.choice(_STAY_SLOTS, len(leaving), p=stay_chances / stay_chances.sum())
        where[slot] = np.where(out_until > slot, out_at, where[slot])
    return where


def _at_work(people: int, days: int, random: np.random.Generator) -> np.ndarray:
    """Each keeps their own hours, more or less, and misses a day now and then."""
    start, length = (
        random.normal(*usual, people) + random.normal(0, _DAILY_SPREAD, (days, 1, people))
        for usual in (_WORK_STARTS, _WORK_LASTS)
    )
    hour = (np.arange(SLOTS_PER_DAY)[:, None] + 0.5) / 2
    attends = random.random((days, 1, people)) < _ATTENDANCE
    return (attends & (start <= hour) & (hour < start + length)).reshape(-1, people)


class _Outings:
    """Remembers how often each person has been where."""

    def __init__(self, pulls: Pulls, home: Ints, work: Ints, random: np.random.Generator) -> None:
        self._pull, self._random = pulls.outings, random
        self._visits = np.zeros((len(home), len(pulls.homes)), dtype=np.int16)
        self._is_known = np.zeros_like(self._visits, dtype=bool)
        self._is_known[np.arange(len(home)), [home, work]] = True

    def next_places(self, who: Ints, here: Ints) -> Ints:
        visits, is_known = self._visits[who], self._is_known[who]
        explores = self._random.random(len(who)) < _EXPLORING * is_known.sum(axis=1) ** -_SETTLING
        explores |= ~visits.any(axis=1)
        chances = np.where(explores[:, None], self._pull[here] * ~is_known, visits)
        has_seen_all = ~chances.any(axis=1)
        chances[has_seen_all] = self._pull[here[has_seen_all]]
        there = _drawn(chances, self._random)
        self._visits[who, there] += 1
        self._is_known[who, there] = True
        return there


def _drawn(weights: Floats, random: np.random.Generator) -> Ints:
    """A column for each row, by weight."""
    reach = weights.cumsum(axis=1)
    return (reach <= random.random((len(reach), 1)) * reach[:, -1:]).sum(axis=1)
