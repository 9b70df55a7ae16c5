"""Make a `Dataset` of the calls that an import kept, in order of time."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.model.dataset import Calls, Dataset

_BITS_OF_A_NUMBER = 63


def dataset_of(
    name: str, towers: Towers, user_ids: Sequence[str], calls: Calls, rows: RowAudit, files: Sequence[str]
) -> Dataset:
    """The dataset of the kept calls, with only the users who made one. `calls` includes the dropped `rows`."""
    if rows.count < len(rows):
        calls = calls[rows.kept]
        has_calls = np.bincount(calls.user, minlength=len(user_ids)) > 0
        user_ids = list(compress(user_ids, has_calls))
        calls = replace(calls, user=renumbering(has_calls)[calls.user])
    return Dataset.in_order(name, towers, user_ids, _sorted_by_time(calls, len(user_ids), len(towers)), files)


def renumbering(is_kept: Bools) -> Ints:
    """Each kept item's new index once the other items are removed. A removed item's entry is meaningless."""
    return np.maximum(np.cumsum(is_kept, dtype=np.int32) - 1, 0)


def _sorted_by_time(calls: Calls, user_count: int, tower_count: int) -> Calls:
    """Sort calls by time. Each is packed into one integer if it fits, which is six times as fast as `argsort`."""
    if not np.any(calls.time[1:] < calls.time[:-1]):
        return calls
    earliest = calls.time.min()
    time_bits = int(calls.time.max() - earliest).bit_length()
    user_bits = user_count.bit_length()
    tower_bits = tower_count.bit_length()
    if time_bits + user_bits + tower_bits > _BITS_OF_A_NUMBER:
        return calls[np.argsort(calls.time)]
    packed = calls.time - earliest
    for bits, part in ((user_bits, calls.user), (tower_bits, calls.tower)):
        packed <<= bits
        packed |= part
    packed.sort()
    tower, user = np.empty((2, len(packed)), np.int32)
    for bits, part in ((tower_bits, tower), (user_bits, user)):
        np.bitwise_and(packed, 2**bits - 1, out=part, casting="unsafe")
        packed >>= bits
    packed += earliest  # Only the times are left.
    return Calls(user, tower, packed)
