"""Write a dataset as two clean CSV files, which read back as the same dataset, and its distances as a third."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from hytasker_core.base.limits import DISTANCE_ROWS
from hytasker_core.base.text import as_cell
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY, Travel
from hytasker_core.ingest.values.text import join_cells, text_column
from hytasker_core.model.dataset import Dataset

_BLOCK_ROWS = 200_000


def towers_csv(dataset: Dataset) -> bytes:
    """A row for each tower, with its id, latitude and longitude."""
    towers = dataset.towers
    rows = zip(_cells(towers.ids), towers.lat.tolist(), towers.standard_lon.tolist(), strict=True)
    return ("tower_id,lat,lon\n" + "".join(f"{tower},{lat},{lon}\n" for tower, lat, lon in rows)).encode()


def calls_csv(dataset: Dataset) -> bytes:
    """A row for each call, with its user, local time and tower. Arrow builds the lines, a block at a time."""
    user_cells = text_column(_cells(dataset.user_ids))
    line_ends = text_column([cell + "\n" for cell in _cells(dataset.towers.ids)])
    blocks = [b"user_id,timestamp,tower_id\n"]
    for start in range(0, len(dataset.calls), _BLOCK_ROWS):
        calls = dataset.calls[start : start + _BLOCK_ROWS]
        times = pa.array(calls.time.astype("datetime64[s]")).cast(pa.string())
        lines = join_cells([user_cells.take(calls.user), times, line_ends.take(calls.tower)], ",")
        # Arrow holds all the lines end to end in one buffer, and their start offsets in another.
        _, offsets, characters = lines.buffers()
        length = np.frombuffer(offsets, np.int32)[len(lines)]
        blocks.append(characters[:length].to_pybytes())
    return b"".join(blocks)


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
