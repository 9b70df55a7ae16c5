"""Place made-up phone towers so that each serves a compact area: closer together where there are more people.

The *ground* is a list of *spots* where a tower could stand, in metres east and north, each with its share of the
people, its `presence`. The spots lie along the streets.
"""

import numpy as np
from scipy.spatial import KDTree

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.synthetic.ground import Ground
from hytasker_core.synthetic.recipe import MAX_DEFAULT_TOWERS

_MIN_DEFAULT_TOWERS = 12
_PATCH_METRES = 250
"""The side of the square patches in which people are counted."""
_UNSETTLED_SHARE = 0.04
"""The emptiest patches, which together hold this share of the people, are not settled."""
_K_MEANS_ROUNDS = 8


def default_tower_count(ground: Ground) -> int:
    """How many towers a town gets if the user names no number: one for each settled patch, within bounds."""
    settled_patches = np.unique(ground.spots[_is_settled(ground)] // _PATCH_METRES, axis=0)
    return min(max(len(settled_patches), _MIN_DEFAULT_TOWERS), MAX_DEFAULT_TOWERS, len(ground.spots))


def place_towers(ground: Ground, count: int, random: np.random.Generator) -> tuple[Floats, Ints]:
    """Give the towers' spots, from north to south, and the tower that serves each spot of the ground."""
    if count > len(ground.spots):
        raise HyTaskerError(
            f"The streets have room for {len(ground.spots):,} towers, not {count:,}. "
            "Ask for fewer, or choose a larger area."
        )
    is_candidate = _is_settled(ground)
    if count > is_candidate.sum():
        is_candidate[:] = True
    towers = _cluster_centres(ground.spots[is_candidate], ground.presence[is_candidate], count, random)
    towers = towers[np.argsort(-towers[:, 1], kind="stable")]
    _, tower_of_spot = KDTree(towers).query(ground.spots)
    return towers, tower_of_spot


def _is_settled(ground: Ground) -> Bools:
    """Whether each spot lies outside the emptiest patches. A lone farm would otherwise get a tower of its own."""
    _, patch = np.unique(ground.spots // _PATCH_METRES, axis=0, return_inverse=True)
    people_in_patch = np.bincount(patch, ground.presence)
    emptiest_first = np.sort(people_in_patch)
    least_settled_share = emptiest_first[np.searchsorted(emptiest_first.cumsum(), _UNSETTLED_SHARE)]
    return people_in_patch[patch] >= least_settled_share


def _cluster_centres(spots: Floats, weight: Floats, count: int, random: np.random.Generator) -> Floats:
    """Choose `count` of the spots by weighted k-means, with every centre moved to the nearest spot that it serves."""
    chosen = _draw_first_centres(spots, weight, count, random)
    for _ in range(_K_MEANS_ROUNDS):
        _, cluster = KDTree(spots[chosen]).query(spots)
        weighted_sums = np.column_stack([np.bincount(cluster, weight * coordinate) for coordinate in spots.T])
        centres = weighted_sums / np.bincount(cluster, weight)[:, None]
        metres_to_centre = np.hypot(*(spots - centres[cluster]).T)
        by_cluster_then_distance = np.lexsort((metres_to_centre, cluster))
        first_of_cluster = np.searchsorted(cluster[by_cluster_then_distance], np.arange(count))
        chosen = by_cluster_then_distance[first_of_cluster]
    return spots[chosen]


def _draw_first_centres(spots: Floats, weight: Floats, count: int, random: np.random.Generator) -> Ints:
    """Draw spots as k-means++ does: by their weight, and by their squared distance from those drawn so far."""
    chosen = []
    chances = weight
    squared_distance = np.full(len(weight), np.inf)
    for _ in range(count):
        spot = random.choice(len(weight), p=chances / chances.sum())
        chosen.append(spot)
        squared_distance = np.minimum(squared_distance, np.square(spots - spots[spot]).sum(axis=1))
        chances = weight * squared_distance
    return np.array(chosen)
