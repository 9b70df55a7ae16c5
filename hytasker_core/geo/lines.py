"""Many lines on the globe, held as two arrays."""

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
"""About a tenth of a metre."""
_MOST_PACKED_NUMBERS = 20_000_000


@dataclass(frozen=True, eq=False)
class Lines:
    points: Floats
    """Rows of latitude and longitude, one line after another."""
    sizes: Ints

    @classmethod
    def of(cls, lines: Sequence[Floats]) -> "Lines":
        return cls(np.vstack([np.empty((0, 2)), *lines]), np.array([len(line) for line in lines], dtype=np.int64))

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
        return np.repeat(np.arange(len(self)), self.sizes)

    def take(self, lines: Ints) -> "Lines":
        return Lines(self.points[ranges(self.starts[lines], self.sizes[lines])], self.sizes[lines])

    def rounded(self) -> "Lines":
        """As they are after `packed` and `unpacked`."""
        return Lines(np.rint(self.points * _STEPS_PER_DEGREE) / _STEPS_PER_DEGREE, self.sizes)

    def packed(self) -> str:
        """The number of lines, their sizes, then each point's steps north and east from the point before."""
        steps = np.diff(np.rint(self.points * _STEPS_PER_DEGREE), axis=0, prepend=0)
        return packed(np.concatenate([[len(self)], self.sizes, steps.ravel()]))

    @classmethod
    def unpacked(cls, text: str) -> "Lines":
        """Raises ValueError if the text is damaged."""
        numbers = unpacked(text)
        count = numbers[0] if len(numbers) else -1
        sizes, steps = numbers[1 : count + 1], numbers[count + 1 :]
        if len(sizes) != count or (sizes < 2).any() or 2 * sizes.sum() != len(steps):
            raise ValueError("its lines do not add up")
        points = steps.reshape(-1, 2).cumsum(axis=0) / _STEPS_PER_DEGREE
        if (np.abs(points) > (90, 540)).any():
            raise ValueError("a line leaves the globe")
        return cls(points, sizes)


def ranges(starts: Ints, sizes: Ints) -> Ints:
    """For each start, `size` numbers counting up from it, all in one array."""
    return np.arange(sizes.sum()) + np.repeat(starts - (sizes.cumsum() - sizes), sizes)


def packed(numbers: Ints) -> str:
    """Little-endian 32-bit integers, through zlib and Base64."""
    return base64.b64encode(zlib.compress(numbers.astype("<i4").tobytes())).decode()


def unpacked(text: str) -> Ints:
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.b64decode(text, validate=True), 4 * _MOST_PACKED_NUMBERS)
    except (binascii.Error, zlib.error):
        raise ValueError("its numbers cannot be unpacked") from None
    if not inflater.eof or len(content) % 4:
        raise ValueError("its numbers are cut short, or too many")
    return np.frombuffer(content, "<i4").astype(np.int64)
