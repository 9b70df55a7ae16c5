"""Read the stretches of a text file in which every line is one whole row, with Arrow."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from hytasker_core.base.parallel import CORES
from hytasker_core.ingest.files.decoding import count_lines
from hytasker_core.ingest.values.text import Text, trimmed

_BLOCKS_AT_ONCE = 8
_MOST_THREADS = 4
_PLAIN_TIME = re.compile(rb"\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d")
_TIME_LENGTH = len("2024-03-04 09:15:00")
_NUMBERED = pa.dictionary(pa.int32(), pa.string())

Stretch = tuple[int, dict[int, Text] | bytes]
"""A number of lines, and their columns; or their bytes, if they are not regular."""


@dataclass(frozen=True)
class RegularLines:
    separator: str
    width: int
    kept: Sequence[int]

    def read(self, block: bytes) -> Stretch:
        lines = count_lines(block)
        return lines, self._columns(block, lines, compact=False) or block

    def read_long(self, blocks: Iterator[bytes]) -> Iterator[Stretch]:
        """Read ahead on several threads, and hold ids as numbers and plain times as seconds."""
        threads = min(CORES, _MOST_THREADS)
        with ThreadPoolExecutor(threads) as pool:
            ahead: deque[Future[list[Stretch]]] = deque()
            while (batch := list(islice(blocks, _BLOCKS_AT_ONCE))) or ahead:
                if batch:
                    ahead.append(pool.submit(self._read_together, batch))
                if len(ahead) > threads or not batch:
                    yield from ahead.popleft().result()

    def _read_together(self, blocks: list[bytes]) -> list[Stretch]:
        lines = sum(map(count_lines, blocks))
        columns = self._columns(b"".join(blocks), lines, compact=True)
        return [(lines, columns)] if columns else [self.read(block) for block in blocks]

    def _columns(self, block: bytes, lines: int, *, compact: bool) -> dict[int, Text] | None:
        sign = self.separator.encode()
        if sign == b" " or (b'"' in block and re.search(rb'[ \t]"', block.replace(sign, b","))):
            return None
        first_row = block[: block.index(b"\n")].split(sign)
        timed = {at for at, cell in enumerate(first_row) if _PLAIN_TIME.fullmatch(cell.strip(b'"'))}
        types = {str(at): _NUMBERED if compact and at not in timed else pa.string() for at in self.kept}
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(block),
                pyarrow.csv.ReadOptions(
                    column_names=[str(at) for at in range(self.width)], use_threads=False, block_size=len(block) + 1
                ),
                pyarrow.csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(column_types=types, include_columns=list(types), check_utf8=False),
            )
        except pa.ArrowInvalid:
            return None
        if len(table) != lines:
            return None
        return {at: _tidied(table[str(at)].chunk(0), is_time=compact and at in timed) for at in self.kept}


def _tidied(cells: pa.Array, *, is_time: bool) -> Text:
    if cells.type == _NUMBERED:
        return pa.DictionaryArray.from_arrays(cells.indices, trimmed(cells.dictionary), safe=False)
    # Arrow would also take a bare date, as midnight.
    if is_time and pc.min(pc.binary_length(cells)).as_py() >= _TIME_LENGTH:
        with suppress(pa.ArrowInvalid):
            return cells.cast(pa.timestamp("s"))
    return trimmed(cells)
