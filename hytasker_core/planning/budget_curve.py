"""Expected tasks against budget, and the least budget for a share of the tasks."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from hytasker_core.base.fields import Number
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.text import counted
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Forecast
from hytasker_core.model.money import cents, money_text
from hytasker_core.model.settings import DEFAULTS
from hytasker_core.model.user_lists import MOST_MONEY
from hytasker_core.planning.planner import Planner

TARGET = Number("Share of tasks, %", "The share of the tasks that should get done.", 1, 100)
_PRECISION = 0.02
_STEPS = 6
_NEARLY_ALL = 0.98
_USUAL_PLANS = 16
_QUICK_SIZE = 60_000


@dataclass(frozen=True)
class BudgetCurve:
    forecasts: dict[float, Forecast]
    """By budget, in rising order."""
    wanted_tasks: int
    least_budget: float | None
    answer: str


def is_quick(campaign: Campaign) -> bool:
    """Whether its curve takes seconds."""
    workers, limits = len(campaign.opportunistic) + len(campaign.participatory), campaign.participatory.task_limit
    is_like_the_paper = (
        campaign.has_calls and campaign.has_short_routes and limits.max(initial=0) <= DEFAULTS.max_task_limit
    )
    return is_like_the_paper and len(campaign.tasks) * workers <= _QUICK_SIZE


def budget_curve(planner: Planner, percent: int, progress: Progress = silent) -> BudgetCurve:
    """Plan afresh at each budget. The least budget is found by bisection, to two significant digits or 2%."""
    campaign = planner.briefing().campaign
    settings, workers, tasks = campaign.settings, campaign.opportunistic, len(campaign.tasks)
    wanted = math.ceil(tasks * TARGET.read(percent) / 100)
    forecasts: dict[float, Forecast] = {}

    def expected(budget: float) -> int:
        share = min(len(forecasts) / _USUAL_PLANS, 0.95)
        step = part_of(progress, share, share + 0.05, f"budget {budget:,.10g}: ")
        forecasts[budget] = planner.with_budget(budget).recruitment(step)[1]
        return round(forecasts[budget].mean)

    least = int(workers.reward_cents[workers.pinned].sum()) / 100
    most = expected(MOST_MONEY)
    plenty = max(_NEARLY_ALL * most, wanted if wanted <= most else 0)
    guess = min(settings.budget or MOST_MONEY, (settings.recruit_reward or DEFAULTS.recruit_reward) * tasks)
    top = _levelling_off(lambda budget: expected(budget) >= plenty, least, max(guess, least))
    for step in range(1, _STEPS):
        expected(max(_rounded(top * (step / _STEPS) ** 1.5), least))

    goal = f"{percent}% of the tasks ({wanted:,} of {tasks:,})"
    enough = min((budget for budget, forecast in forecasts.items() if round(forecast.mean) >= wanted), default=None)
    if enough is None:
        answer = f"No budget is enough for {goal}: even with unlimited money, expect {most:,}. {_why_not(planner)}"
    else:
        short = max((budget for budget in forecasts if budget < enough), default=enough)
        while short < (middle := _rounded((short + enough) / 2)) < enough and short < (1 - _PRECISION) * enough:
            short, enough = (short, middle) if expected(middle) >= wanted else (middle, enough)
        low, high = forecasts[enough].low, forecasts[enough].high
        answer = f"The least budget for {goal} is about {money_text(cents(enough), settings.currency)}."
        answer += f" That is on average: 8 days in 10 would bring {low} to {high} tasks." * (low < high)
    return BudgetCurve(
        {budget: forecasts[budget] for budget in sorted(forecasts) if budget <= top}, wanted, enough, answer
    )


def _levelling_off(is_plenty: Callable[[float], bool], least: float, guess: float) -> float:
    """A budget beyond which more money adds next to nothing, within a factor of two."""
    top = guess
    if is_plenty(least):
        return top
    while not is_plenty(top) and top < MOST_MONEY:
        top = min(2 * top, MOST_MONEY)
    while least < (half := _rounded(top / 2)) < top <= guess and is_plenty(half):
        top = half
    return top


def _rounded(budget: float) -> float:
    """To two significant digits, as a person would say it."""
    return round(float(f"{budget:.2g}"), 2)


def _why_not(planner: Planner) -> str:
    if not planner.trial.dataset.towers:
        return "Plan with a large budget to see what the others lack."
    plan = planner.with_budget(MOST_MONEY).plan()
    out_of_reach = f"{counted(len(plan.advice), 'task is', 'tasks are')} out of everyone's reach, and the rest "
    return (
        f"{out_of_reach if plan.advice else 'The missing tasks '}depend on a recruit passing by or on workers who "
        "are full, out of time or decline. More volunteers or higher task limits would help."
    )
