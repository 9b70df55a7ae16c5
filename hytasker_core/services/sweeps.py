"""Run a sweep: play methods on many seeds, at each value of one setting or at each pair of values of two."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from hytasker_core.base.progress import Progress, silent
from hytasker_core.experiments.gain import GainMap, can_measure_gain, require_mixing_method
from hytasker_core.experiments.statistics import results_table
from hytasker_core.experiments.sweep import PRESETS, REPEATS, SWEEPABLE, Point, Sweep, paper_values, read_values
from hytasker_core.figures.charts.gain_map import GainMapPicture
from hytasker_core.figures.charts.sweep import SweepPicture
from hytasker_core.figures.picture import Picture
from hytasker_core.reports import claims
from hytasker_core.reports.effects import gains_table, sweep_headline

__all__ = [
    "PRESETS",
    "REPEATS",
    "SWEEPABLE",
    "GainMap",
    "OneWayOutcome",
    "Point",
    "Sweep",
    "SweepOutcome",
    "TwoWayOutcome",
    "outcome_of",
    "require_mixing_method",
    "run_sweep",
    "values_to_sweep",
]


@dataclass(frozen=True, eq=False)
class SweepOutcome(ABC):
    """A sweep with its results, which may be those of only some of its scenarios."""

    sweep: Sweep
    results: pd.DataFrame
    """A row for each value, seed and method."""

    @property
    def caption(self) -> str:
        """What was varied and what was held fixed, in enough detail to repeat it."""
        return claims.sweep_caption(self.sweep, self.results)

    @property
    def headline(self) -> str:
        """The effect of the varied settings, in words."""
        return sweep_headline(self.sweep, self.results)

    def table(self) -> pd.DataFrame:
        """The results, with columns that are named after the varied settings."""
        return claims.named_results(self.sweep, self.results)

    @abstractmethod
    def summary(self) -> str:
        """The main finding, in a sentence or two."""

    @abstractmethod
    def findings(self) -> list[str]:
        """Tables and sentences, as paragraphs of plain text."""

    @abstractmethod
    def picture(self) -> Picture:
        """The chart to save, with the headline and the caption."""

    @abstractmethod
    def html(self) -> str:
        """The outcome as a notebook shows it."""


class OneWayOutcome(SweepOutcome):
    """The outcome of varying one setting. Its figures are curves, one for each method."""

    def summary(self) -> str:
        return claims.sweep_summary(self.results)

    def findings(self) -> list[str]:
        tables = [claims.means_table(self.results), claims.pairs_table(self.results)]
        texts = [table.rename_axis(columns=self.sweep.setting).to_string() for table in tables if not table.empty]
        return [*texts, claims.tasks_claim(self.results), claims.time_claim(self.results)]

    def picture(self) -> Picture:
        label = self.sweep.base.dataset.title
        return SweepPicture(
            sweep=self.sweep, results=self.results, title=self.headline, caption=self.caption, label=label
        )

    def html(self) -> str:
        from hytasker_core.figures.notebook import sweep_html  # Only the library needs it.

        return sweep_html(self.sweep, self.results)


class TwoWayOutcome(SweepOutcome):
    """The outcome of varying two settings. Its figure is a grid of what mixing the two kinds of worker gains."""

    def summary(self) -> str:
        return self.headline

    def findings(self) -> list[str]:
        means = claims.means_table(self.results).rename_axis([self.sweep.setting, self.sweep.by]).to_string()
        if not can_measure_gain(set(self.results["method"])):
            return [means]
        gain_map = GainMap.of(self.sweep, self.results)
        method = gain_map.gains[0].method
        title = f"Tasks that {method} gains over the better of opp and par. In brackets: could be luck."
        return [means, f"{title}\n{gains_table(gain_map).to_string()}"]

    def picture(self) -> Picture:
        gain_map = GainMap.of(self.sweep, self.results)
        label = self.sweep.base.dataset.title
        return GainMapPicture(gain_map=gain_map, title=self.headline, caption=self.caption, label=label)

    def html(self) -> str:
        from hytasker_core.figures.notebook import two_way_sweep_html  # Only the library needs it.

        return two_way_sweep_html(self.sweep, self.results)


def values_to_sweep(setting: str, values: str | Iterable[object] | None, option: str = "values") -> tuple[Any, ...]:
    """Read and sort the values of a setting, or take the paper's values if `values` is None.

    `option` is the option that the error asks for if the paper has no values for this setting.
    """
    if values is None:
        values = paper_values(setting, option)
    return read_values(setting, values)


def run_sweep(sweep: Sweep, progress: Progress = silent) -> SweepOutcome:
    """Play all of a sweep's scenarios."""
    return outcome_of(sweep, sweep.run(progress=progress))


def outcome_of(sweep: Sweep, points: Iterable[Point]) -> SweepOutcome:
    """The outcome of the scenarios that a sweep has played so far. A `Point` holds the results of one scenario."""
    results = results_table(points)
    if sweep.by:
        return TwoWayOutcome(sweep, results)
    return OneWayOutcome(sweep, results)
