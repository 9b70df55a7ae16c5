"""Several methods on one scenario, and their run file."""

from collections.abc import Iterable

import pandas as pd

from hytasker_core.api.arguments import File, expected, path_of, warn
from hytasker_core.api.trials import AnyMethod, strategies_of, trial_of
from hytasker_core.base.output import write_files
from hytasker_core.figures.notebook import comparison_html
from hytasker_core.methods.table import PAPER_METHODS
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import DEFAULTS, Settings
from hytasker_core.reports.outcomes import every_task, method_table, verdict
from hytasker_core.simulation.comparison import PlayedComparison
from hytasker_core.storage.records import read_bytes
from hytasker_core.storage.run_file import read_run_file, run_file


class Comparison(PlayedComparison):
    """What `compare` gives. Its three methods are public; its fields are not."""

    def summary(self) -> str:
        """Say in a sentence who completed most, by how much and at what cost."""
        return verdict(self)

    def table(self) -> pd.DataFrame:
        """Give a row for each method, indexed by its id, or by its name if it is your own."""
        return method_table(self)

    def task_table(self) -> pd.DataFrame:
        """Give a row for each method and task: who did it and when, or why nobody did."""
        return every_task(self)

    def __repr__(self) -> str:
        return f"<Comparison: {self.summary()}>"

    def _repr_html_(self) -> str:
        return comparison_html(self)


def compare(
    dataset: Dataset, settings: Settings = DEFAULTS, methods: Iterable[AnyMethod] = PAPER_METHODS
) -> Comparison:
    """Draw one scenario from the data and the seed, and play every method through it.

    A method is the id of a built-in one, or a `Method`. Doubts about the distances are issued as warnings.
    """
    played = trial_of(dataset, settings).compare(strategies_of(methods))
    warn(played.campaign.doubts)
    return Comparison(**vars(played))


def save_run(comparison: Comparison, path: File) -> None:
    """Write the run file."""
    played = expected(comparison, PlayedComparison, "the comparison", "what compare gives")
    write_files({path_of(path, "the file"): run_file(played)})


def open_run(path: File) -> Comparison:
    """Read a run file. Neither the calls nor the code of its methods are needed."""
    return Comparison(**vars(read_run_file(read_bytes(path_of(path, "the file")), str(path))))
