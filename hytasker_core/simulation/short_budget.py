"""Suggest a budget at which money is short, since only then do the methods differ.

A *trial* holds the data and the settings that methods are played on.
"""

import math
from bisect import bisect_left
from dataclasses import replace

from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.money import cents
from hytasker_core.model.user_lists import MAX_MONEY
from hytasker_core.simulation.comparison import Trial

RULE = "The least round budget at which the paper's method completes four fifths of the tasks."
_PAPERS_METHOD = "hytasker"
_TARGET_SHARE = 0.8
_ROUND_BUDGETS = [digits * 10**power / 10 for power in range(8) for digits in (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)]
"""1, 1.2, 1.5 and so on up to 80 million."""


def short_budget(trial: Trial, progress: Progress = silent) -> float:
    """The least round budget at which the paper's method completes four fifths of the tasks.

    Where no budget would do that, the target is four fifths of what unlimited money completes. The budget always pays
    for one recruit, and for all pinned workers (those who must be recruited).
    """

    def completed_with(budget: float) -> int:
        return _with_budget(trial, budget).outcome(_PAPERS_METHOD, progress).completed

    campaign = _with_budget(trial, MAX_MONEY).scenario.campaign
    pinned_cents = campaign.opportunistic.reward_cents[campaign.opportunistic.pinned].sum()
    least_cents = max(pinned_cents, cents(campaign.settings.recruit_reward))
    budgets = [budget for budget in _ROUND_BUDGETS if cents(budget) >= least_cents]
    budgets.append(MAX_MONEY)

    most_completed = completed_with(MAX_MONEY)
    if most_completed >= _TARGET_SHARE * len(campaign.tasks):
        target = math.ceil(_TARGET_SHARE * len(campaign.tasks))
    else:
        target = math.ceil(_TARGET_SHARE * most_completed)
    first_enough = bisect_left(budgets, True, hi=len(budgets) - 1, key=lambda budget: completed_with(budget) >= target)
    return budgets[first_enough]


def _with_budget(trial: Trial, budget: float) -> Trial:
    return replace(trial, settings=replace(trial.settings, budget=budget))
