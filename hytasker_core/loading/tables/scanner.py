"""The fastest way through a long, regular file: one compiled pass that never builds a string for a cell.

Ids become numbers in a dictionary, and times like 2024-03-04 09:15:00 become seconds. A block
with anything else of note (a quote, a ragged row, a bad time) is left to the general readers.
"""

import re
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from hytasker_core.base.arrays import Ints
from hytasker_core.base.compiled import compiled
from hytasker_core.loading.files.decoding import count_lines
from hytasker_core.loading.values.text import Text, trimmed

Bytes: TypeAlias = NDArray[np.uint8]

_MOST_CELLS = 6_000_000
_SLOT_BITS = 18
_MOST_VALUES, _MOST_CHARACTERS = 2 ** (_SLOT_BITS - 1), 2**23
_TIME = re.compile(rb"\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d")
_TIME_LENGTH = 19
_KEY_MASK, _MIXER = 2**54 - 1, np.uint64(0x9E3779B97F4A7C15)
_EXACT_LENGTH = 6
"""Up to this many bytes, a value's key is the value itself."""
_MONTH_STARTS = np.arange("1970-01", "2100-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int64)
_LINE_FEED, _ZERO, _DASH, _COLON, _SPACE, _T = b"\n0-: T"
_SKIPPED = _FULL = -1


class _Dictionary:
    """A hash table that numbers the different values of a column."""

    def __init__(self, room: int) -> None:
        self.codes = np.empty(room, np.int32)
        self.size = 0
        self._slots = np.zeros((2**_SLOT_BITS, 2), np.int64)
        self._ends = np.zeros(_MOST_VALUES + 1, np.int32)
        self._characters = np.empty(_MOST_CHARACTERS, np.uint8)

    def encode(self, data: Bytes, cells: Ints, row: int) -> int:
        return _encode(data, cells, self.codes[row:], self._slots, self._ends, self._characters, self.size)

    def column(self, rows: int) -> Text:
        ends = self._ends[: self.size + 1]
        buffers = (pa.py_buffer(part.tobytes()) for part in (ends, self._characters[: ends[-1]]))
        values = trimmed(pa.StringArray.from_buffers(self.size, *buffers))
        return pa.DictionaryArray.from_arrays(self.codes[:rows], values, safe=False)


class Scanner:
    """Gathers blocks into columns, until it is full or a block is not regular."""

    def __init__(self, first_line: bytes, separator: str, width: int, kept: Sequence[int]) -> None:
        cells, self._room = first_line.split(separator.encode()), _MOST_CELLS // len(kept)
        self._timed = [at for at in kept if at < len(cells) and _TIME.fullmatch(cells[at])]
        self._coded = {at: _Dictionary(self._room) for at in kept if at not in self._timed}
        self._seconds = np.empty((len(self._timed), self._room), np.int64)
        self._separator = ord(separator)
        self._places = np.full((2, width), _SKIPPED)
        for places, columns in zip(self._places, (self._timed, list(self._coded)), strict=True):
            places[columns] = np.arange(len(columns))
        self.rows = 0

    def add(self, block: bytes) -> bool:
        """Take the whole block, or none of it. After a refusal the scanner is spent."""
        data, lines = np.frombuffer(block, np.uint8), count_lines(block)
        if self.rows + lines > self._room:
            return False
        cells = np.empty((len(self._coded), lines, 3), np.int64)
        words = np.ndarray(max(len(block) - 7, 0), "<i8", block, strides=1)  # The eight bytes from each position.
        if not _split(data, words, self._separator, self._places, self._seconds, self.rows, cells):
            return False
        dictionaries = self._coded.values()
        sizes = [one.encode(data, own, self.rows) for one, own in zip(dictionaries, cells, strict=True)]
        if _FULL in sizes:
            return False
        for dictionary, size in zip(dictionaries, sizes, strict=True):
            dictionary.size = size
        self.rows += lines
        return True

    def columns(self) -> dict[int, Text]:
        columns = {at: pa.array(self._seconds[n, : self.rows], pa.timestamp("s")) for n, at in enumerate(self._timed)}
        columns |= {at: dictionary.column(self.rows) for at, dictionary in self._coded.items()}
        return dict(sorted(columns.items()))


@compiled
def _split(data: Bytes, words: Ints, separator: int, places: Ints, seconds: Ints, first_row: int, cells: Ints) -> bool:
    """Fill in each time, and each other cell's start, length and key. A last line feed stops every search."""
    at = 0
    width = places.shape[1]
    for row in range(cells.shape[1]):
        for column in range(width):
            start = at
            key = 0
            if places[0, column] != _SKIPPED:
                at += _TIME_LENGTH
                second = _seconds(words[start], words[start + 8], words[start + 11]) if at < len(data) else -1
                if second < 0:
                    return False
                seconds[places[0, column], first_row + row] = second
            else:
                while data[np.uintp(at)] != separator and data[np.uintp(at)] != _LINE_FEED:  # Unsigned is faster.
                    key = (key * 257 + data[np.uintp(at)]) & _KEY_MASK
                    at += 1
            if data[at] != (separator if column < width - 1 else _LINE_FEED):
                return False
            own = places[1, column]
            if own != _SKIPPED:
                cells[own, row, 0], cells[own, row, 1], cells[own, row, 2] = start, at - start, key
            at += 1
    return True


@compiled
def _encode(data: Bytes, cells: Ints, codes: Ints, slots: Ints, ends: Ints, characters: Bytes, size: int) -> int:
    """Number each cell and give the table's new size, or _FULL. A slot holds a key, and a number plus 1."""
    for row in range(len(cells)):
        start, length = cells[row, 0], cells[row, 1]
        key = cells[row, 2] + (length > _EXACT_LENGTH) * (_KEY_MASK + 1)
        slot = np.int64((np.uint64(key) * _MIXER) >> np.uint64(64 - _SLOT_BITS))
        while slots[slot, 1]:
            same = slots[slot, 0] == key
            if same and length > _EXACT_LENGTH:
                first = ends[slots[slot, 1] - 1]
                same = ends[slots[slot, 1]] - first == length
                for offset in range(length * same):
                    same &= characters[first + offset] == data[start + offset]
            if same:
                break
            slot = (slot + 1) & (2**_SLOT_BITS - 1)
        if not slots[slot, 1]:
            if size == _MOST_VALUES or ends[size] + length > _MOST_CHARACTERS:
                return _FULL
            for offset in range(length):
                characters[ends[size] + offset] = data[start + offset]
            size += 1
            ends[size], slots[slot, 0], slots[slot, 1] = ends[size - 1] + length, key, size
        codes[row] = slots[slot, 1] - 1
    return size


@compiled
def _seconds(day_part: int, mixed_part: int, clock_part: int) -> int:
    """Seconds since 1970, or a negative number for anything but a real time from then to 2099.

    The parts are the bytes of "2024-03-", "04 09:15" and "09:15:00", the first byte lowest.
    """
    year = _two_digits(day_part) * 100 + _two_digits(day_part >> 16)
    month, day = _two_digits(day_part >> 40), _two_digits(mixed_part)
    hour, minute, second = _two_digits(clock_part), _two_digits(clock_part >> 24), _two_digits(clock_part >> 48)
    marks = (day_part >> 32 & 255 == _DASH) & (day_part >> 56 == _DASH)
    marks &= (clock_part >> 16 & 255 == _COLON) & (clock_part >> 40 & 255 == _COLON)
    marks &= (mixed_part >> 16 & 255 == _SPACE) | (mixed_part >> 16 & 255 == _T)
    if not marks & (year >= 1970) & (year < 2100) & (month >= 1) & (month <= 12):
        return -1
    first = _MONTH_STARTS[(year - 1970) * 12 + month - 1]
    length = _MONTH_STARTS[(year - 1970) * 12 + month] - first
    if not (day >= 1) & (day <= length) & (hour < 24) & (minute < 60) & (second < 60):
        return -1
    return (((first + day - 1) * 24 + hour) * 60 + minute) * 60 + second


@compiled
def _two_digits(part: int) -> int:
    """The number in the lowest two bytes; too large for any part of a time, if they are not digits."""
    tens, ones = (part & 255) ^ _ZERO, (part >> 8 & 255) ^ _ZERO
    return tens * 10 + ones + 9999 * ((tens > 9) | (ones > 9))
