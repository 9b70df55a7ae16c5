"""A budget at which money is short, since that is what the methods are for."""

import math
from bisect import bisect_left
from dataclasses import replace

from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.money import cents
from hytasker_core.model.user_lists import MOST_MONEY
from hytasker_core.simulation.comparison import Trial

RULE = "The least round budget at which the paper's method completes four fifths of the tasks."
_SHARE = 0.8
_ROUND_BUDGETS = [digits * 10**power / 10 for power in range(8) for digits in (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)]


def short_budget(trial: Trial, progress: Progress = silent) -> float:
    """Where no money would do that, four fifths of what unlimited money does. It pays for at least one recruit."""

    def at(budget: float) -> Trial:
        return replace(trial, settings=replace(trial.settings, budget=budget))

    def completed(budget: float) -> int:
        return at(budget).outcome("hytasker", progress).completed

    rich = at(MOST_MONEY).scenario.campaign
    least = max(rich.opportunistic.reward_cents[rich.opportunistic.pinned].sum(), cents(rich.settings.recruit_reward))
    budgets = [*(budget for budget in _ROUND_BUDGETS if cents(budget) >= least), MOST_MONEY]
    most = completed(MOST_MONEY)
    wanted = math.ceil(_SHARE * (len(rich.tasks) if most >= _SHARE * len(rich.tasks) else most))
    return budgets[bisect_left(budgets, True, hi=len(budgets) - 1, key=lambda budget: completed(budget) >= wanted)]
