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
_RINGS_KEPT_IN_FRAME = 64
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
    """Try the moves within an ever wider radius, until one takes the box clear of all the `occupied` boxes."""
    radius = 1
    while True:
        moves = _moves_within(radius)
        x, y = (np.rint((moves + radius) / _FINE_STEP)).astype(int).T
        clear_moves = moves[~_blocked_moves(box, occupied, radius)[x, y]]
        moved = box + np.tile(clear_moves, 2)
        is_allowed = (moved[:, :2] >= frame[:2]).all(axis=1) & (moved[:, 2:] <= frame[2:]).all(axis=1)
        is_allowed |= np.hypot(*clear_moves.T) > _RINGS_KEPT_IN_FRAME - 1
        if is_allowed.any():
            return clear_moves[is_allowed.argmax()]
        radius *= 2


def _blocked_moves(box: Floats, occupied: Floats, radius: int) -> Bools:
    """Whether each move of the fine lattice, from -`radius` to `radius` in x and in y, ends on an occupied box.

    Each such box blocks a rectangle of moves. Marking only its corners, and then summing, is quick in a crowd.
    """
    size = round(2 * radius / _FINE_STEP) + 1
    first = np.floor((occupied[:, :2] - box[2:] + radius) / _FINE_STEP) + 1
    beyond = np.ceil((occupied[:, 2:] - box[:2] + radius) / _FINE_STEP)
    rectangles = np.hstack([first, beyond]).clip(0, size).astype(int)
    left, bottom, right, top = rectangles[(rectangles[:, :2] < rectangles[:, 2:]).all(axis=1)].T
    corners = np.zeros((size + 1, size + 1), dtype=int)
    for x, y, sign in ((left, bottom, 1), (right, bottom, -1), (left, top, -1), (right, top, 1)):
        np.add.at(corners, (x, y), sign)
    return corners.cumsum(axis=0).cumsum(axis=1) > 0


@cache
def _moves_within(radius: int) -> Floats:
    """List the lattice's moves that are no longer than `radius`, shortest first."""
    return np.vstack([_moves_in_ring(ring) for ring in range(radius + 1)])


def _moves_in_ring(radius: int) -> Floats:
    """List the lattice's moves that are longer than `radius` - 1 and no longer than `radius`, shortest first."""
    step = _FINE_STEP if radius < _FIRST_COARSE_RING else _COARSE_STEP
    offsets = np.arange(-radius, radius + step, step)
    moves = np.stack(np.meshgrid(offsets, offsets), axis=-1).reshape(-1, 2)
    lengths = np.hypot(*moves.T)
    is_in_ring = (lengths > radius - 1) & (lengths <= radius)
    return moves[is_in_ring][np.argsort(lengths[is_in_ring], kind="stable")]
