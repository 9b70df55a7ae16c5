"""Methods over many seeds, and over the values of one setting."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass

import pandas as pd

from hytasker_core.api.arguments import warn
from hytasker_core.api.trials import AnyMethod, strategies_of, trial_of
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.campaign.measuring import travel_for
from hytasker_core.campaign.settings import DEFAULTS, Settings
from hytasker_core.city.dataset import Dataset
from hytasker_core.experiments.statistics import results_table
from hytasker_core.experiments.sweep import REPEATS, Point, Sweep, paper_values, read_values
from hytasker_core.figures.charts.sweep import gaps_figure, sweep_file
from hytasker_core.figures.notebook import sweep_html
from hytasker_core.methods import PAPER_METHODS
from hytasker_core.play.comparison import Trial
from hytasker_core.sheets import claims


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
    _played: dict[tuple[int, int], Point] | None = None,
) -> SweepResult:
    """Play every method on `repeats` scenarios, with the seeds from that of the settings up.

    To do so at several `values` of a setting, name it in `vary`; the values are by default the paper's. With
    `roll_days`, each repeat plays an earlier test day. `ceiling` adds the most that any method could complete.
    """
    base = trial_of(dataset, settings)
    if vary is None and values is not None:
        raise HyTaskerError('The values belong to no setting. Name it, as in vary="budget".')
    if values is None:
        values = [base.settings.budget] if vary is None else paper_values(vary)
    setting = vary or "budget"
    chosen = Sweep(
        base, setting, read_values(setting, values), strategies_of(methods), REPEATS.read(repeats), roll_days, ceiling
    )
    played = {} if _played is None else _played  # A page keeps them, to draw meanwhile and to go on after a pause.
    with closing(chosen.run(played, progress)) as points:
        for point in points:
            played[point.cell] = point
    if base is not dataset:
        warn(travel_for(base.dataset, base.settings).doubts)
    return SweepResult(chosen, results_table(played[cell] for cell in chosen.cells))
