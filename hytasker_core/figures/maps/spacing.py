"""Nudge symbols apart until none hides another. `assets/spacing.js` does the same at every zoom of a web map."""

from functools import cache
from itertools import count

import numpy as np

from hytasker_core.base.arrays import Bools, Floats

_STEP = 0.25
"""Of the lattice that symbols are moved on, in symbol widths."""


def nudges(boxes: Floats, obstacles: Floats, frame: Floats) -> Floats:
    """Move each box in turn, as little as will make it clear of the obstacles and of those before it.

    Boxes are rows of left, bottom, right and top, in symbol widths. They stay in the frame while it has room.
    """
    taken, moves = np.vstack([obstacles, boxes]), np.zeros((len(boxes), 2))
    for at, box in enumerate(boxes):
        moves[at] = _nearest_free(box, taken[: len(obstacles) + at], frame)
        taken[len(obstacles) + at] += np.tile(moves[at], 2)
    return moves


def _nearest_free(box: Floats, taken: Floats, frame: Floats) -> Floats:
    for ring in count():
        moves = _ring(ring)
        tried = box + np.tile(moves, 2)
        near = taken[_overlap(np.append(tried[:, :2].min(axis=0), tried[:, 2:].max(axis=0)), taken)]
        is_free = ~_overlap(tried[:, None], near).any(axis=1)
        if ring < 10:
            is_free &= (tried[:, :2] >= frame[:2]).all(axis=1) & (tried[:, 2:] <= frame[2:]).all(axis=1)
        if is_free.any():
            return moves[is_free.argmax()]
    raise AssertionError


def _overlap(one: Floats, other: Floats) -> Bools:
    return np.asarray(((one[..., :2] < other[..., 2:]) & (other[..., :2] < one[..., 2:])).all(axis=-1))


@cache
def _ring(number: int) -> Floats:
    """The moves of over `number` - 1 and up to `number` widths, shortest first. Far out, they are coarser."""
    step = _STEP if number < 3 else 2 * _STEP
    side = np.arange(-number, number + step, step)
    moves = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)
    length = np.hypot(*moves.T)
    order = np.argsort(length, kind="stable")
    return moves[order[(length[order] > number - 1) & (length[order] <= number)]]
