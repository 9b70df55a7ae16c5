"""What mixing gains over the better of the two pure methods, at one value of a sweep or at each pair of values."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Clock
from hytasker_core.experiments.statistics import Estimate, gap, mean_tasks
from hytasker_core.experiments.sweep import CEILING, Sweep, as_written
from hytasker_core.methods.table import PURE_METHODS, mixing_method
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.settings import FIELDS, Settings


@dataclass(frozen=True)
class Gain:
    method: str
    """The one that mixes."""
    better_pure: str
    """The pure method with the higher mean. It is chosen once, since nobody can choose it anew for each day."""
    estimate: Estimate
    is_clear: bool
    """Whether it is more than luck: mixing is ahead of both pure methods, or behind the better one."""
    means: dict[str, float]
    """The tasks that each method completed."""

    @classmethod
    def of(cls, results: pd.DataFrame) -> "Gain":
        """`results` are the rows of one value, or of one pair of values."""
        means = {str(name): float(mean) for name, mean in mean_tasks(results).items()}
        method = require_a_gain(means)
        gaps = {pure: gap(results, method, pure) for pure in PURE_METHODS}
        better = max(PURE_METHODS, key=means.__getitem__)
        is_clear = gaps[better].standing == "behind" or all(one.standing == "ahead" for one in gaps.values())
        return cls(method, better, gaps[better], is_clear, means)


def has_a_gain(methods: Collection[str]) -> bool:
    return set(PURE_METHODS) < set(methods) - {CEILING}


def require_a_gain(methods: Collection[str]) -> str:
    """Give the method whose gain is measured."""
    method = mixing_method(methods)
    if method is None or not has_a_gain(methods):
        raise HyTaskerError("A map of when mixing pays needs opp, par and a method that mixes, such as hytasker.")
    return method


@dataclass(frozen=True)
class GainMap:
    """A sweep of two settings. Its values run across, and those of its second setting run up."""

    sweep: Sweep
    gains: dict[int, Gain]
    """By position among the sweep's variations. Those that have not been played are missing."""

    @classmethod
    def of(cls, sweep: Sweep, results: pd.DataFrame | None) -> "GainMap":
        if results is None:
            return cls(sweep, {})
        position = {tuple(as_written(variation).values()): at for at, variation in enumerate(sweep.variations)}
        cells = results.groupby(["value", "by_value"])
        return cls(sweep, {position[values]: Gain.of(rows) for values, rows in cells})

    @property
    def rows(self) -> list[range]:
        """The positions in each row of the map, from the top down."""
        width = len(self.sweep.values)
        return [range(first, first + width) for first in reversed(range(0, len(self.sweep.variations), width))]

    @property
    def largest(self) -> float:
        """The size of the largest gain or loss that is clear, which gets the strongest colour."""
        return max((abs(gain.estimate.mean) for gain in self.gains.values() if gain.is_clear), default=0)

    def nearest_to(self, settings: Settings) -> int:
        """The position whose two values are each the nearest to those of the settings."""
        sweep = self.sweep
        assert sweep.by is not None
        column = _nearest(sweep.setting, sweep.values, settings)
        row = _nearest(sweep.by, sweep.by_values, settings)
        return row * len(sweep.values) + column

    def is_at(self, position: int, settings: Settings) -> bool:
        return all(getattr(settings, name) == value for name, value in self.sweep.variations[position].items())


def _nearest(setting: str, values: tuple[Any, ...], settings: Settings) -> int:
    as_number: Any = seconds_of if isinstance(FIELDS[setting], Clock) else float
    distances = [abs(as_number(value) - as_number(getattr(settings, setting))) for value in values]
    return distances.index(min(distances))
