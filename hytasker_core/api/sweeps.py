"""Methods over many seeds, and over the values of one setting or two."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from hytasker_core.api.arguments import warn
from hytasker_core.api.trials import AnyMethod, strategies_of, trial_of
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.experiments.gain import GainMap
from hytasker_core.experiments.statistics import results_table
from hytasker_core.experiments.sweep import REPEATS, Point, Sweep, paper_values, read_values
from hytasker_core.figures.charts.gain_map import gain_map_figure
from hytasker_core.figures.charts.sweep import gaps_figure, sweep_file
from hytasker_core.figures.notebook import sweep_html, two_way_sweep_html
from hytasker_core.methods.table import PAPER_METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import DEFAULTS, Settings
from hytasker_core.reports import claims
from hytasker_core.reports.effects import map_key, sweep_headline
from hytasker_core.scenario.measuring import travel_for
from hytasker_core.simulation.comparison import Trial


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult:
    """What `sweep` gives."""

    _sweep: Sweep
    _results: pd.DataFrame

    def summary(self) -> str:
        """Say who completes most, by how much on the same scenarios, and whether that could be luck."""
        return claims.upshot(self._results)

    def table(self) -> pd.DataFrame:
        """Give a row for each value, seed and method."""
        return claims.named_results(self._sweep, self._results)

    @property
    def _caption(self) -> str:
        return claims.sweep_caption(self._sweep, self._results)

    def _figure(self, file_format: str) -> bytes:
        return sweep_file(self._sweep, self._results, self._caption, file_format)

    def _gaps_figure(self, file_format: str) -> bytes:
        from hytasker_core.figures.printing import printed  # Matplotlib is slow to import.

        return printed(lambda: gaps_figure(self._sweep, self._results, self._caption), file_format)

    def __repr__(self) -> str:
        return f"<Sweep: {self.summary()}>"

    def _repr_html_(self) -> str:
        return sweep_html(self._sweep, self._results)


class TwoWaySweepResult(SweepResult):
    """What `sweep` gives where it varies a second setting."""

    def summary(self) -> str:
        """Say for how many pairs of values mixing pays, and where it pays most."""
        return sweep_headline(self._sweep, self._results)

    def _figure(self, file_format: str) -> bytes:
        from hytasker_core.figures.printing import printed  # Matplotlib is slow to import.

        gain_map = GainMap.of(self._sweep, self._results)
        return printed(lambda: gain_map_figure(gain_map, f"{map_key(gain_map)} {self._caption}"), file_format)

    def _gaps_figure(self, file_format: str) -> bytes:
        return self._figure(file_format)

    def _repr_html_(self) -> str:
        return two_way_sweep_html(self._sweep, self._results)


def result_of(chosen: Sweep, points: Iterable[Point]) -> SweepResult:
    kind = TwoWaySweepResult if chosen.by else SweepResult
    return kind(chosen, results_table(points))


def sweep(
    dataset: Dataset | Trial,
    settings: Settings = DEFAULTS,
    methods: Iterable[AnyMethod] = PAPER_METHODS,
    *,
    vary: str | None = None,
    values: Iterable[object] | None = None,
    repeats: int = 5,
    roll_days: bool = False,
    ceiling: bool = False,
    progress: Progress = silent,
    by: str | None = None,
    by_values: Iterable[object] | None = None,
) -> SweepResult:
    """Play every method on `repeats` scenarios, with the seeds from that of the settings up.

    To do so at several `values` of a setting, name it in `vary`; the values are by default the paper's. With
    `roll_days`, each repeat plays an earlier test day. `ceiling` adds the most that any method could complete.

    `by` names a second setting, and each of its `by_values` is played with each of the `values`. The result's figure
    is then a map of what mixing gains over the better of "opp" and "par", which must be among the methods.
    """
    base = trial_of(dataset, settings)
    if vary is None and values is not None:
        raise HyTaskerError('The values belong to no setting. Name it, as in vary="budget".')
    if by is None and by_values is not None:
        raise HyTaskerError('The by_values belong to no setting. Name it, as in by="gamma".')
    if vary is None and by is not None:
        raise HyTaskerError('by names a second setting. Name the first too, as in vary="budget".')
    if values is None:
        values = [base.settings.budget] if vary is None else paper_values(vary)
    second_values: tuple[object, ...] = ()
    if by is not None:
        second_values = read_values(by, paper_values(by, "by_values") if by_values is None else by_values)
    setting = vary or "budget"
    played = strategies_of(methods)
    repeats = REPEATS.read(repeats)
    chosen = Sweep(base, setting, read_values(setting, values), played, repeats, roll_days, ceiling, by, second_values)
    result = result_of(chosen, chosen.run(progress=progress))
    if base is not dataset:
        warn(travel_for(base.dataset, base.settings).doubts)
    return result
