"""Write a dataset as the two clean tables, which read back as the same dataset."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from hytasker_core.base.text import as_cell
from hytasker_core.city.dataset import Dataset
from hytasker_core.loading.values.text import joined, text_of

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


def _cells(ids: Sequence[str]) -> list[str]:
    return ['"' + cell.replace('"', '""') + '"' if re.search(r'[",\n\r]', cell) else cell for cell in map(as_cell, ids)]
