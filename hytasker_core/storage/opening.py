"""The result that the app opens on, stored so that the first maps need not wait for the compiler.

`python -m hytasker_core.storage.opening` writes it again.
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
from hytasker_core.synthetic.samples import bundled


def opening_trial(memo: Memo) -> Trial:
    return Trial(bundled(OPENING.sample), OPENING.settings, memo=memo)


def remember_opening(memo: Memo) -> None:
    """Unless another version of numpy has drawn another scenario from the seed."""
    trial, stored = opening_trial(memo), read_run_file(OPENING_RUN.read_bytes(), OPENING_RUN.name)
    if trial.has_scenario_of(stored):
        for method, outcome in stored.outcomes.items():
            memo.put(trial.key(METHODS[method]), outcome)
        memo.put(trial.key("splits"), pd.read_csv(OPENING_SPLITS, index_col=0))


if __name__ == "__main__":
    opening = opening_trial(Memo(size=20))
    splits = Lesson(opening).splits().to_csv(lineterminator="\n").encode()
    write_files({OPENING_RUN: run_file(opening.compare(OPENING.view.methods)), OPENING_SPLITS: splits})
