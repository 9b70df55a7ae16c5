"""Some rows from all over a table, by which to tell what its columns are like before any is chosen."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.values.text import Text, distinct, picked, spread
from hytasker_core.ingest.values.time_kinds import rough_seconds
from hytasker_core.ingest.values.times import UNREADABLE
from hytasker_core.model.dataset import SECONDS_PER_DAY

_ROWS = 20_000
_AT_ONCE = 1.3
_NEARLY_ALL = 0.95


@dataclass(frozen=True, eq=False)
class Glimpse:
    table: Table
    times: Text
    places: Sequence[Text]
    """The columns that together say where each call was."""

    @cached_property
    def rows(self) -> Ints:
        return spread(len(self.table), _ROWS)

    @cached_property
    def seconds(self) -> Ints:
        return rough_seconds(picked(self.times, self.rows))

    @cached_property
    def files(self) -> Ints:
        return np.searchsorted(np.cumsum(self.table.sizes), self.rows, side="right")

    @cached_property
    def spots(self) -> Ints:
        return np.unique(np.column_stack([self.of(text)[1] for text in self.places]), axis=0, return_inverse=True)[1]

    @cached_property
    def has_files_at_once(self) -> bool:
        return len(self.table.files) > 1 and self.go_on_at_once(self.files)

    def of(self, column: Text) -> tuple[list[str], Ints]:
        """The different values, and each row's number among them."""
        values, codes = distinct(picked(column, self.rows))
        return values.to_pylist(), codes

    def share_returning(self, codes: Ints) -> float:
        """Among ids that are seen again, people come back on other days, and trips and sessions do not."""
        seen_again = np.bincount(codes)[codes] > 1
        return 1 - _share_fixed(self.seconds[seen_again] // SECONDS_PER_DAY, codes[seen_again])

    def go_on_at_once(self, codes: Ints) -> bool:
        """People do. Days, weeks and one person's walks follow one another."""
        known = self.seconds != UNREADABLE
        return at_once(*spans(codes[known], self.seconds[known]))


def follows_from(values: Ints, keys: Ints) -> bool:
    """Whether rows with the same key have the same value, as a person has one make of phone."""
    seen_again = np.bincount(keys)[keys] > 1
    return bool(seen_again.sum() > 10 and _share_fixed(values[seen_again], keys[seen_again]) > _NEARLY_ALL)


def spans(groups: Ints, seconds: Ints) -> tuple[Ints, Ints]:
    """The first and the last second of each group that has any."""
    _, groups = np.unique(groups, return_inverse=True)
    first, last = np.full((2, groups.max(initial=-1) + 1), [[np.iinfo(np.int64).max], [0]])
    np.minimum.at(first, groups, seconds)
    np.maximum.at(last, groups, seconds)
    return first, last


def at_once(first: Ints, last: Ints) -> bool:
    """Whether stretches of time lie well on top of one another."""
    first, last = first[order := np.argsort(first)], last[order]
    reached = np.concatenate([first[:1], np.maximum.accumulate(last)[:-1]])
    covered = np.maximum(last - np.maximum(first, reached), 0).sum()
    return bool((last - first).sum() > _AT_ONCE * covered)


def _share_fixed(values: Ints, keys: Ints) -> float:
    """The share of rows whose key comes with one value only."""
    if not len(keys):
        return 1.0
    pairs = np.unique(np.column_stack([keys, values]), axis=0)
    return float(np.mean(np.bincount(pairs[:, 0])[keys] == 1))
