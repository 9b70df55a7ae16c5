"""Put the calls that were kept in order, as a dataset."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.model.dataset import Calls, Dataset


def dataset_of(
    name: str, towers: Towers, user_ids: Sequence[str], calls: Calls, rows: RowAudit, files: Sequence[str]
) -> Dataset:
    """The kept calls, and only the users who made one."""
    if rows.count < len(rows):
        calls = calls[rows.kept]
        present = np.bincount(calls.user, minlength=len(user_ids)) > 0
        user_ids, calls = list(compress(user_ids, present)), replace(calls, user=renumbering(present)[calls.user])
    return Dataset.in_order(name, towers, user_ids, _by_time(calls, len(user_ids), len(towers)), files)


def _by_time(calls: Calls, users: int, towers: int) -> Calls:
    """Sort each call as one packed number, where it fits: six times as fast as sorting their positions."""
    if not np.any(calls.time[1:] < calls.time[:-1]):
        return calls
    first, user_bits, tower_bits = calls.time.min(), users.bit_length(), towers.bit_length()
    if int(calls.time.max() - first).bit_length() + user_bits + tower_bits > 63:
        return calls[np.argsort(calls.time)]
    packed = calls.time - first
    for bits, part in ((user_bits, calls.user), (tower_bits, calls.tower)):
        packed <<= bits
        packed |= part
    packed.sort()
    tower, user = np.empty((2, len(packed)), np.int32)
    for bits, part in ((tower_bits, tower), (user_bits, user)):
        np.bitwise_and(packed, 2**bits - 1, out=part, casting="unsafe")
        packed >>= bits
    packed += first
    return Calls(user, tower, packed)


def renumbering(kept: Bools) -> Ints:
    return np.maximum(np.cumsum(kept, dtype=np.int32) - 1, 0)
