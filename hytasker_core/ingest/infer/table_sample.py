"""Rows from all over a table of calls, by which to tell whether a column's ids behave as people do.

A column's "codes" number its different values from 0, and give that number for each sampled row.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.ingest.checks.time_spans import spans_overlap, time_spans
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import TimeFormat
from hytasker_core.ingest.mapping.columns import Columns
from hytasker_core.ingest.mapping.time_text import time_text
from hytasker_core.ingest.values.text import cells_at, sample_positions, unique_with_codes
from hytasker_core.ingest.values.time_kinds import rough_seconds
from hytasker_core.ingest.values.times import UNREADABLE
from hytasker_core.model.dataset import SECONDS_PER_DAY

_SAMPLED_ROWS = 20_000
_ENOUGH_ROWS = 10
_NEARLY_ALL = 0.95
_ROWS_IN_A_RUN = 4


@dataclass(frozen=True, eq=False)
class TableSample:
    """A sample of a table of calls whose times and places have been found, and whose users have not."""

    table: Table
    times: TimeFormat
    place_columns: Columns
    """The columns that together say where each call was."""

    @cached_property
    def rows(self) -> Ints:
        return sample_positions(len(self.table), _SAMPLED_ROWS)

    @cached_property
    def seconds(self) -> Ints:
        """Each sampled row's time since 1970, or UNREADABLE. Zones are ignored."""
        return rough_seconds(cells_at(time_text(self.table, self.times), self.rows))

    @cached_property
    def file_codes(self) -> Ints:
        """The number of each sampled row's file."""
        return np.searchsorted(np.cumsum(self.table.sizes), self.rows, side="right")

    @cached_property
    def place_codes(self) -> Ints:
        """The number of each sampled row's place."""
        codes = [self.values_and_codes(column)[1] for column in self.place_columns]
        return np.unique(np.column_stack(codes), axis=0, return_inverse=True)[1]

    @cached_property
    def files_overlap_in_time(self) -> bool:
        """Whether there are several files that cover the same time, as those of different people do."""
        return len(self.table.files) > 1 and self.groups_overlap_in_time(self.file_codes)

    def values_and_codes(self, column: int) -> tuple[list[str], Ints]:
        """A column's different values, and each sampled row's number among them."""
        values, codes = unique_with_codes(cells_at(self.table.columns[column], self.rows))
        return values.to_pylist(), codes

    def share_returning(self, codes: Ints) -> float:
        """Of the rows whose id repeats, the share whose id is seen on several days. It is low for trip ids."""
        repeats = np.bincount(codes)[codes] > 1
        return 1 - _share_with_one_value(self.seconds[repeats] // SECONDS_PER_DAY, codes[repeats])

    def groups_overlap_in_time(self, codes: Ints) -> bool:
        """Whether the groups' time spans overlap, as different people's do. Days and one person's walks do not."""
        is_readable = self.seconds != UNREADABLE
        return spans_overlap(*time_spans(codes[is_readable], self.seconds[is_readable]))

    def groups_take_turns(self, codes: Ints) -> bool:
        """Whether each group's rows come in long runs of time, as those of one person's named walks do."""
        in_order = codes[np.argsort(self.seconds, kind="stable")]
        return bool(np.count_nonzero(np.diff(in_order)) < len(in_order) / _ROWS_IN_A_RUN)


def is_determined_by(values: Ints, keys: Ints) -> bool:
    """Whether the key nearly always determines the value, as a person has one make of phone. Both arrays are codes."""
    repeats = np.bincount(keys)[keys] > 1
    return bool(repeats.sum() > _ENOUGH_ROWS and _share_with_one_value(values[repeats], keys[repeats]) > _NEARLY_ALL)


def _share_with_one_value(values: Ints, keys: Ints) -> float:
    """The share of rows whose key comes with one value only."""
    if not len(keys):
        return 1.0
    pairs = np.unique(np.column_stack([keys, values]), axis=0)
    return float(np.mean(np.bincount(pairs[:, 0])[keys] == 1))
