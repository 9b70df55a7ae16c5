"""Run a method once on a toy city, so that numba's compiling is announced and never counted as running time.

A `Strategy` is a method: a function that recruits, and one that dispatches.
"""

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

_run_once = Memo(size=100)
"""Runs each warm-up once in a process. A second thread that asks for the same one waits for it."""
_HEAD_START_SECONDS = 3
"""The delay before background compiling, so that it does not slow the browser's loading of the page's scripts."""
_PROGRESS_TEXT = "compiling the route search, which takes up to a minute on the very first start only"


def warm_up(method: Strategy, progress: Progress) -> None:
    """Compile what the method needs, unless that is done."""
    if method.is_user_method:
        # A user's code is never run on the toy. Only the phases that it borrows from built-in methods need compiling.
        same_recruiter = [built_in for built_in in METHODS.values() if built_in.recruit is method.recruit]
        same_dispatcher = [built_in for built_in in METHODS.values() if built_in.dispatch is method.dispatch]
        for lenders in (same_recruiter, same_dispatcher):
            if lenders:
                warm_up(lenders[0], progress)
    elif method not in _run_once:
        progress(0, _PROGRESS_TEXT)
        _run_once.get(method, lambda: _play_toy(method), lambda share, _: progress(share, _PROGRESS_TEXT))


def warm_up_in_background(methods: Sequence[Strategy]) -> None:
    """Compile on a thread of its own, while a visitor looks at a stored result. Only the first call starts one."""

    def compile_all() -> None:
        time.sleep(_HEAD_START_SECONDS)
        for method in methods:
            warm_up(method, silent)

    _run_once.get("background thread", threading.Thread(target=compile_all, daemon=True).start)


def _play_toy(method: Strategy) -> None:
    """Play the method on three days, on each of which four people call at each of three towers at noon."""
    number = np.arange(36)
    noon = number // 12 * SECONDS_PER_DAY + SECONDS_PER_DAY // 2
    calls = Calls(user=number % 4, tower=number % 3, time=noon)
    tower_ids = "abc"
    user_ids = "wxyz"
    towers = Towers.at(tower_ids, [0, 0.01, 0.02], [1, 1.01, 1])
    toy = Dataset.in_order("toy", towers, user_ids, calls)
    play(build_scenario(toy, Settings(tasks=4, budget=25, gamma=0.5, rounds=1)), method)
