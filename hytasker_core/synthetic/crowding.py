"""Move made-up people so that they crowd into a town's centre as the users of an app do, or spread as residents do.

Only the towers and the times of the calls are needed, so this works as well on calls that were saved and loaded again.
Crowding is measured by the Gini coefficient of the towers' shares of the people: 0 if all towers have the same share,
and nearly 1 if one has everybody. docs/any-town.md has the measurements that the two figures come from.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.distance import cdist

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.places import Towers
from hytasker_core.geo.plane import Plane
from hytasker_core.geo.projection import lon_shift
from hytasker_core.model.dataset import SECONDS_PER_DAY, Calls, Dataset
from hytasker_core.synthetic.moves import SLOTS_PER_DAY, GravityModel, simulate_moves
from hytasker_core.synthetic.recipe import Crowding

_GINI = {Crowding.RESIDENTS: 0.26, Crowding.APP_USERS: 0.70}
"""Residents have that of the sample town. That of app users is midway between those measured in four cities."""
_STRONGEST_PULL = 100.0
_HALVINGS = 30
_LEAST_WEIGHT = 1e-9
"""Keeps the share of a remote tower above zero, since the gravity model divides by it."""


@dataclass(frozen=True, eq=False)
class _CrowdedCalls(Calls):
    """The calls of app users, which remember those of the residents that they were made from. A file does not."""

    of_residents: Calls


def with_crowding(dataset: Dataset, crowding: Crowding) -> Dataset:
    """Give the same people new homes, workplaces and outings. They keep their ids and the times of their calls."""
    calls = dataset.calls
    if crowding is Crowding.RESIDENTS and isinstance(calls, _CrowdedCalls):
        return replace(dataset, calls=calls.of_residents)
    positions = _positions(dataset.towers)
    shares = _tower_shares(positions, _GINI[crowding])
    # A file of calls does not hold the seed that made it, but their times follow from that seed.
    random = np.random.default_rng(int(calls.second.sum()))
    # The figures say where people usually are, so outings are left free to go anywhere.
    evenly = np.full(len(shares), 1 / len(shares))
    gravity = GravityModel(positions=positions, homes=shares, daytime=evenly, workplaces=shares)
    tower_by_slot_and_person = simulate_moves(gravity, len(dataset.user_ids), len(dataset.days), random)
    _, day = np.unique(calls.day, return_inverse=True)
    slot = day * SLOTS_PER_DAY + calls.second * SLOTS_PER_DAY // SECONDS_PER_DAY
    tower = tower_by_slot_and_person[slot, calls.user].astype(np.int32)
    if crowding is Crowding.APP_USERS:
        return replace(dataset, calls=_CrowdedCalls(calls.user, tower, calls.time, of_residents=calls))
    return replace(dataset, calls=Calls(calls.user, tower, calls.time))


def _positions(towers: Towers) -> Floats:
    """The towers as rows of metres east and north."""
    plane = Plane(float(towers.lat[0]), float(towers.lon[0]))
    lon = towers.lon + lon_shift(towers.lon, towards=plane.lon)
    return plane.flat(np.column_stack([towers.lat, lon]))


def _tower_shares(positions: Floats, gini: float) -> Floats:
    """Shares that fall exponentially with the distance from the central tower, just so fast as to have this Gini."""
    metres = cdist(positions, positions)
    from_centre = metres[metres.sum(axis=1).argmin()]
    remoteness = from_centre / max(from_centre.mean(), 1)
    # The Gini of n shares is at most 1 - 1/n, so a handful of towers can be only that much less uneven.
    wanted_gini = gini * (1 - 1 / len(positions))
    too_weak = 0.0
    strong_enough = _STRONGEST_PULL
    for _ in range(_HALVINGS):
        pull = (too_weak + strong_enough) / 2
        if _gini(_shares_at(pull, remoteness)) < wanted_gini:
            too_weak = pull
        else:
            strong_enough = pull
    return _shares_at(strong_enough, remoteness)


def _shares_at(pull: float, remoteness: Floats) -> Floats:
    weights = np.maximum(np.exp(-pull * remoteness), _LEAST_WEIGHT)
    return weights / weights.sum()


def _gini(shares: Floats) -> float:
    """The Gini coefficient of shares that sum to 1."""
    count = len(shares)
    ranks = np.arange(1, count + 1)
    return float(np.sort(shares) @ (2 * ranks - count - 1)) / count
