"""The library's sweep, which plays methods on many seeds, and at the values of one setting or of two."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from hytasker_core.api.notices import entry_point, warn
from hytasker_core.api.settings import DEFAULT_SETTINGS, Settings
from hytasker_core.api.trials import AnyMethod, strategies_of, trial_of
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.dataset import Dataset
from hytasker_core.services.methods import PAPER_METHODS
from hytasker_core.services.streets import travel_for
from hytasker_core.services.sweeps import REPEATS, Sweep, SweepOutcome, run_sweep, values_to_sweep


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult:
    """How the methods did on many scenarios, as `sweep` gives it."""

    _outcome: SweepOutcome

    def summary(self) -> str:
        """Say which method completes most and whether that could be luck. For two settings, say where mixing pays."""
        return self._outcome.summary()

    def table(self) -> pd.DataFrame:
        """Give a row for each value, seed and method."""
        return self._outcome.table()

    def __repr__(self) -> str:
        return f"<Sweep: {self.summary()}>"

    def _repr_html_(self) -> str:
        return self._outcome.html()


@entry_point
def sweep(
    dataset: Dataset,
    settings: Settings = DEFAULT_SETTINGS,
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
    """Play every method on the same few scenarios, at each value of a setting.

    Parameters
    ----------
    dataset
        What `load`, `make_up_people` or `sample_city` gives.
    settings
        The settings that stay fixed. The first repeat uses their seed, and each further repeat adds 1 to it.
    methods
        Each is the id of a built-in method, such as "hytasker", or a `Method` of your own.
    vary
        The name of the setting to vary, such as "budget". With None, only the seed varies.
    values
        The values of `vary`. By default they are the paper's.
    repeats
        The number of scenarios at each value.
    roll_days
        Whether each repeat plays an earlier test day.
    ceiling
        Whether to add an upper bound: the most tasks that any method could complete.
    progress
        Is called now and then with the share done, from 0 to 1, and a text.
    by
        The name of a second setting. The figure is then a map of what mixing gains over the better of "opp" and
        "par", which must be among the methods.
    by_values
        The values of `by`, each of which is combined with each of `values`. By default they are the paper's.

    Examples
    --------
    >>> swept = sweep(sample_city(), Settings(tasks=20), ["opp", "par"], vary="budget", values=[50, 100], repeats=2)
    >>> len(swept.table())
    8
    """
    base = trial_of(dataset, settings)
    if vary is None and values is not None:
        raise HyTaskerError('The values belong to no setting. Name it, as in vary="budget".')
    if by is None and by_values is not None:
        raise HyTaskerError('The by_values belong to no setting. Name it, as in by="gamma".')
    if vary is None and by is not None:
        raise HyTaskerError('by names a second setting. Name the first too, as in vary="budget".')
    if vary is None:
        values = [base.settings.budget]
    setting = vary or "budget"
    second_values: tuple[object, ...] = ()
    if by is not None:
        second_values = values_to_sweep(by, by_values, "by_values")
    chosen = Sweep(
        base=base,
        setting=setting,
        values=values_to_sweep(setting, values),
        methods=strategies_of(methods),
        repeats=REPEATS.read(repeats),
        roll_days=roll_days,
        with_ceiling=ceiling,
        by=by,
        by_values=second_values,
    )
    outcome = run_sweep(chosen, progress)
    warn(travel_for(base.dataset, base.settings).warnings)
    return SweepResult(outcome)
