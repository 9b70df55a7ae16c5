"""Write a dataset as two clean CSV files, which read back as the same dataset, and its distances as a third.

A table that the importer would have doubts about, such as one whose repeats were confirmed as real, can be sealed. That
adds a column, so the commands do without: other programs rely on the three.
"""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np
import pyarrow as pa

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import is_question
from hytasker_core.base.limits import DISTANCE_ROWS
from hytasker_core.base.source import Source
from hytasker_core.base.text import as_cell
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY, Travel
from hytasker_core.ingest.choices import NO_FILE_CHOICES, Choices
from hytasker_core.ingest.formats.reader import read_tables
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.importers.calls import read_files
from hytasker_core.ingest.infer.tower_mapping import infer_towers
from hytasker_core.ingest.mapping.seal import seal_for
from hytasker_core.ingest.values.text import join_cells, text_column
from hytasker_core.model.dataset import Dataset

_BLOCK_ROWS = 200_000


def towers_csv(dataset: Dataset, header_end: str = "", row_end: str = "") -> bytes:
    """A row for each tower, with its id, latitude and longitude, and then any text for the end of each line."""
    towers = dataset.towers
    rows = zip(_cells(towers.ids), towers.lat.tolist(), towers.standard_lon.tolist(), strict=True)
    lines = [f"{tower},{lat},{lon}{row_end}\n" for tower, lat, lon in rows]
    return "".join([f"tower_id,lat,lon{header_end}\n", *lines]).encode()


def calls_csv(dataset: Dataset, header_end: str = "", row_end: str = "") -> bytes:
    """A row for each call, with its user, local time and tower, and then any text for the end of each line."""
    user_cells = text_column(_cells(dataset.user_ids))
    line_ends = text_column([f"{cell}{row_end}\n" for cell in _cells(dataset.towers.ids)])
    blocks = [f"user_id,timestamp,tower_id{header_end}\n".encode()]
    for start in range(0, len(dataset.calls), _BLOCK_ROWS):
        calls = dataset.calls[start : start + _BLOCK_ROWS]
        times = pa.array(calls.time.astype("datetime64[s]")).cast(pa.string())
        lines = join_cells([user_cells.take(calls.user), times, line_ends.take(calls.tower)], ",")
        # Arrow holds all the lines end to end in one buffer, and their start offsets in another.
        _, offsets, characters = lines.buffers()
        length = np.frombuffer(offsets, np.int32)[len(lines)]
        blocks.append(characters[:length].to_pybytes())
    return b"".join(blocks)


def sealed_towers_csv(dataset: Dataset) -> bytes:
    """The table of towers, with a seal if it would raise a question."""

    def reads_back(source: Source) -> bool:
        return not any(map(is_question, infer_towers(_table_in(source), Choices()).issues))

    return _sealed_if_doubted(partial(towers_csv, dataset), reads_back)


def sealed_calls_csv(dataset: Dataset) -> bytes:
    """The table of calls, with a seal if it would raise a question or be read otherwise."""

    def reads_back(source: Source) -> bool:
        reading = read_files([source], Source.from_bytes("towers.csv", towers_csv(dataset)))
        is_same = reading.rows.count == len(dataset.calls) and set(reading.user_ids) == set(dataset.user_ids)
        return is_same and not any(map(is_question, reading.warnings))

    return _sealed_if_doubted(partial(calls_csv, dataset), reads_back)


def _sealed_if_doubted(write: Callable[[str, str], bytes], reads_back: Callable[[Source], bool]) -> bytes:
    """A table, with a seal unless it reads back the same with no question. `write` adds text to its header and rows."""
    plain = write("", "")
    with suppress(HyTaskerError):  # No seal helps a table that is empty or past a limit.
        source = Source.from_bytes("clean.csv", plain)
        with suppress(HyTaskerError):
            if reads_back(source):
                return plain
        table = _table_in(source)
        return write("," + seal_for(table, tuple(table.columns)), ",")
    return plain


def _table_in(source: Source) -> Table:
    return read_tables([source], TableRequest(NO_FILE_CHOICES))[0]


def distances_csv(travel: Travel) -> bytes:
    """A row for each ordered pair of different places, to the centimetre. The km is blank if there is no path."""
    DISTANCE_ROWS.check(len(travel.places) ** 2, "The table of distances")
    ids = _cells(travel.places.ids)
    places = np.arange(len(travel.places))
    blocks = ["from_id,to_id,km\n"]
    for origin, origin_id in enumerate(ids):
        distances_cm = travel.distances_cm(places[[origin]], places)[0].tolist()
        lines = [f"{origin_id},{to_id},{_km_cell(cm)}\n" for to_id, cm in zip(ids, distances_cm, strict=True)]
        del lines[origin]
        blocks.append("".join(lines))
    return "".join(blocks).encode()


def _km_cell(cm: int) -> str:
    if cm >= NO_WAY:
        return ""
    return f"{cm / CM_PER_KM:.5f}"


def _cells(ids: Sequence[str]) -> list[str]:
    """The ids as CSV cells: guarded against being run as formulas, and quoted where they need it."""
    return [_quoted(as_cell(name)) for name in ids]


def _quoted(cell: str) -> str:
    if re.search(r'[",\n\r]', cell):
        return '"' + cell.replace('"', '""') + '"'
    return cell
