"""The results that the app opens on, stored so that its first maps need not wait for the solvers to be compiled.

Two files are stored: the run file of the opening example, and the table for its chart of how the budget is split
between recruits and sent workers. `python -m hytasker_core.storage.opening` writes both again.
"""

import pandas as pd

from hytasker_core.base.memo import Memo
from hytasker_core.base.output import write_files
from hytasker_core.base.paths import OPENING_RUN, OPENING_SPLITS
from hytasker_core.experiments.lesson import Lesson
from hytasker_core.methods.table import METHODS
from hytasker_core.simulation.comparison import Trial
from hytasker_core.storage.link import OPENING
from hytasker_core.storage.run_file import read_run_file, run_file
from hytasker_core.synthetic.samples import load_sample


def opening_trial(memo: Memo) -> Trial:
    """The data and settings that the app opens on, as a `Trial`, which runs methods and caches results in `memo`."""
    return Trial(load_sample(OPENING.sample), OPENING.settings, memo=memo)


def remember_opening(memo: Memo) -> None:
    """Put the stored results into the cache, where the opening trial will find them."""
    trial = opening_trial(memo)
    stored = read_run_file(OPENING_RUN.read_bytes(), OPENING_RUN.name)
    if not trial.has_scenario_of(stored):
        return  # Another version of numpy may draw other tasks and people from the same seed.
    for method_id, outcome in stored.outcomes.items():
        memo.put(trial.key(METHODS[method_id]), outcome)
    memo.put(trial.key("splits"), pd.read_csv(OPENING_SPLITS, index_col=0))


def _write_opening_files() -> None:
    trial = opening_trial(Memo(size=20))
    splits_csv = Lesson(trial).splits().to_csv(lineterminator="\n").encode()
    comparison = trial.compare(OPENING.view.methods)
    write_files({OPENING_RUN: run_file(comparison), OPENING_SPLITS: splits_csv})


if __name__ == "__main__":
    _write_opening_files()
