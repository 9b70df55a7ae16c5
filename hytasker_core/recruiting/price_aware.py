"""HyTasker+'s recruiting: a recruit is worth the dispatch that they save."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.decisions import Forecast, Recruitment
from hytasker_core.recruiting.forecast import MOST_HELD_OUT, forecast_from, held_out_days
from hytasker_core.recruiting.greedy import greedy_order
from hytasker_core.recruiting.prediction import Chances, learned_chances
from hytasker_core.recruiting.preplanning import recruit_ahead
from hytasker_core.recruiting.shadow_prices import Market
from hytasker_core.recruiting.swaps import improved_by_swaps
from hytasker_core.scenario.scenario import NEVER, Briefing

_STEPS, _STEP_SHRINKS_TO = 9, 0.62
# Large cities average over their own sites, and need fewer evenings for the same precision.
_SITE_EVENINGS, _EVENINGS = 700, (3, 10)
# Dual prices overstate what a whole site saves, so the best split lies at or below the one that they suggest.
_SHARES_TRIED = (0, 0.25, 0.45, 0.6, 0.75, 0.9, 1)
# Within this, times the root of the number of tasks, choices are level: a quarter of a task in ninety.
_LEVEL = 0.025
# A smaller saving than this share is noise too.
_LEAST_SAVING = 0.03


def recruit_by_price(briefing: Briefing, progress: Progress) -> Recruitment:
    if briefing.stated_chances is not None:
        return recruit_ahead(briefing.campaign, briefing.stated_chances, progress)
    chances, market = learned_chances(briefing), Market(briefing.campaign)
    recruits = choose_recruits(briefing.campaign, chances, market, part_of(progress, 0, 0.85))
    recruits = greedy_order(
        briefing.campaign, *_worth(briefing.campaign, chances, market), among=recruits
    )  # Best first.
    forecast = _forecast(briefing, market, recruits, part_of(progress, 0.85, 1))
    return Recruitment(tuple(recruits), chances.late(recruits), forecast)


def choose_recruits(
    campaign: Campaign,
    chances: Chances,
    market: Market,
    progress: Progress = silent,
    improve: Callable[[Campaign, Floats, Floats, Sequence[int]], list[int]] = improved_by_swaps,
) -> list[int]:
    evenings = int(np.clip(_SITE_EVENINGS // len(campaign.tasks.site_places), *_EVENINGS))
    order = _balanced_order(campaign, chances, market, evenings, part_of(progress, 0, 0.5))
    pinned = int(campaign.opportunistic.pinned.sum())
    sizes = sorted({pinned + round(share * (len(order) - pinned)) for share in _SHARES_TRIED})
    choices = [improve(campaign, *_worth(campaign, chances, market), order[:size]) for size in sizes]
    if len(choices) == 1:
        return choices[0]
    tasks, spent = market.expected(chances, choices, 3 * evenings, part_of(progress, 0.5, 1))
    return choices[cheapest_of_the_best(tasks, spent, _LEVEL * math.sqrt(len(campaign.tasks)))]


def cheapest_of_the_best(tasks: Floats, spent: Floats, level: float) -> int:
    """Tasks come first. Among choices within `level` of the most, the cheapest wins, if it is really cheaper."""
    is_level = tasks >= tasks.max() - level
    is_cheap = is_level & (spent <= spent[is_level].min() * (1 + _LEAST_SAVING))
    return int(np.lexsort((spent.round(), -tasks.round(6), ~is_cheap))[0])


def _balanced_order(
    campaign: Campaign, chances: Chances, market: Market, evenings: int, progress: Progress
) -> list[int]:
    """Move money to recruits while the next one brings more than their reward would buy at dispatch.

    The prices follow as the recruits change, and the steps shrink until both settle.
    """
    rewards = campaign.opportunistic.reward_cents
    most = min(campaign.budget_cents, int(rewards.sum()))
    market.look(chances, [], 2)
    spend, step = most / 2, most / 4
    for number in range(_STEPS):
        recruits = greedy_order(campaign, *_worth(campaign, chances, market), int(spend))
        per_cent = market.look(chances, recruits, evenings, part_of(progress, number / _STEPS, (number + 1) / _STEPS))
        chance, value = _worth(campaign, chances, market)
        gains = (chance * (value * np.prod(1 - chance[recruits], axis=0))).sum(axis=1)
        gains[recruits] = 0
        spend = min(max(spend + (step if (gains > per_cent * rewards).any() else -step), 0), most)
        step *= _STEP_SHRINKS_TO
    one_more = int(np.median(rewards)) if len(rewards) else 0
    return greedy_order(campaign, *_worth(campaign, chances, market), min(int(spend) + one_more, most))


def _worth(campaign: Campaign, chances: Chances, market: Market) -> tuple[Floats, Floats]:
    """Two columns for each site, with their values.

    A call before dispatch time saves the site's price. A later one helps only where no route went.
    """
    rescued = market.unserved * campaign.tasks.site_weight
    saved = np.maximum(market.price - rescued, 0)
    values = np.concatenate([saved, rescued]) * np.tile(campaign.tasks.per_site, 2)
    return np.hstack([chances.before_dispatch, chances.whole_day]), values


def _forecast(briefing: Briefing, market: Market, recruits: list[int], progress: Progress) -> Forecast:
    """Choose as many recruits again without each day, at the same prices, and replay that day."""
    campaign, tasks = briefing.campaign, briefing.campaign.tasks.per_site
    completed, spent, worths = [], [], []
    for number, scenario in enumerate(held_out_days(briefing)):
        progress(number / MOST_HELD_OUT, "forecasting from held-out days")
        worth = _worth(campaign, learned_chances(scenario.briefing), market)
        others = greedy_order(campaign, *worth, campaign.recruiting_cents(recruits)) if recruits else []
        first_call = scenario.day.first_call[others].min(axis=0, initial=NEVER)
        open_sites = first_call >= seconds_of(campaign.settings.dispatch_time)
        *_, served, pay = market.evening(open_sites, scenario.day.accepts, campaign.money_after(others))
        done = np.where(first_call < NEVER, tasks, served)
        completed.append(math.floor(done.sum() + 1e-6))
        worths.append(float(done @ campaign.tasks.worth[campaign.tasks.first_at_site]))
        spent.append(min(campaign.recruiting_cents(recruits) + pay, campaign.budget_cents))
    return forecast_from(completed, campaign.tasks, spent, worths)
