"""Write a dataset as the two clean tables, which read back as the same dataset, and its distances as a third."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from hytasker_core.base.limits import DISTANCE_ROWS
from hytasker_core.base.text import as_cell
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY, Travel
from hytasker_core.ingest.values.text import joined, text_of
from hytasker_core.model.dataset import Dataset

_BLOCK_ROWS = 200_000


def towers_csv(dataset: Dataset) -> bytes:
    towers = dataset.towers
    rows = zip(_cells(towers.ids), towers.lat.tolist(), towers.standard_lon.tolist(), strict=True)
    return ("tower_id,lat,lon\n" + "".join(f"{tower},{lat},{lon}\n" for tower, lat, lon in rows)).encode()


def calls_csv(dataset: Dataset) -> bytes:
    users = text_of(_cells(dataset.user_ids))
    towers = text_of([cell + "\n" for cell in _cells(dataset.towers.ids)])
    blocks = [b"user_id,timestamp,tower_id\n"]
    for start in range(0, len(dataset.calls), _BLOCK_ROWS):
        calls = dataset.calls[start : start + _BLOCK_ROWS]
        times = pa.array(calls.time.astype("datetime64[s]")).cast(pa.string())
        lines = joined([users.take(calls.user), times, towers.take(calls.tower)], ",")
        _, ends, characters = lines.buffers()
        blocks.append(characters[: np.frombuffer(ends, np.int32)[len(lines)]].to_pybytes())
    return b"".join(blocks)


def distances_csv(travel: Travel) -> bytes:
    """A row for each ordered pair of different places, to the centimetre. It has no km where there is no way."""
    DISTANCE_ROWS.check(len(travel.places) ** 2, "The table of distances")
    ids, every = _cells(travel.places.ids), np.arange(len(travel.places))
    blocks = ["from_id,to_id,km\n"]
    for origin, name in enumerate(ids):
        row = travel.distances_cm(every[[origin]], every)[0].tolist()
        km = (f"{cm / CM_PER_KM:.5f}" if cm < NO_WAY else "" for cm in row)
        blocks.append("".join(f"{name},{ids[to]},{text}\n" for to, text in enumerate(km) if to != origin))
    return "".join(blocks).encode()


def _cells(ids: Sequence[str]) -> list[str]:
    return ['"' + cell.replace('"', '""') + '"' if re.search(r'[",\n\r]', cell) else cell for cell in map(as_cell, ids)]
