"""How many more tasks mixing completes than the better pure method, at one value of a sweep or at each pair of values.

A pure method spends all on one kind of worker: OPP on recruits who sense in passing, and PAR on workers who are sent.
A mixing method uses both. A sweep's `results` are a table with a row for each value, seed and method.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Clock
from hytasker_core.experiments.statistics import Estimate, gap, mean_tasks
from hytasker_core.experiments.sweep import CEILING, VALUE_COLUMNS, Axis, Sweep, as_written
from hytasker_core.methods.table import PURE_METHODS, mixing_method
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.settings import FIELDS, Settings


@dataclass(frozen=True)
class Gain:
    """What mixing gains at one value of a sweep, or at one pair of values."""

    method: str
    """The mixing method."""
    better_pure: str
    """The pure method with the higher mean. It is chosen once for all seeds, since nobody knows each day's winner."""
    estimate: Estimate
    """The mean gain in tasks over that method, with its interval."""
    is_clear: bool
    """Whether the result is significant: mixing beats both pure methods, or loses to the better one."""
    means: dict[str, float]
    """By method, the mean number of tasks completed."""

    @classmethod
    def of(cls, results: pd.DataFrame) -> Self:
        """Work out the gain from the rows of one value, or of one pair of values."""
        mean_completed = {str(method): float(mean) for method, mean in mean_tasks(results).items()}
        method = require_mixing_method(mean_completed)
        gaps = {pure: gap(results, method, pure) for pure in PURE_METHODS}
        better_pure = max(PURE_METHODS, key=lambda pure: mean_completed[pure])
        beats_both = all(estimate.standing == "ahead" for estimate in gaps.values())
        loses_to_the_better = gaps[better_pure].standing == "behind"
        return cls(
            method=method,
            better_pure=better_pure,
            estimate=gaps[better_pure],
            is_clear=beats_both or loses_to_the_better,
            means=mean_completed,
        )


def can_measure_gain(methods: Collection[str]) -> bool:
    """Whether a gain can be measured: `methods` has both pure methods and another, not counting the ceiling."""
    return set(PURE_METHODS) < set(methods) - {CEILING}


def require_mixing_method(methods: Collection[str]) -> str:
    """Give the mixing method whose gain is measured, or raise `HyTaskerError` if no gain can be measured."""
    method = mixing_method(methods)
    if method is None or not can_measure_gain(methods):
        raise HyTaskerError("A map of when mixing pays needs opp, par and a method that mixes, such as hytasker.")
    return method


@dataclass(frozen=True)
class GainMap:
    """The gains of a sweep of two settings, as a grid. The first setting runs across, and the second runs up.

    A position is an index into the sweep's `variations`, its pairs of values. Positions run by row from bottom left.
    """

    sweep: Sweep
    gains: dict[int, Gain]
    """The gain at each position. Positions with no results yet are missing."""

    @classmethod
    def of(cls, sweep: Sweep, results: pd.DataFrame | None) -> Self:
        """The map of a sweep's results so far."""
        if results is None:
            return cls(sweep, {})
        positions = {}
        for position, variation in enumerate(sweep.variations):
            value_pair = tuple(as_written(variation).values())
            positions[value_pair] = position
        rows_by_pair = results.groupby(list(VALUE_COLUMNS))
        return cls(sweep, {positions[value_pair]: Gain.of(rows) for value_pair, rows in rows_by_pair})

    @property
    def rows(self) -> list[range]:
        """The positions in each row of the map, from the top down."""
        width = len(self.sweep.values)
        row_starts = range(0, len(self.sweep.variations), width)
        return [range(start, start + width) for start in reversed(row_starts)]

    @property
    def largest(self) -> float:
        """The size of the largest significant gain or loss, which gets the strongest colour, or 0 if there is none."""
        return max((abs(gain.estimate.mean) for gain in self.gains.values() if gain.is_clear), default=0)

    def nearest_to(self, settings: Settings) -> int:
        """The position whose two values are each the nearest to those of the settings."""
        across, up = self.sweep.axes
        return _nearest_index(up, settings) * len(across.values) + _nearest_index(across, settings)

    def is_at(self, position: int, settings: Settings) -> bool:
        """Whether the settings have exactly the two values of this position."""
        return all(getattr(settings, name) == value for name, value in self.sweep.variations[position].items())


def _nearest_index(axis: Axis, settings: Settings) -> int:
    """The index of the axis's value that is nearest to the one in the settings."""

    def as_number(value: Any) -> float:
        if isinstance(FIELDS[axis.setting], Clock):
            return seconds_of(value)
        return float(value)

    target = as_number(getattr(settings, axis.setting))
    distances = [abs(as_number(value) - target) for value in axis.values]
    return distances.index(min(distances))
