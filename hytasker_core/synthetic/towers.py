"""Place towers so that each serves a compact patch: closer together where there are more people."""

import numpy as np
from scipy.spatial import KDTree

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.synthetic.ground import Ground
from hytasker_core.synthetic.recipe import USUAL_TOWERS

_FEWEST_BY_DEFAULT = 12
_PATCH_METRES = 250
_SCATTERED_SHARE = 0.04
_ROUNDS = 8


def usual_count(ground: Ground) -> int:
    """At most one for each patch that people fill."""
    patches = len(np.unique(ground.spots[_is_settled(ground)] // _PATCH_METRES, axis=0))
    return min(max(patches, _FEWEST_BY_DEFAULT), USUAL_TOWERS, len(ground.spots))


def place_towers(ground: Ground, count: int, random: np.random.Generator) -> tuple[Floats, Ints]:
    """Give the towers' spots, from north to south, and the tower that serves each spot of the ground."""
    if count > len(ground.spots):
        raise HyTaskerError(
            f"The streets have room for {len(ground.spots):,} towers, not {count:,}. "
            "Ask for fewer, or choose a larger area."
        )
    is_open = _is_settled(ground)
    is_open |= count > is_open.sum()
    towers = _centres(ground.spots[is_open], ground.presence[is_open], count, random)
    towers = towers[np.argsort(-towers[:, 1], kind="stable")]
    return towers, KDTree(towers).query(ground.spots)[1]


def _is_settled(ground: Ground) -> Bools:
    """All but the emptiest patches. A lone farm is far from everything, and would otherwise get its own tower."""
    patch = np.unique(ground.spots // _PATCH_METRES, axis=0, return_inverse=True)[1]
    people = np.bincount(patch, ground.presence)
    rising = np.sort(people)
    return people[patch] >= rising[np.searchsorted(rising.cumsum(), _SCATTERED_SHARE)]


def _centres(spots: Floats, weight: Floats, count: int, random: np.random.Generator) -> Floats:
    """Weighted k-means, with every centre moved to the nearest spot that it serves."""
    chosen = _spread_out(spots, weight, count, random)
    for _ in range(_ROUNDS):
        tower = KDTree(spots[chosen]).query(spots)[1]
        sums = np.column_stack([np.bincount(tower, weight * axis) for axis in spots.T])
        centres = sums / np.bincount(tower, weight)[:, None]
        order = np.lexsort((np.hypot(*(spots - centres[tower]).T), tower))
        chosen = order[np.searchsorted(tower[order], np.arange(count))]
    return spots[chosen]


def _spread_out(spots: Floats, weight: Floats, count: int, random: np.random.Generator) -> Ints:
    """The start of k-means++: draw each spot by its people, and by how badly they are served so far."""
    chosen, chances, gap_squared = [], weight, np.full(len(weight), np.inf)
    for _ in range(count):
        chosen.append(random.choice(len(weight), p=chances / chances.sum()))
        gap_squared = np.minimum(gap_squared, np.square(spots - spots[chosen[-1]]).sum(axis=1))
        chances = weight * gap_squared
    return np.array(chosen)
