"""Run a method once on a toy city, so that compiling is announced and never counted as running time."""

import threading
import time
from collections.abc import Sequence

import numpy as np

from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, silent
from hytasker_core.geo.places import Towers
from hytasker_core.methods.table import METHODS, Strategy
from hytasker_core.model.dataset import SECONDS_PER_DAY, Calls, Dataset
from hytasker_core.model.settings import Settings
from hytasker_core.scenario.scenario import build_scenario
from hytasker_core.simulation.day import play

_warm = Memo(size=100)
_HEAD_START_SECONDS = 3
"""For the browser to fetch the page's scripts, which compiling would slow."""
_DOING = "compiling the route search, which takes up to a minute on the very first start only"


def warm_up(method: Strategy, progress: Progress) -> None:
    if (
        method.is_user_method
    ):  # A user's code is never run on the toy. Only the parts that it takes from ours need compiling.
        recruiters = [one for one in METHODS.values() if one.recruit is method.recruit]
        dispatchers = [one for one in METHODS.values() if one.dispatch is method.dispatch]
        for lender in recruiters[:1] + dispatchers[:1]:
            warm_up(lender, progress)
    elif method not in _warm:
        progress(0, _DOING)
        _warm.get(method, lambda: _play_toy(method), lambda share, _: progress(share, _DOING))


def warm_up_meanwhile(methods: Sequence[Strategy]) -> None:
    """Compile on a thread of its own, while a visitor looks at a stored result."""

    def compile_all() -> None:
        time.sleep(_HEAD_START_SECONDS)
        for method in methods:
            warm_up(method, silent)

    _warm.get("meanwhile", threading.Thread(target=compile_all, daemon=True).start)


def _play_toy(method: Strategy) -> None:
    call = np.arange(36)
    calls = Calls(call % 4, call % 3, call // 12 * SECONDS_PER_DAY + SECONDS_PER_DAY // 2)
    toy = Dataset.in_order("toy", Towers.at("abc", [0, 0.01, 0.02], [1, 1.01, 1]), "wxyz", calls)
    play(build_scenario(toy, Settings(tasks=4, budget=25, gamma=0.5, rounds=1)), method)
