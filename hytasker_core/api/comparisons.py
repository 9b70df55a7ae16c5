"""The library's comparison of several methods on one simulated campaign, and the run file that keeps it."""

from collections.abc import Iterable

import pandas as pd

from hytasker_core.api.arguments import File, expect_type, path_of
from hytasker_core.api.notices import entry_point, warn
from hytasker_core.api.settings import DEFAULT_SETTINGS, Settings
from hytasker_core.api.trials import AnyMethod, strategies_of, trial_of
from hytasker_core.figures.notebook import comparison_html
from hytasker_core.model.dataset import Dataset
from hytasker_core.reports.outcomes import method_table, task_table_by_method, verdict
from hytasker_core.services import comparisons
from hytasker_core.services.comparisons import PlayedComparison
from hytasker_core.services.methods import PAPER_METHODS


class Comparison(PlayedComparison):
    """The result of `compare`: how several methods did on one scenario. Its fields are not part of the public API."""

    def summary(self) -> str:
        """Say in a sentence who completed most, by how much and at what cost."""
        return verdict(self)

    def table(self) -> pd.DataFrame:
        """Give a row for each method, indexed by its id, or by its name if it is your own."""
        return method_table(self)

    def task_table(self) -> pd.DataFrame:
        """Give a row for each method and task: who did it and when, or why nobody did."""
        return task_table_by_method(self)

    def __repr__(self) -> str:
        return f"<Comparison: {self.summary()}>"

    def _repr_html_(self) -> str:
        return comparison_html(self)


@entry_point
def compare(
    dataset: Dataset, settings: Settings = DEFAULT_SETTINGS, methods: Iterable[AnyMethod] = PAPER_METHODS
) -> Comparison:
    """Draw one scenario of tasks and people from the data, and play every method through its test day.

    Parameters
    ----------
    dataset
        What `load`, `make_up_people` or `sample_city` gives.
    settings
        The budget, the number of tasks, the seed and so on.
    methods
        Each is the id of a built-in method, such as "hytasker", or a `Method` of your own.

    Returns
    -------
    Comparison
        The results of all methods. Problems with the distances are issued as Python warnings.

    Examples
    --------
    >>> comparison = compare(sample_city(), Settings(budget=100, tasks=20), ["opp", "par"])
    >>> list(comparison.table().index)
    ['opp', 'par']
    """
    played = trial_of(dataset, settings).compare(strategies_of(methods))
    warn(played.campaign.distance_warnings)
    return Comparison(**vars(played))


@entry_point
def save_run(comparison: Comparison, path: File) -> None:
    """Write a comparison as a run file, which `open_run` and the app's Compare page open.

    Parameters
    ----------
    comparison
        What `compare` gives.
    path
        The JSON file to write.

    Examples
    --------
    >>> save_run(compare(sample_city(), methods=["opp"]), "run.json")
    """
    expect_type(comparison, PlayedComparison, "the comparison", "what compare gives")
    comparisons.save_run(comparison, path_of(path, "the file"))


@entry_point
def open_run(path: File) -> Comparison:
    """Read a run file. Neither the calls nor the code of its methods are needed.

    Parameters
    ----------
    path
        A file that `save_run`, the command or the app wrote, in this version or an earlier one.

    Examples
    --------
    >>> save_run(compare(sample_city(), methods=["opp"]), "run.json")
    >>> list(open_run("run.json").table().index)
    ['opp']
    """
    return Comparison(**vars(comparisons.open_run(path_of(path, "the file"))))
