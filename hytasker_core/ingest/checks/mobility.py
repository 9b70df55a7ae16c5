"""Measure whether users move as people do. If they do not, the wrong column may have been read as user or place."""

from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import ROWS_TO_SAMPLE
from hytasker_core.ingest.checks.strays import strays_among
from hytasker_core.model.dataset import Calls

_FASTEST_KMH = 100
_HANDOVER_KM = 1.0
"""A phone that lies still may switch between towers this far apart."""
_MANY_JUMPS_SHARE = 0.035
"""Real phones, check-ins and bikes jump on under 0.5% of their steps, and the synthetic sample on 2%."""
_MIN_JUMPS = 8
_STEPS_TO_JUDGE_A_USER = 3
_MIN_JUDGED_USERS = 3
_NEARLY_ALL = 0.95
_MIN_CALLS = 30
_MIN_SAMPLED_USERS = 27


@dataclass(frozen=True)
class Mobility:
    """Counts that show how the users of some calls move. A step leads from one call of a user to their next."""

    calls: int
    steps: int
    jumps: int
    """Steps that nobody could travel in the time."""
    mean_step_km: float
    judged_users: int
    """Users with enough calls to show whether they move."""
    motionless_users: int
    """Judged users who are always at one place."""
    returning_users: int
    """Judged users who are seen on more than one day. A trip's id would not be."""

    @property
    def jumps_about(self) -> bool:
        """Whether too many steps are jumps, as when one id stands for several people."""
        return self.jumps >= max(_MIN_JUMPS, _MANY_JUMPS_SHARE * self.steps)

    @property
    def never_moves(self) -> bool:
        """Whether nearly everybody stays put, as when the place is a home address."""
        return self.judged_users >= _MIN_JUDGED_USERS and self.motionless_users >= _NEARLY_ALL * self.judged_users

    @property
    def never_returns(self) -> bool:
        """Whether hardly anybody is seen twice, as when the ids are those of rows."""
        return self.calls >= _MIN_CALLS and self.steps <= (1 - _NEARLY_ALL) * self.calls

    @property
    def is_odd(self) -> bool:
        return self.jumps_about or self.never_moves or self.never_returns

    @property
    def is_human(self) -> bool:
        """Whether nothing is odd, and there is evidence of people who come back day after day."""
        return bool(self.steps) and not self.is_odd and self.returning_users >= self.judged_users / 2


def rows_of_some_users(user_of_row: Ints, user_count: int, is_kept: Bools) -> Ints:
    """The kept rows of a sample of users, up to a cap. Longer files give every second user, every fourth, and so on."""
    most_stride = min(len(user_of_row) // ROWS_TO_SAMPLE, user_count // _MIN_SAMPLED_USERS)
    stride = 2 ** max(most_stride.bit_length() - 1, 0)
    rows = np.flatnonzero((user_of_row & (stride - 1)) == 0)  # A mask is quicker than a remainder.
    return rows[is_kept[rows]][: 10 * ROWS_TO_SAMPLE]


def mobility_of(calls: Calls, towers: Towers) -> Mobility:
    """Count the steps, jumps and kinds of user in some calls, which may come in any order."""
    strays, _ = strays_among(towers)
    calls = calls[~np.isin(calls.tower, strays)]  # Towers far from all the rest have a warning of their own.
    calls = calls[np.lexsort((calls.time, calls.user))]
    is_step = calls.user[1:] == calls.user[:-1]
    before = calls[:-1][is_step]
    after = calls[1:][is_step]
    km = km_apart(towers.lat[before.tower], towers.lon[before.tower], towers.lat[after.tower], towers.lon[after.tower])
    # Times rounded to ten minutes or to the hour make calls seem closer together than they were.
    rounding_seconds = int(np.gcd.reduce(np.append(calls.time, 3600)))
    is_jump = km > _HANDOVER_KM + _FASTEST_KMH * (after.time - before.time + rounding_seconds) / 3600

    is_judged = np.bincount(before.user) >= _STEPS_TO_JUDGE_A_USER
    moves_of_user = np.bincount(before.user, km > 0)
    new_days_of_user = np.bincount(before.user, (after.day > before.day).astype(float))
    return Mobility(
        calls=len(calls),
        steps=len(km),
        jumps=int(is_jump.sum()),
        mean_step_km=float(km.sum() / max(len(km), 1)),
        judged_users=int(is_judged.sum()),
        motionless_users=int(np.sum(moves_of_user[is_judged] == 0)),
        returning_users=int(np.sum(new_days_of_user[is_judged] > 0)),
    )
