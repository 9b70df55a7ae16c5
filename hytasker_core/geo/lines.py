"""Many polylines on the globe, held as two arrays, and a compact text form of them for files and browsers."""

import base64
import binascii
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from hytasker_core.base.arrays import Floats, Ints

_STEPS_PER_DEGREE = 1e6
"""Packed coordinates are whole numbers of these steps, each about a tenth of a metre."""
_MAX_PACKED_NUMBERS = 20_000_000
_BYTES_PER_NUMBER = 4
_FURTHEST_DEGREES = (90, 540)
"""The largest absolute latitude and longitude that are accepted. Longitudes may continue past ±180."""


@dataclass(frozen=True, eq=False)
class Lines:
    """A sequence of polylines. Each item is the rows of latitude and longitude of one line."""

    points: Floats
    """Rows of latitude and longitude, one line after another."""
    sizes: Ints
    """How many points each line has."""

    @classmethod
    def of(cls, lines: Sequence[Floats]) -> "Lines":
        """Gather separate arrays of points into one `Lines`."""
        points = np.vstack([np.empty((0, 2)), *lines])
        return cls(points, np.array([len(line) for line in lines], dtype=np.int64))

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, line: int) -> Floats:
        return self.points[self.starts[line] : self.starts[line + 1]]

    def __iter__(self) -> Iterator[Floats]:
        return (self.points[start:end] for start, end in pairwise(self.starts))

    @cached_property
    def starts(self) -> Ints:
        """Where each line begins among the points, and then where the last one ends."""
        return np.append(0, self.sizes.cumsum())

    @cached_property
    def line_of_point(self) -> Ints:
        """The number of the line that each point belongs to."""
        return np.repeat(np.arange(len(self)), self.sizes)

    def take(self, lines: Ints) -> "Lines":
        """The lines with these numbers, in that order."""
        return Lines(self.points[joined_ranges(self.starts[lines], self.sizes[lines])], self.sizes[lines])

    def rounded(self) -> "Lines":
        """The lines at the precision that packing keeps."""
        return Lines(np.rint(self.points * _STEPS_PER_DEGREE) / _STEPS_PER_DEGREE, self.sizes)

    def packed(self) -> str:
        """Give the lines as text: their count, their sizes, then each point's offset from the previous point."""
        steps = np.diff(np.rint(self.points * _STEPS_PER_DEGREE), axis=0, prepend=0)
        return pack_integers(np.concatenate([[len(self)], self.sizes, steps.ravel()]))

    @classmethod
    def unpacked(cls, text: str) -> "Lines":
        """Read lines from their packed text. Raises ValueError if the text is damaged."""
        numbers = unpack_integers(text)
        if not len(numbers):
            raise ValueError("its lines do not add up")
        count = numbers[0]
        sizes = numbers[1 : count + 1]
        steps = numbers[count + 1 :]
        if len(sizes) != count or (sizes < 2).any() or 2 * sizes.sum() != len(steps):
            raise ValueError("its lines do not add up")
        points = steps.reshape(-1, 2).cumsum(axis=0) / _STEPS_PER_DEGREE
        if (np.abs(points) > _FURTHEST_DEGREES).any():
            raise ValueError("a line leaves the globe")
        return cls(points, sizes)


def joined_ranges(starts: Ints, sizes: Ints) -> Ints:
    """Join `range(start, start + size)` for each start and size, in one array."""
    offsets = sizes.cumsum() - sizes
    return np.arange(sizes.sum()) + np.repeat(starts - offsets, sizes)


def pack_integers(numbers: Ints) -> str:
    """Give whole numbers as text: little-endian 32-bit integers, through zlib and Base64."""
    return base64.b64encode(zlib.compress(numbers.astype("<i4").tobytes())).decode()


def unpack_integers(text: str) -> Ints:
    """Read whole numbers from their packed text. Raises ValueError if the text is damaged or holds too many."""
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.b64decode(text, validate=True), _BYTES_PER_NUMBER * _MAX_PACKED_NUMBERS)
    except (binascii.Error, zlib.error):
        raise ValueError("its numbers cannot be unpacked") from None
    if not inflater.eof or len(content) % _BYTES_PER_NUMBER:
        raise ValueError("its numbers are cut short, or too many")
    return np.frombuffer(content, "<i4").astype(np.int64)
