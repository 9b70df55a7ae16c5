"""Whether the users of a reading move as people do."""

from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import ROWS_TO_SAMPLE
from hytasker_core.ingest.read.positions import strays_among
from hytasker_core.model.dataset import Calls

_FASTEST_KMH, _HANDOVER_KM = 100, 1.0
"""A phone that lies still may switch between towers some way apart."""
_MANY_JUMPS, _LEAST_JUMPS = 0.035, 8
"""Real phones, check-ins and bikes jump on under 0.5% of their steps, and the synthetic sample on 2%."""
_CALLS_TO_MOVE, _LEAST_PEOPLE, _NEARLY_ALL = 4, 3, 0.95
_LEAST_CALLS, _LEAST_SAMPLED = 30, 27


@dataclass(frozen=True)
class Conduct:
    calls: int
    steps: int
    """From one call of a user to their next."""
    jumps: int
    """Steps that nobody could travel in the time."""
    step_km: float
    people: int
    """Those with calls enough to show whether they move."""
    rooted: int
    returning: int
    """Those of them who are seen on more than one day, as the id of a trip is not."""

    @property
    def jumps_about(self) -> bool:
        return self.jumps >= max(_LEAST_JUMPS, _MANY_JUMPS * self.steps)

    @property
    def never_moves(self) -> bool:
        return self.people >= _LEAST_PEOPLE and self.rooted >= _NEARLY_ALL * self.people

    @property
    def never_returns(self) -> bool:
        return self.calls >= _LEAST_CALLS and self.steps <= (1 - _NEARLY_ALL) * self.calls

    @property
    def is_odd(self) -> bool:
        return self.jumps_about or self.never_moves or self.never_returns

    @property
    def is_human(self) -> bool:
        return bool(self.steps) and not self.is_odd and self.returning >= self.people / 2


def rows_of_some_users(user: Ints, users: int, kept: Bools) -> Ints:
    """All the calls of enough users to judge by, however long the file: every second user, or fourth, and so on."""
    step = min(len(user) // ROWS_TO_SAMPLE, users // _LEAST_SAMPLED)
    rows = np.flatnonzero(user & (2 ** max(step.bit_length() - 1, 0) - 1) == 0)
    return rows[kept[rows]][: 10 * ROWS_TO_SAMPLE]


def conduct_of(calls: Calls, towers: Towers) -> Conduct:
    calls = calls[~np.isin(calls.tower, strays_among(towers)[0])]  # They have a warning of their own.
    calls = calls[np.lexsort((calls.time, calls.user))]
    is_step = calls.user[1:] == calls.user[:-1]
    before, after = calls[:-1][is_step], calls[1:][is_step]
    km = km_apart(towers.lat[before.tower], towers.lon[before.tower], towers.lat[after.tower], towers.lon[after.tower])
    # Times cut to ten minutes or to the hour put calls together that were not.
    grain = int(np.gcd.reduce(np.append(calls.time, 3600)))
    jumps = km > _HANDOVER_KM + _FASTEST_KMH * (after.time - before.time + grain) / 3600
    steps, moves = (np.bincount(before.user, weights) for weights in (np.ones(len(km)), km > 0))
    is_judged = steps >= _CALLS_TO_MOVE - 1
    rooted = int(np.sum(moves[is_judged] == 0))
    returning = int(np.sum(np.bincount(before.user, (after.day > before.day).astype(float))[is_judged] > 0))
    return Conduct(
        len(calls),
        len(km),
        int(jumps.sum()),
        float(km.sum() / max(len(km), 1)),
        int(is_judged.sum()),
        rooted,
        returning,
    )
