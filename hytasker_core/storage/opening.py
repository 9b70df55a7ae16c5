"""The result that the app opens on, stored so that the first maps need not wait for the compiler.

`python -m hytasker_core.storage.opening` writes it again.
"""

from hytasker_core.base.memo import Memo
from hytasker_core.base.output import write_files
from hytasker_core.base.paths import OPENING_RUN
from hytasker_core.loading.sample import bundled
from hytasker_core.methods import METHODS
from hytasker_core.play.comparison import Trial
from hytasker_core.storage.link import OPENING
from hytasker_core.storage.run_file import read_run_file, run_file


def opening_trial(memo: Memo) -> Trial:
    return Trial(bundled(OPENING.sample), OPENING.settings, memo=memo)


def remember_opening(memo: Memo) -> None:
    """Unless another version of numpy has drawn another scenario from the seed."""
    trial, stored = opening_trial(memo), read_run_file(OPENING_RUN.read_bytes(), OPENING_RUN.name)
    then, now = (
        (one.tasks.tower.tolist(), one.participatory.ids) for one in (stored.campaign, trial.scenario.campaign)
    )
    if then == now:
        for method, outcome in stored.outcomes.items():
            memo.put(trial.key(METHODS[method]), outcome)


if __name__ == "__main__":
    write_files({OPENING_RUN: run_file(opening_trial(Memo(size=20)).compare(OPENING.view.methods))})
