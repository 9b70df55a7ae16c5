"""The fast path for delimited text: parse regular blocks with Arrow.

A block of lines is regular if every line is one whole row with the right number of cells. Other blocks are handed back
unparsed, for the caller to read line by line.
"""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from hytasker_core.base.parallel import CORES
from hytasker_core.ingest.files.decoding import count_lines
from hytasker_core.ingest.values.text import TextColumn, trimmed

_BLOCKS_AT_ONCE = 8
_MAX_THREADS = 4
_ISO_TIME = re.compile(rb"\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d")
_ISO_TIME_LENGTH = len("2024-03-04 09:15:00")
_QUOTE_AFTER_SPACE = re.compile(rb'[ \t]"')
"""Arrow would take such a quote for part of the cell's text."""
_DICTIONARY_TYPE = pa.dictionary(pa.int32(), pa.string())


class ParsedBlock(NamedTuple):
    """The outcome of reading a block of lines."""

    line_count: int
    content: dict[int, TextColumn] | bytes
    """The columns by position; or the block's bytes, if it is not regular."""


@dataclass(frozen=True)
class RegularLineReader:
    """Parses the blocks of one file."""

    separator: str
    width: int
    """The number of cells in a row."""
    positions: Sequence[int]
    """The positions of the columns to keep."""

    def read(self, block: bytes) -> ParsedBlock:
        """Parse one block into columns of plain strings."""
        line_count = count_lines(block)
        columns = self._parse_columns(block, line_count, compact=False)
        return ParsedBlock(line_count, columns or block)

    def read_long(self, blocks: Iterator[bytes]) -> Iterator[ParsedBlock]:
        """Parse a long file's blocks on several threads, and yield them in order.

        To save memory, ISO times are held as timestamps, and all other columns are dictionary-encoded.
        """
        threads = min(CORES, _MAX_THREADS)
        with ThreadPoolExecutor(threads) as pool:
            pending: deque[Future[list[ParsedBlock]]] = deque()
            while batch := list(islice(blocks, _BLOCKS_AT_ONCE)):
                pending.append(pool.submit(self._read_batch, batch))
                if len(pending) > threads:
                    yield from pending.popleft().result()
            while pending:
                yield from pending.popleft().result()

    def _read_batch(self, blocks: list[bytes]) -> list[ParsedBlock]:
        """Parse several blocks as one if all are regular, and otherwise each by itself."""
        line_count = sum(map(count_lines, blocks))
        if columns := self._parse_columns(b"".join(blocks), line_count, compact=True):
            return [ParsedBlock(line_count, columns)]
        return [self.read(block) for block in blocks]

    def _parse_columns(self, block: bytes, line_count: int, *, compact: bool) -> dict[int, TextColumn] | None:
        """A block's columns, or None if it is not regular. `compact` asks for timestamps and dictionaries."""
        separator = self.separator.encode()
        if separator == b" " or (b'"' in block and _QUOTE_AFTER_SPACE.search(block.replace(separator, b","))):
            return None
        first_row = block[: block.index(b"\n")].split(separator)
        time_positions = {position for position, cell in enumerate(first_row) if _ISO_TIME.fullmatch(cell.strip(b'"'))}
        types = {str(position): pa.string() for position in self.positions}
        if compact:
            types |= {str(position): _DICTIONARY_TYPE for position in self.positions if position not in time_positions}
        names = [str(position) for position in range(self.width)]
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(block),
                pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=len(block) + 1),
                pyarrow.csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(column_types=types, include_columns=list(types), check_utf8=False),
            )
        except pa.ArrowInvalid:
            return None
        if len(table) != line_count:
            return None
        columns = {}
        for position in self.positions:
            cells = table[str(position)].chunk(0)
            columns[position] = _finish_column(cells, as_times=compact and position in time_positions)
        return columns


def _finish_column(cells: pa.Array, *, as_times: bool) -> TextColumn:
    """Trim the cells; or with `as_times`, turn them into timestamps if every one is a time."""
    if cells.type == _DICTIONARY_TYPE:
        return pa.DictionaryArray.from_arrays(cells.indices, trimmed(cells.dictionary), safe=False)
    # The length is checked because Arrow would also take a bare date, as midnight.
    if as_times and pc.min(pc.binary_length(cells)).as_py() >= _ISO_TIME_LENGTH:
        with suppress(pa.ArrowInvalid):
            return cells.cast(pa.timestamp("s"))
    return trimmed(cells)
