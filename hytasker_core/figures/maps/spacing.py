"""Nudge a map's symbols apart until none hides another. `assets/spacing.js` does the same at every zoom of a web map.

A box is a row of left, bottom, right and top, and a move is a row of x and y. Both are in symbol widths.
"""

from functools import cache

import numpy as np

from hytasker_core.base.arrays import Bools, Floats

_FINE_STEP = 0.25
"""The spacing of the lattice of moves near a symbol's place."""
_COARSE_STEP = 0.5
_FIRST_COARSE_RING = 3
_RINGS_KEPT_IN_FRAME = 10
"""A symbol that finds no room in this many rings of moves, each one symbol width wide, may leave the frame."""


def nudges(boxes: Floats, obstacles: Floats, frame: Floats) -> Floats:
    """Give each box in turn the shortest move that clears it of the obstacles and of the boxes before it.

    Boxes stay within the box `frame` while it has room.
    """
    occupied = np.vstack([obstacles, boxes])
    moves = np.zeros((len(boxes), 2))
    for index, box in enumerate(boxes):
        row = len(obstacles) + index
        moves[index] = _shortest_clear_move(box, occupied[:row], frame)
        occupied[row] += np.tile(moves[index], 2)
    return moves


def _shortest_clear_move(box: Floats, occupied: Floats, frame: Floats) -> Floats:
    """Try ever wider rings of moves, until one takes the box clear of all the `occupied` boxes."""
    ring = 0
    while True:
        moves = _moves_in_ring(ring)
        candidates = box + np.tile(moves, 2)
        hull = np.append(candidates[:, :2].min(axis=0), candidates[:, 2:].max(axis=0))
        nearby = occupied[_overlap(hull, occupied)]
        is_clear = ~_overlap(candidates[:, None], nearby).any(axis=1)
        if ring < _RINGS_KEPT_IN_FRAME:
            is_clear &= (candidates[:, :2] >= frame[:2]).all(axis=1) & (candidates[:, 2:] <= frame[2:]).all(axis=1)
        if is_clear.any():
            return moves[is_clear.argmax()]
        ring += 1


def _overlap(boxes: Floats, others: Floats) -> Bools:
    """Whether boxes overlap others. The two arrays are broadcast over all but their last axis."""
    return np.asarray(((boxes[..., :2] < others[..., 2:]) & (others[..., :2] < boxes[..., 2:])).all(axis=-1))


@cache
def _moves_in_ring(radius: int) -> Floats:
    """List the lattice's moves that are longer than `radius` - 1 and no longer than `radius`, shortest first."""
    step = _FINE_STEP if radius < _FIRST_COARSE_RING else _COARSE_STEP
    offsets = np.arange(-radius, radius + step, step)
    moves = np.stack(np.meshgrid(offsets, offsets), axis=-1).reshape(-1, 2)
    lengths = np.hypot(*moves.T)
    is_in_ring = (lengths > radius - 1) & (lengths <= radius)
    return moves[is_in_ring][np.argsort(lengths[is_in_ring], kind="stable")]
